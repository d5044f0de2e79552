"""The parser that reads derivations off the universal network's trees."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.text import Text
from spacy_weakccg.grammar.category import parse_category
from spacy_weakccg.grammar.derivation import from_steps
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.parsing.analysis import Request
from spacy_weakccg.parsing.search import Search
from spacy_weakccg.universal import pieces
from spacy_weakccg.universal.dictionary import edited_entries
from spacy_weakccg.universal.induction import Universal
from spacy_weakccg.universal.parser import UniversalParser
from spacy_weakccg.universal.sample import TaggedCorpus

LISTS = {
    "DET": "the a",
    "NOUN": "dog cat park",
    "VERB": "sees sleeps",
    "ADJ": "old",
    "ADP": "in",
    "PUNCT": ".",
}
TAGS = {word: tag for tag, words in LISTS.items() for word in words.split()}
SHORT, LONG = "the dog sees a cat", "the old dog sees a cat in the park ."
RAW = [LONG, "a cat sleeps .", "in the park the dog sleeps .", "a cat sees the dog ."] * 3


def text_of(lines):
    text = Text.of(line.split() for line in lines)
    upos = np.array([UPOS.index(TAGS[word]) for word in text.vocabulary], np.int32)[text.words]
    return replace(text, pos=Text(UPOS, upos, text.starts))


def request(*lines, given=None, brackets=()):
    text = text_of(lines)
    tags = [given.get(token) for token in range(len(text.words))] if given else ()
    return Request(text, text.upos, Constraints(np.array(brackets, np.int64).reshape(-1, 2)), tags)


def induce(overrides):
    """With a tree for the first sentence."""
    text = text_of([SHORT, *RAW])
    rest = len(text.words) - 5
    known = Constraints(heads=np.array([1, 2, 2, 4, 2] + [-1] * rest))
    sample = TaggedCorpus(
        text, known, ["det", "nsubj", "ROOT", "det", "obj"] + [None] * rest, overrides
    )
    return Universal()(sample, np.random.default_rng(0))


def analyse(parser, *lines, ud=True, **known):
    return parser.analyse(request(*lines, **known), Search(), ud)


@pytest.fixture(scope="module")
def parser():
    return induce({})


def test_heads_are_uds_or_ccgs(parser):
    ud, ccg = analyse(parser, SHORT), analyse(parser, SHORT, ud=False)
    assert ud.supertags == ["NP/N", "N", r"(S\NP)/NP", "NP/N", "N"]
    assert ud.heads.tolist() == [1, 2, 2, 4, 2]
    assert ccg.heads.tolist() == ud.ccg_heads.tolist() == [2, 0, 2, 2, 3]
    assert [parser.labels[i] for i in ccg.labels] == ["nsubj", "dep", "ROOT", "obj", "dep"]


def test_the_dictionary_counts_the_leaves(parser):
    assert parser.dictionary()["the"] == {"NP/N": 16}


@pytest.mark.parametrize(
    ("token", "tag", "is_fallback"),
    [
        (2, r"(s\np)/np", False),
        (2, r"(s:dcl\np)/np", False),
        (2, r"(S/NP)\NP", False),
        (1, "NP", False),
        (4, r"S\S", False),
        (2, r"(Q\W)/Z", True),
        (1, "NP[conj]", False),
    ],
)
def test_a_given_supertag_is_the_leaf(parser, token, tag, is_fallback):
    found = analyse(parser, "a cat sleeps", SHORT, given={3 + token: tag})
    derivation = from_steps(found.derivations[1], SHORT.split())
    assert found.supertags[3 + token] == tag
    assert derivation.leaves()[token].category == parse_category(tag)
    assert derivation.is_fallback == is_fallback
    assert (found.ccg_heads[3:] - 3).tolist() == derivation.heads()
    assert found.heads[:3].tolist() == [1, 2, 2]
    assert [parser.labels[label] for label in found.labels].count("ROOT") == 2


@pytest.mark.parametrize(("tag", "head"), [(r"(N\N)/NP", 5), (r"(S\S)/NP", 3)])
def test_heads_follow_a_given_supertag(parser, tag, head):
    assert analyse(parser, LONG, given={6: tag}).heads[8] == head


def test_no_bracket_is_crossed(parser):
    for start in range(9):
        for end in range(start + 2, 11):
            found = analyse(parser, SHORT, LONG, brackets=[(5 + start, 5 + end)])
            spans = from_steps(found.derivations[1], LONG.split()).spans()
            assert not any(i < start < j < end or start < i < end < j for _, i, j in spans)


@pytest.mark.parametrize("known", [{}, {"given": {6: r"(S\S)/NP"}}, {"brackets": [(4, 9)]}])
def test_ranked_trees_start_with_the_analysis_and_differ(parser, known):
    steps, probabilities = zip(*parser.ranked(request(LONG, **known), Search(), 5))
    derivations = [from_steps(own, LONG.split()) for own in steps]
    assert steps[0] == analyse(parser, LONG, **known).derivations[0]
    assert len({tuple(derivation.heads()) for derivation in derivations}) == 5
    assert list(probabilities) == sorted(probabilities, reverse=True)
    assert 0 < sum(probabilities) <= 1.001
    for token, tag in known.get("given", {}).items():
        assert {derivation.leaves()[token].label for derivation in derivations} == {tag}


def test_a_long_sentence_is_glued_outside_its_brackets(parser):
    line = " ".join([SHORT] * 50)
    found = analyse(parser, SHORT, line, SHORT, brackets=[(103, 108)])
    derivation = from_steps(found.derivations[1], line.split())
    assert derivation.is_fallback
    assert derivation.heads() == (found.ccg_heads[5:-5] - 5).tolist()
    assert not any(i < 98 < j < 103 or 98 < i < 103 < j for _, i, j in derivation.spans())
    assert (found.heads == np.arange(260)).sum() == len(found.derivations) == 3


def test_batches_change_nothing(parser, monkeypatch):
    known = {"given": {19: r"S[dcl]\NP"}, "brackets": [(25, 28)]}
    whole = analyse(parser, *RAW, **known)
    monkeypatch.setattr(pieces, "_BATCH", 12)
    parts = analyse(parser, *RAW, **known)
    assert parts.supertags == whole.supertags
    assert parts.heads.tolist() == whole.heads.tolist()


def test_only_edited_entries_bind_and_they_are_saved(parser):
    edited = induce(parser.dictionary() | {"sees": [r"(S/NP)\NP"]})
    assert list(edited.fixed) == ["sees"]
    loaded = UniversalParser.from_state(edited.to_state())
    assert analyse(loaded, SHORT).supertags[2] == r"(S/NP)\NP"


def test_another_trainings_dictionary_binds_only_what_none_could_induce(caplog):
    induced = {f"word{i}": Counter({r"(S\NP)\(S\NP)": 2}) for i in range(40)}
    old = {word: {r"S\S": 2, "AP": 1} for word in induced} | {"word0": {"PP": 1}}
    assert edited_entries(old, induced, induced) == {"word0": {"PP": 1}}
    assert "another training" in caplog.text
