"""Extensions are worked out when they are first wanted, and nobody can tell."""

import copy
import gc
import pickle
import weakref
from unittest.mock import patch

import pytest
import spacy
from spacy.matcher import Matcher
from spacy.tokens import Doc, DocBin

from spacy_weakccg.universal import parser as universal

TEXTS = ["the dog sees a cat. a cat sleeps.", "the fox sleeps."]
WORDS = {"the": "DET", "a": "DET", "dog": "NOUN", "cat": "NOUN", "sees": "VERB", "sleeps": "VERB"}


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("xx")
    nlp.add_pipe("weak_tagger").fit(TEXTS, {word: [tag] for word, tag in WORDS.items()})
    for name in ("weak_supertagger", "weak_ccg_parser"):
        nlp.add_pipe(name).fit(TEXTS)
    return nlp


def eager(nlp, text):
    """Each component is given a copy, in which nothing is left to be worked out."""
    doc = nlp.make_doc(text)
    for _, pipe in nlp.pipeline:
        doc = pipe(doc).copy()
    return doc


def extensions(tokens):
    return [
        (t._.supertag, t._.supertag_probs, t._.arc_confidence, t._.ccg_head - t.i) for t in tokens
    ]


def through_docbin(doc):
    data = DocBin(docs=[doc], store_user_data=True).to_bytes()
    return next(DocBin().from_bytes(data).get_docs(doc.vocab))


VIEWS = {
    "docbin": through_docbin,
    "bytes": lambda doc: Doc(doc.vocab).from_bytes(doc.to_bytes()),
    "pickle": lambda doc: pickle.loads(pickle.dumps(doc)),
    "copy": lambda doc: doc.copy(),
    "deep copy": copy.deepcopy,
    "from_docs": lambda doc: Doc.from_docs([doc, doc])[len(doc) :],
    "as_doc": lambda doc: doc[:].as_doc(copy_user_data=True),
    "itself": lambda doc: doc,
}


@pytest.mark.parametrize("view", VIEWS.values(), ids=VIEWS)
def test_every_copy_has_all(nlp, view):
    first, _ = nlp.pipe(TEXTS)
    assert extensions(view(first)) == extensions(eager(nlp, TEXTS[0]))
    assert type(first.user_data) is dict and first[1]._.supertag == "N"


def test_json_has_the_supertags(nlp):
    doc = nlp(TEXTS[1])
    data = doc.to_json(underscore=["supertag"])
    tags = [token._.supertag for token in doc]
    assert [found["value"] for found in data["underscore_token"]["supertag"]] == tags
    assert [token._.supertag for token in Doc(nlp.vocab).from_json(data)] == tags


def test_derivations_wait_and_are_made_once_for_a_batch(nlp):
    with patch.object(universal, "derive", wraps=universal.derive) as derive:
        first, second = nlp.pipe(TEXTS)
        assert first[1].dep_ == "nsubj" and derive.call_count == 0
        matcher = Matcher(nlp.vocab)
        matcher.add("nouns", [[{"_": {"supertag": "N"}}]])
        assert (len(matcher(first)), len(matcher(second)), derive.call_count) == (3, 1, 1)


def test_later_changes_come_later(nlp):
    first, second = nlp.pipe(TEXTS)
    first[1].dep_, first[1].pos_, first[1].head = "advmod", "ADV", first[4]
    second[1]._.supertag = "NP"
    assert extensions(first) == extensions(eager(nlp, TEXTS[0]))
    assert second[1]._.supertag == "NP"


def test_one_doc_does_not_keep_its_batch_alive(nlp):
    first, second = nlp.pipe(TEXTS)
    second.user_data["mine"] = mine = {0}
    store = weakref.ref(mine)
    del second, mine
    gc.collect()
    assert store() is None and first[1]._.supertag == "N"


def test_a_parser_makes_the_same_of_deferred_and_of_stored_candidates(toy):
    nlp = toy()
    for doc, text in zip(nlp.pipe(TEXTS), TEXTS):
        assert doc.user_data == eager(nlp, text).user_data


def test_a_component_between_may_retokenise(toy):
    nlp = toy()
    with nlp.select_pipes(disable="weak_ccg_parser"):
        doc = nlp("the old dog sleeps.")
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3])
    assert nlp.get_pipe("weak_ccg_parser")(doc)[2].dep_ == "ROOT"


def test_a_merged_token_has_no_category_and_all_heads_stay_right(nlp):
    doc = nlp("the dog sees a cat.")
    for merged in (doc, doc.copy()):
        with merged.retokenize() as retokenizer:
            retokenizer.merge(merged[0:2])
            retokenizer.merge(merged[3:5])
        assert [token._.ccg_head for token in merged][:3] == [1, 1, 1]
        assert all(0 <= token._.ccg_head < len(merged) for token in merged)
        assert [bool(token._.supertag) for token in merged] == [False, True, False, True]
        assert merged[:]._.ccg is None


def test_a_head_outside_an_excerpt_is_none(nlp):
    excerpt = nlp("the dog sees a cat.")[3:5].as_doc(copy_user_data=True)
    assert all(0 <= token._.ccg_head < 2 for token in excerpt)


def test_a_second_run_takes_no_leaf_for_an_instruction(toy):
    nlp, text = toy(), "the dog sees the cat in the park."

    def parsed(doc, start, end):
        doc.spans[nlp.get_pipe("weak_ccg_parser").spans_key] = [doc[start:end]]
        return [token._.supertag for token in nlp(doc)]

    fresh = {span: parsed(nlp.make_doc(text), *span) for span in [(3, 8), (2, 5)]}
    assert fresh[3, 8] != fresh[2, 5]
    assert {span: parsed(nlp(text), *span) for span in fresh} == fresh
