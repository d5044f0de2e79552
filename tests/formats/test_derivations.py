"""The two formats of derivations."""

import random

import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.corpora.auto import format_auto
from spacy_weakccg.formats.corpora.boxer import format_boxer
from spacy_weakccg.formats.corpus import detect_format, read_sentences
from spacy_weakccg.grammar.category import parse_category
from spacy_weakccg.grammar.derivation import Derivation
from spacy_weakccg.grammar.predicates import predicate_arguments
from spacy_weakccg.grammar.rules import GLUE_LEFT, GLUE_RIGHT, RuleSet, combine

LEAVES = [
    r"NP",
    r"N",
    r"NP/N",
    r"(S[dcl]\NP)/NP",
    r"S[ng]\NP",
    r"(S\NP)\(S\NP)",
    r"conj",
    r",",
    r".",
    r":",
    r"LRB",
    r"COMMA",
]
AUTO = r"""ID=1 PARSER=GOLD NUMPARSE=1
(<T S[dcl] 1 2> (<T NP 0 1> (<L N NNS NNS Cats N>) ) (<L S[dcl]\NP VBP VBP nap S[dcl]\NP_3>) )
"""
BOXER = r""":- op(601, xfx, (/)).
ccg(1, % a comment
 ba(s:dcl,
  lx(np, n, t(n, 'Cats', [lemma:'c]a\'t', from:0])),
  t(s:dcl\np, 'nap', []))).
"""


def random_derivation(words, choice):
    nodes = [Derivation(parse_category(choice(LEAVES)), word=word) for word in words]
    while len(nodes) > 1:
        i = choice(range(len(nodes) - 1))
        if unary := choice([None, *RuleSet().rewrite(nodes[i].category)]):
            nodes[i] = Derivation(unary[1], unary[0], (nodes[i],))
        left, right = (node.category for node in nodes[i : i + 2])
        rules = [(GLUE_LEFT, left), (GLUE_RIGHT, right), *list(combine(left, right))[:1] * 8]
        rule, category = choice(rules)
        nodes[i : i + 2] = [Derivation(category, rule, tuple(nodes[i : i + 2]))]
    return nodes[0]


@pytest.mark.parametrize(("name", "write"), [("auto", format_auto), ("boxer", format_boxer)])
def test_round_trip(file, awkward_words, name, write):
    rng = random.Random(0)
    words = [*awkward_words, ")", "'", "''", "\\'", ">)", "(<L", "%", "&#32;", "a\tb", "ccg(1,"]
    trees = [random_derivation(rng.sample(words, 1 + n % 9), rng.choice) for n in range(300)]
    path = file("".join(map(write, trees)))
    assert detect_format(path) == name
    read = [sentence.derivation for sentence in read_sentences(path)]
    assert read == trees
    assert [[d[2:] for d in predicate_arguments(tree)] for tree in read] == [
        [d[2:] for d in predicate_arguments(tree)] for tree in trees
    ]


@pytest.mark.parametrize(
    ("text", "verb", "tags"), [(AUTO, r"S[dcl]\NP", ["NNS", "VBP"]), (BOXER, r"s:dcl\np", None)]
)
def test_layers_and_rules(file, text, verb, tags):
    (sentence,) = read_sentences(file(text))
    assert (sentence.words, sentence.tags, sentence.ccg_heads) == (["Cats", "nap"], tags, [1, 1])
    assert sentence.supertags[1] == verb
    assert [node.rule for node in sentence.derivation] == ["", "lex", "", "<"]
    assert sentence.source.endswith("input.txt:2")


def test_a_rule_that_is_none_of_ours_is_kept(file):
    (sentence,) = read_sentences(file("(<T N 1 2> (<L conj C C and conj>) (<L N N N cats N>) )"))
    assert (sentence.derivation.rule, sentence.derivation.is_fallback) == ("other", False)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (AUTO, ">) )\n", ">)\n", ":2: the brackets do not make one tree"),
        (AUTO, ">) )\n", ">) ) )\n", ":2: unexpected"),
        (AUTO, "NP 0 1", "NP 0 2", ":2: .* has 1 children"),
        (AUTO, "<L N ", "<L N/ ", ":2: 'N/' is not a CCG category"),
        (AUTO, "NNS NNS", "NNS", ":2: unexpected"),
        (BOXER, "))).", ")).", ":2: this derivation is not closed"),
        (BOXER, "))).", ")))).", ":5: unexpected"),
        (BOXER, "ba(", "zz(", ":3: unexpected 'zz"),
        (BOXER, "lx(", "fa(", ":4: .* takes 2 nodes"),
        (BOXER, "t(n,", "t(n/,", ":4: 'n/' is not a CCG category"),
        (BOXER, "'nap'", "'nap", ":5: unexpected"),
        (BOXER, "'nap', ", "", ":5: .* has no word"),
    ],
)
def test_errors_name_the_line(file, text, old, new, message):
    with pytest.raises(InputError, match="input.txt" + message):
        list(read_sentences(file(text.replace(old, new))))


@pytest.mark.parametrize(
    ("name", "right", "rule"),
    [("bx", r"(s\np)/np", "<Bx"), ("gbx", r"((s\np)/np)/pp", "<Bx2")],
)
def test_short_names_of_crossed_composition(file, name, right, rule):
    text = rf"ccg(1, {name}({right}, t({right}, 'gave', []), t((s\np)\(s\np), 'up', [])))."
    assert next(read_sentences(file(text))).derivation.rule == rule


def test_terms_as_prolog_prints_them(file):
    text = r"ccg(1, fa(s \ np, t((s\np)/ (s:to\np) ,want,want,'VB',o), t( s:to\np,go,go,'VB',o)))."
    (sentence,) = read_sentences(file(text))
    assert sentence.words == ["want", "go"]
    assert sentence.supertags == [r"(s\np)/(s:to\np)", r"s:to\np"]


@pytest.mark.parametrize(("mark", "rule"), [("conj", "conj"), (",", "comma")])
@pytest.mark.parametrize("tag", ["POS", "XX"])
def test_coordination_and_placeholders_as_other_parsers_write_them(file, mark, rule, tag):
    tea, word, jam = (f"(<L {c} {tag} {tag} w {c}>)" for c in ("N", mark, "N"))
    (sentence,) = read_sentences(file(rf"(<T N 0 2> {tea} (<T N\N 0 2> {word} {jam} ) )"))
    assert [node.rule for node in sentence.derivation if node.children] == [rule, "&"]
    assert sentence.tags is None


def test_the_possessive_tag_is_no_placeholder(file):
    assert next(read_sentences(file(AUTO.replace("NNS", "POS")))).tags == ["POS", "VBP"]
