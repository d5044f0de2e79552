"""`Universal.v1`, on sentences whose words are named after their tags."""

import pytest
import spacy
from spacy.tokens import Doc

from spacy_weakccg.annotation.sentence import Sentence

V1 = {"induction": {"@weakccg_learners": "Universal.v1"}}


def tags_of(text):
    return [word.upper().rstrip("12") if word != "." else "PUNCT" for word in text.split()]


def induce(texts, **annotation):
    parser = spacy.blank("xx").add_pipe("weak_ccg_parser", config=V1)
    raw = [Sentence(text.split(), tags=tags_of(text)) for text in texts]
    parser.fit(raw * 20, **annotation)
    return lambda text: parser(Doc(parser.vocab, text.split(), pos=tags_of(text)))


def arcs(doc):
    return " ".join(f"{token.dep_}:{token.head.i}" for token in doc[:-1])


LANGUAGES = {
    "verb-initial": (
        ["verb noun .", "verb pron noun adj .", "adp noun verb pron .", "verb pron adp noun ."],
        "verb pron noun adj adp noun .",
        "ROOT:0 nsubj:0 obj:0 amod:2 case:5",
    ),
    "verb-medial": (
        ["pron verb det noun .", "det adj noun verb pron .", "adp det noun pron verb noun ."],
        "det noun verb det adj noun adp noun .",
        "det:1 nsubj:2 ROOT:2 det:5 amod:5 obj:2 case:7",
    ),
    "verb-final": (
        ["pron noun verb .", "adj noun verb .", "pron verb noun adp .", "noun adp pron verb ."],
        "pron adv noun verb .",
        "nsubj:3 advmod:3 obj:3 ROOT:3",
    ),
}


@pytest.mark.parametrize("order", LANGUAGES)
def test_word_order_is_learned_from_the_text(order):
    texts, text, expected = LANGUAGES[order]
    assert arcs(induce(texts)(text)).startswith(expected)


def test_an_adposition_between_nouns_goes_the_way_of_the_language():
    for order, head in (("verb-initial", 3), ("verb-medial", 3), ("verb-final", 1)):
        assert induce(LANGUAGES[order][0])("pron noun adp noun verb .")[2].head.i == head


def test_stranded_prepositions_do_not_make_a_language_head_final():
    parse = induce(["pron verb adp .", "pron verb adp noun ."] * 2 + ["adp noun pron verb ."])
    assert parse("pron verb pron verb .")[1].dep_ == "ROOT"


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("pron verb part verb noun .", "nsubj ROOT mark xcomp obj"),
        ("pron aux part verb noun .", "nsubj aux advmod ROOT obj"),
        ("propn propn verb noun cconj noun .", "nsubj flat ROOT obj cc conj"),
        ("pron verb cconj verb det noun .", "nsubj ROOT cc conj det obj"),
        ("pron verb sconj pron verb .", "nsubj ROOT mark nsubj advcl"),
        ("pron verb pron verb .", "nsubj ROOT nsubj ccomp"),
        ("det noun aux adj .", "det nsubj cop ROOT"),
    ],
)
def test_labels(text, labels):
    doc = induce([*LANGUAGES["verb-medial"][0], "sconj pron verb pron verb ."])(text)
    assert [token.dep_ for token in doc[:-1]] == labels.split()


AMBIGUOUS = "pron verb noun1 adp noun2 ."


def annotated(**layers):
    return [Sentence(AMBIGUOUS.split(), tags=tags_of(AMBIGUOUS), **layers)] * 20


@pytest.mark.parametrize("head", [1, 2])
def test_trees_decide_an_attachment(head):
    parse = induce(LANGUAGES["verb-medial"][0], trees=annotated(heads=[1, 1, 1, 4, head, 1]))
    assert parse(AMBIGUOUS)[4].head.i == head


@pytest.mark.parametrize(("span", "head"), [((1, 3), 1), ((2, 5), 2)])
def test_brackets_decide_an_attachment(span, head):
    parse = induce(LANGUAGES["verb-medial"][0], brackets=annotated(brackets=[span]))
    assert parse(AMBIGUOUS)[4].head.i == head


def test_labels_are_learned_without_their_subtypes():
    deps = ["expl:pv", "root", "obj", "case", "vocative", "punct"]
    parse = induce([AMBIGUOUS], trees=annotated(heads=[1, 1, 1, 4, 1, 1], deps=deps))
    assert arcs(parse(AMBIGUOUS)) == "expl:1 ROOT:1 obj:1 case:4 vocative:1"
