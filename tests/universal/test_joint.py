"""The parser that has both a CCG dictionary and arc scores."""

from dataclasses import replace

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc

from spacy_weakccg.documents.tokens import Tokens
from spacy_weakccg.parsing.parser import Parser
from spacy_weakccg.universal.joint import JointParser
from spacy_weakccg.universal.model import DependencyModel

NAME = "weak_ccg_parser"
AMBIGUOUS = "We watched the man with the camera."
ON_NOUN, ON_VERB = r"(NP\NP)/NP", r"((S\NP)\(S\NP))/NP"


def arcs(doc):
    return [(token.head.i, token.dep_) for token in doc]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("There is a spider in the bath.", ("There", "expl", "is")),
        ("Our fence was painted by a friend.", ("fence", "nsubj:pass", "painted")),
        pytest.param(
            "Please turn off the lights.",
            ("off", "compound:prt", "turn"),
            marks=pytest.mark.xfail(reason="it is read as a preposition", raises=AssertionError),
        ),
        ("We picked up the kids.", ("up", "compound:prt", "picked")),
        ("The boy who won the race is my cousin.", ("won", "acl:relcl", "boy")),
        ('"The bus is late," she said.', ("late", "ccomp", "said")),
    ],
)
def test_the_starter_gives_the_labels_of_its_trees(starter, text, expected):
    assert expected in [(token.text, token.dep_, token.head.text) for token in starter(text)]


@pytest.mark.parametrize(("head", "supertag"), [(1, ON_VERB), (3, ON_NOUN)])
def test_arc_scores_choose_between_supertags(starter, monkeypatch, head, supertag):
    read = DependencyModel.read

    def leaning(model, text):
        reading, size = read(model, text), len(text.words) + 1
        square = reading.arcs.reshape(size, size).copy()
        square[:, 6] = np.where(np.arange(size) == head, 0, -50)
        return replace(reading, arcs=square.ravel())

    monkeypatch.setattr(DependencyModel, "read", leaning)
    doc = starter(AMBIGUOUS)
    assert (doc[4]._.supertag, doc[6].head.i) == (supertag, head)


@pytest.mark.parametrize(("head", "supertag"), [(1, ON_VERB), (3, ON_NOUN)])
def test_a_given_supertag_stays_and_moves_the_head(starter, head, supertag):
    doc = starter.make_doc(AMBIGUOUS)
    doc[4]._.supertag = supertag
    doc = starter(doc)
    assert (doc[4]._.supertag, doc[6].head.i) == (supertag, head)


@pytest.mark.parametrize(("head", "start", "end"), [(1, 1, 4), (3, 2, 7)])
def test_a_bracket_holds_in_the_derivation_and_the_heads(starter, head, start, end):
    doc = starter.make_doc(AMBIGUOUS)
    doc.spans["ccg_brackets"] = [doc[start:end]]
    doc = starter(doc)
    assert (start, end) in {(i, j) for _, i, j in doc[:]._.ccg.spans()}
    assert doc[6].head.i == head


def test_nbest_starts_with_the_parse(starter):
    doc = starter(AMBIGUOUS)
    ranked = starter.get_pipe(NAME).nbest(doc, 4)
    assert str(ranked[0][0]) == str(doc[:]._.ccg)
    assert len({str(tree) for tree, _ in ranked}) == 4
    assert [p for _, p in ranked] == sorted((p for _, p in ranked), reverse=True)


def test_a_glued_sentence_still_has_its_dependencies(starter):
    doc = starter.make_doc("The old dog chased a cat.")
    doc[3]._.supertag = "PP"
    doc = starter(doc)
    assert doc[:]._.ccg.is_fallback
    assert arcs(doc)[2:6] == [(3, "nsubj"), (3, "ROOT"), (5, "det"), (3, "obj")]


def test_a_sentence_in_pieces_has_one_root(starter):
    words = ["we", "ate", "rice", "and"] * 40
    doc = starter(Doc(starter.vocab, words, sent_starts=[True] + [False] * 159))
    assert [token.dep_ for token in doc].count("ROOT") == 1
    assert len(list(next(doc.sents).root.subtree)) == len(doc)


def test_without_parts_of_speech_it_is_the_plain_parser(starter):
    pipe = starter.get_pipe(NAME)
    joint, doc = pipe.trained, starter.make_doc("My aunt bought a piano.")
    assert isinstance(joint, JointParser)
    plain = Parser(joint.grammar, joint.model, joint.readings)
    expected = plain.analyse(pipe._request(Tokens([doc]), plain), pipe.search, True)
    assert [token.head.i for token in pipe(doc)] == expected.heads.tolist() == [1, 2, 2, 4, 2, 2]


def test_saving_changes_no_parse(starter, tmp_path):
    starter.to_disk(tmp_path)
    text = "Who sent the parcel that arrived on Monday? Nobody knows, but it was heavy."
    before, after = starter(text), spacy.load(tmp_path)(text)
    assert arcs(before) == arcs(after)
    assert [str(s._.ccg) for s in before.sents] == [str(s._.ccg) for s in after.sents]
