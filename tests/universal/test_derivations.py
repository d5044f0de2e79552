"""Derivations that are read off labelled trees."""

from dataclasses import replace

import numpy as np
import pytest

from spacy_weakccg.core.text import Text
from spacy_weakccg.grammar.derivation import from_steps
from spacy_weakccg.grammar.predicates import predicate_arguments
from spacy_weakccg.grammar.relations import LABELS, UPOS
from spacy_weakccg.grammar.rules import BINARY_RULES
from spacy_weakccg.universal.derivations import LabelledTrees, derive
from spacy_weakccg.universal.derivations.phrases import roles_of
from spacy_weakccg.universal.derivations.relatives import personal_pronouns

NAMES = [*LABELS, "expl", "acl:relcl", "nmod:poss", "nsubj:pass", "SBJ"]


def tree_of(text):
    """Each word is `form/UPOS/head's form/label`, and the root `form/UPOS`."""
    rows = [[*word.split("/"), word.split("/")[0], "ROOT"][:4] for word in text.split()]
    words, tags, heads, labels = zip(*rows)
    columns = map(UPOS.index, tags), map(words.index, heads), map(NAMES.index, labels)
    arrays = (np.array(list(column)) for column in columns)
    return words, LabelledTrees(np.array([0, len(words)]), *arrays, NAMES)


def derivation_of(text, brackets=None):
    words, tree = tree_of(text)
    personal = np.isin(words, ["she", "he", "I"])
    return from_steps("1" + derive(tree, brackets, personal).steps[0], words)


def arguments(text, predicate):
    """Each filler with its slot, and a star if it has come from afar."""
    derivation = derivation_of(text)
    words = [leaf.word for leaf in derivation.leaves()]
    return " ".join(
        f"{found.slot}:{words[found.argument]}{'*' * found.long_range}"
        for found in predicate_arguments(derivation)
        if words[found.predicate] == predicate
    )


@pytest.mark.parametrize(
    ("text", "categories"),
    [
        (
            "the/DET/dog/det old/ADJ/dog/amod dog/NOUN/sees/nsubj sees/VERB cats/NOUN/sees/obj "
            "in/ADP/parks/case parks/NOUN/sees/obl ./PUNCT/sees/punct",
            r"NP/N N/N N (S\NP)/NP N ((S\NP)\(S\NP))/NP N .",
        ),
        ("she/PRON/v/nsubj it/PRON/v/obj v/VERB", r"NP NP (S\NP)\NP"),
        ("v/VERB she/PRON/v/nsubj it/PRON/v/obj", "(S/NP)/NP NP NP"),
        (
            "she/PRON/vet/nsubj is/AUX/vet/cop my/PRON/vet/nmod:poss vet/NOUN",
            r"NP (S\NP)/NP[pred] NP/N N",
        ),
        (
            "she/PRON/says/nsubj says/VERB that/SCONJ/go/mark he/PRON/go/nsubj will/AUX/go/aux "
            "go/VERB/says/ccomp",
            r"NP (S\NP)/S[dcl] S/S NP (S\NP)/(S[b]\NP) S\NP",
        ),
        (
            "tea/NOUN ,/PUNCT/jam/punct jam/NOUN/tea/conj ;/PUNCT/ham/punct and/CCONJ/ham/cc "
            "ham/NOUN/tea/conj",
            "N , N . conj N",
        ),
        ("there/PRON/is/expl is/VERB tea/NOUN/is/nsubj", r"NP (S\NP[expl])/NP N"),
        (
            "very/ADV/old/advmod old/ADJ/dogs/amod dogs/NOUN",
            "(N/N)/(N/N) N/N N",
        ),
    ],
)
def test_categories(text, categories):
    assert " ".join(leaf.label for leaf in derivation_of(text).leaves()) == categories


