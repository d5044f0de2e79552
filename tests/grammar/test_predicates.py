import pytest

from spacy_weakccg.grammar.category import parse_category, spell
from spacy_weakccg.grammar.derivation import Derivation
from spacy_weakccg.grammar.predicates import Dependency, predicate_arguments
from spacy_weakccg.grammar.rules import GLUE_LEFT, combine

LEXICON = {
    "IBM Dell Lotus": "NP",
    "company": "N",
    "the": "NP[nb]/N",
    "big old": "N/N",
    "very": "(N/N)/(N/N)",
    "bought sold": r"(S[dcl]\NP)/NP",
    "buy": r"(S[b]\NP)/NP",
    "gave": r"((S[dcl]\NP)/NP)/NP",
    "grew": r"S[dcl]\NP",
    "grow": r"S[b]\NP",
    "owned": r"S[pss]\NP",
    "buying": r"(S[ng]\NP)/NP",
    "may": r"(S[dcl]\NP)/(S[b]\NP)",
    "did": r"(S[q]/(S[b]\NP))/NP",
    "to": r"(S[to]\NP)/(S[b]\NP)",
    "wants": r"(S[dcl]\NP)/(S[to]\NP)",
    "asked": r"((S[dcl]\NP)/(S[to]\NP))/NP",
    "said": r"(S[dcl]\NP)/S[dcl]",
    "which": r"(NP\NP)/(S[dcl]/NP)",
    "that": r"(N\N)/(S[dcl]\NP)",
    "whose": r"((NP\NP)/(S[dcl]\NP))/N",
    "what": "S[wq]/(S[q]/NP)",
    "Which": "(S[wq]/(S[q]/NP))/N",
    "fast": r"(S\NP)\(S\NP)",
    "by": r"((S\NP)\(S\NP))/(S[ng]\NP)",
    "'s": r"(NP[nb]/N)\NP",
    "every": r"(S[X]/(S[X]\NP))/N",
    "and": "conj",
    "or": r"((S[dcl]\NP)\(S[dcl]\NP))/(S[dcl]\NP)",
    ".": ".",
}
CATEGORIES = {word: parse_category(c) for words, c in LEXICON.items() for word in words.split()}
UNARY = {"T": r"S[X]/(S[X]\NP)", "REL": r"NP\NP", "ADV": r"(S\NP)\(S\NP)", "NP": "NP"}


def build(postfix, notation="ccgbank"):
    """Words, with `+` to combine the last two nodes, `~` to glue them, or a key of UNARY."""
    stack = []
    for step in postfix.split():
        if step in CATEGORIES:
            stack.append(Derivation(CATEGORIES[step], word=step, notation=notation))
        elif step in UNARY:
            rule = "T" if step == "T" else "lex"
            stack.append(Derivation(parse_category(UNARY[step]), rule, (stack.pop(),)))
        else:
            left, right = (node.category for node in stack[-2:])
            rule, category = next(combine(left, right)) if step == "+" else (GLUE_LEFT, left)
            stack[-2:] = [Derivation(category, rule, tuple(stack[-2:]))]
    return stack[0]


@pytest.mark.parametrize(
    ("postfix", "predicate", "arguments"),
    [
        ("IBM bought the big company + + + + . +", "bought", "1:IBM 2:company"),
        ("IBM T bought + company NP +", "bought", "1:IBM 2:company"),
        ("IBM gave Dell + Lotus + +", "gave", "1:IBM 2:Lotus 3:Dell"),
        ("IBM bought Dell 's + company + + +", "bought", "1:IBM 2:company"),
        ("every company + grew +", "grew", "1:company"),
        ("very big + company +", "very", "1:big"),
        ("very big + company +", "big", "1:company"),
        ("IBM grew fast + +", "fast", "1:grew"),
        ("IBM bought fast + Dell + +", "bought", "1:IBM 2:Dell"),
        ("the company + which IBM T bought + + +", "bought", "1:IBM 2:company*"),
        ("the company + which IBM T bought + + + grew +", "grew", "1:company"),
        ("Lotus which Dell T said + IBM T + bought + + +", "bought", "1:IBM 2:Lotus*"),
        ("company that grew + +", "grew", "1:company*"),
        ("IBM whose company + grew + +", "grew", "1:company*"),
        ("the company + IBM T bought + REL +", "bought", "1:IBM 2:company*"),
        ("the company + owned REL +", "owned", "1:company*"),
        ("IBM grew buying Dell + ADV + +", "buying", "1:IBM* 2:Dell"),
        ("IBM grew by buying Dell + + + +", "buying", "1:IBM* 2:Dell"),
        ("IBM may buy Dell + + +", "buy", "1:IBM* 2:Dell"),
        ("IBM may buy + Dell + +", "may", "1:IBM 2:buy"),
        ("IBM wants to grow + + +", "grow", "1:IBM*"),
        ("IBM asked Dell + to grow + + +", "grow", "1:Dell*"),
        ("what did IBM + buy + +", "buy", "1:IBM* 2:what*"),
        ("Which company + did IBM + buy + +", "buy", "1:IBM* 2:company*"),
        ("IBM and Dell + + grew +", "grew", "1:IBM 1:Dell"),
        ("IBM grew and sold Dell + + + +", "sold", "1:IBM 2:Dell"),
        ("IBM grew or sold Dell + + + +", "sold", "1:IBM 2:Dell"),
        ("Dell said IBM grew or sold Lotus + + + + + +", "said", "1:Dell 2:grew 2:sold"),
        ("big and old + + company +", "old", "1:company"),
        ("IBM T bought + and Dell T sold + + + Lotus +", "bought", "1:IBM 2:Lotus*"),
        ("IBM T bought + and Dell T sold + + + Lotus +", "sold", "1:Dell 2:Lotus*"),
        ("IBM grew + sold Dell + ~", "sold", "2:Dell"),
    ],
)
def test_arguments(postfix, predicate, arguments):
    derivation = build(postfix)
    words = [leaf.word for leaf in derivation.leaves()]
    assert arguments.split() == [
        f"{found.slot}:{words[found.argument]}{'*' * found.long_range}"
        for found in predicate_arguments(derivation)
        if words[found.predicate] == predicate
    ]


@pytest.mark.parametrize("notation", ["ccgbank", "pmb"])
def test_the_category_is_spelt_as_the_leaf_is(notation):
    label = spell(CATEGORIES["grew"], notation)
    assert predicate_arguments(build("IBM grew +", notation)) == [Dependency(1, label, 1, 0, False)]


def test_a_long_chain_needs_no_recursion():
    found = predicate_arguments(build("old " * 1200 + "company" + " +" * 1200))
    assert [dependency.argument for dependency in found] == [1200] * 1200