SHE = "she/PRON/v/nsubj"
BOOK = "the/DET/book/det book/NOUN"
CASES = {
    "subject control": (f"{SHE} v/VERB to/PART/go/mark go/VERB/v/xcomp", "go", "1:she*"),
    "object control": (
        f"{SHE} v/VERB him/PRON/v/obj to/PART/go/mark go/VERB/v/xcomp",
        "go",
        "1:him*",
    ),
    "verb-final control": (f"{SHE} it/PRON/eat/obj eat/VERB/v/xcomp v/VERB", "eat", "1:she* 2:it"),
    "auxiliaries": (f"{SHE} may/AUX/v/aux have/AUX/v/aux v/VERB it/PRON/v/obj", "v", "1:she* 2:it"),
    "copula": (f"{SHE} is/AUX/v/cop very/ADV/v/advmod v/ADJ", "v", "1:she*"),
    "adjective control": (
        f"{SHE} is/AUX/v/cop v/ADJ to/PART/go/mark go/VERB/v/xcomp",
        "go",
        "1:she*",
    ),
    "purpose": (f"{SHE} v/VERB to/PART/eat/mark eat/VERB/v/advcl", "eat", "1:she*"),
    "subordinate clause": (
        f"{SHE} v/VERB if/SCONJ/go/mark I/PRON/go/nsubj go/VERB/v/advcl",
        "if",
        "1:v 2:go",
    ),
    "shared subject": (
        f"{SHE} v/VERB and/CCONJ/ate/cc ate/VERB/v/conj it/PRON/ate/obj",
        "ate",
        "1:she 2:it",
    ),
    "no conjunction": (f"{SHE} v/VERB ate/VERB/v/conj", "ate", "1:she"),
    "shared object": (
        f"{SHE} v/VERB and/CCONJ/ate/cc ate/VERB/v/conj it/PRON/v/obj",
        "ate",
        "1:she 2:it*",
    ),
    "two clauses": (
        f"{SHE} v/VERB and/CCONJ/ate/cc he/PRON/ate/nsubj ate/VERB/v/conj",
        "ate",
        "1:he",
    ),
    "two subjects": (
        "Ann/PROPN/v/nsubj and/CCONJ/dog/cc the/DET/dog/det dog/NOUN/Ann/conj v/VERB",
        "v",
        "1:Ann 1:dog",
    ),
    "subject relative": (
        f"{BOOK} that/PRON/v/nsubj v/VERB/book/acl it/PRON/v/obj",
        "v",
        "1:book* 2:it",
    ),
    "intransitive relative": (f"{BOOK} which/PRON/v/nsubj v/VERB/book/acl", "v", "1:book*"),
    "object relative": (f"{BOOK} which/PRON/v/obj {SHE} v/VERB/book/acl", "v", "1:she 2:book*"),
    "bare relative": (f"{BOOK} {SHE} has/AUX/v/aux v/VERB/book/acl", "v", "1:she* 2:book*"),
    "marked relative": (
        f"{BOOK} that/SCONJ/v/mark {SHE} v/VERB/book/acl:relcl",
        "v",
        "1:she 2:book*",
    ),
    "noun complement": (f"{BOOK} that/SCONJ/v/mark {SHE} v/VERB/book/acl", "v", "1:she"),
    "adverbial relative": (f"{BOOK} where/ADV/v/advmod {SHE} v/VERB/book/acl", "v", "1:she"),
    "long extraction": (
        f"{BOOK} {SHE} v/VERB/book/acl I/PRON/want/nsubj want/VERB/v/ccomp to/PART/read/mark "
        "read/VERB/want/xcomp",
        "read",
        "1:I* 2:book*",
    ),
    "across the board": (
        f"{BOOK} which/PRON/v/obj {SHE} v/VERB/book/acl and/CCONJ/read/cc I/PRON/read/nsubj "
        "read/VERB/v/conj",
        "read",
        "1:I 2:book*",
    ),
    "two relatives": (
        f"{BOOK} which/PRON/v/nsubj v/VERB/book/acl and/CCONJ/read/cc that/PRON/read/obj "
        "I/PRON/read/nsubj read/VERB/v/conj",
        "read",
        "1:I 2:book*",
    ),
    "prenominal subject": ("it/PRON/v/obj v/VERB/man/acl man/NOUN", "v", "1:man* 2:it"),
    "prenominal object": (
        f"{SHE} v/VERB/book/acl de/PART/v/mark book/NOUN",
        "v",
        "1:she 2:book*",
    ),
    "verb-initial relative": (
        f"book/NOUN a/PRON/v/obj v/VERB/book/acl {SHE}",
        "v",
        "1:book* 2:she",
    ),
}


@pytest.mark.parametrize(("text", "predicate", "expected"), CASES.values(), ids=list(CASES))
def test_predicates_get_their_arguments(text, predicate, expected):
    assert arguments(text, predicate) == expected


def test_an_object_is_extracted_by_raising_and_composition():
    derivation = derivation_of(CASES["object relative"][0])
    assert [node.rule for node in derivation if node.rule] == ["T", ">B", ">", "<", ">"]


@pytest.mark.parametrize("bracket", [(0, 2), (1, 3)])
def test_brackets_choose_the_order_of_arguments(bracket):
    derivation = derivation_of(f"{SHE} v/VERB it/PRON/v/obj", np.array([bracket]))
    assert bracket in [(start, end) for _, start, end in derivation.spans()]


def test_pronouns_that_keep_to_relative_clauses_are_not_personal():
    words, tree = tree_of(
        "She/PRON/v/nsubj v/VERB men/NOUN/v/obj who/PRON/go/nsubj go/VERB/men/acl"
    )
    roles = roles_of(NAMES, tree.labels, tree.heads)
    text = replace(Text.of([words]), pos=Text(UPOS, tree.upos, tree.starts))
    assert personal_pronouns(text, tree.heads, roles) == ["she"]


def random_heads(rng, n):
    heads, spans = np.empty(n, np.int64), [(0, n, None)]
    while spans:
        start, end, head = spans.pop()
        if start < end:
            stop = end if head is None else rng.integers(start, end) + 1
            word = rng.integers(start, stop)
            heads[word] = word if head is None else head
            spans += [(start, word, word), (word + 1, stop, word), (stop, end, head)]
    return heads


def check(heads, upos, labels):
    n = len(heads)
    found = derive(LabelledTrees(np.array([0, n]), upos, heads, labels, NAMES))
    derivation = from_steps("1" + found.steps[0], ["w"] * n)
    assert [leaf.label for leaf in derivation.leaves()] == found.supertags
    assert len(found.supertags) == n
    assert derivation.heads() == found.ccg_heads.tolist()
    for node in derivation:
        if len(node.children) == 2:
            left, right = node.children
            assert BINARY_RULES[node.rule](left.category, right.category) == node.category
    predicate_arguments(derivation)


CORE = ["nsubj", "obj", "xcomp", "ccomp", "acl", "conj", "cc", "mark", "aux", "cop", "det", "punct"]


@pytest.mark.parametrize("names", [NAMES, CORE], ids=["any", "core"])
def test_any_tree_has_a_derivation_by_the_rules(names):
    rng, labels = np.random.default_rng(0), [NAMES.index(name) for name in names]
    tags = [*range(len(UPOS)), *4 * [UPOS.index(tag) for tag in ("VERB", "NOUN", "PRON")]]
    for n in rng.integers(1, 25, 600):
        check(random_heads(rng, n), rng.choice(tags, n), rng.choice(labels, n))


@pytest.mark.parametrize("label", [*CORE, "advmod", "expl"])
def test_deep_and_wide_trees_stay_within_the_limits(label):
    def check_all(heads, pos):
        n = len(heads)
        check(heads, np.full(n, UPOS.index(pos)), np.full(n, NAMES.index(label)))

    check_all(np.maximum(np.arange(1100) - 1, 0), "VERB")
    for pos in ("NOUN", "ADJ"):
        check_all(np.minimum(np.arange(40) + 1, 39), pos)
        check_all(np.maximum(np.arange(40) - 1, 0), pos)
    check_all(np.full(40, 20), "VERB")
