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

from spacy_weakccg.documents import deferred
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
    doc = nlp.make_doc(text)
    for _, pipe in nlp.pipeline:
        assert pipe(doc).user_data  # which looks at it
    return doc


def through_docbin(doc):
    data = DocBin(docs=[doc], store_user_data=True).to_bytes()
    return next(DocBin().from_bytes(data).get_docs(doc.vocab)).user_data


VIEWS = {
    "docbin": through_docbin,
    "bytes": lambda doc: Doc(doc.vocab).from_bytes(doc.to_bytes()).user_data,
    "pickle": lambda doc: pickle.loads(pickle.dumps(doc.user_data)),
    "copy": lambda doc: doc.copy().user_data,
    "shallow copy": lambda doc: copy.copy(doc.user_data),
    "from_docs": lambda doc: Doc.from_docs([doc, doc]).user_data,
    "as_doc": lambda doc: doc[1:3].as_doc(copy_user_data=True).user_data,
    "json": lambda doc: doc.to_json(underscore=["supertag"])["underscore_token"],
    "dict": lambda doc: dict(doc.user_data),
    "unpacked": lambda doc: {**doc.user_data},
    "union": lambda doc: {} | doc.user_data,
    "itself": lambda doc: doc.user_data,
    "length": lambda doc: len(doc.user_data),
}


@pytest.mark.parametrize("view", VIEWS.values(), ids=VIEWS)
def test_every_way_of_looking_sees_all(nlp, view):
    first, _ = nlp.pipe(TEXTS)
    assert view(eager(nlp, TEXTS[0])) == view(first)


def test_no_method_of_a_dictionary_is_forgotten():
    harmless = {"fromkeys", "__class_getitem__", "__new__", "__init__", "__getattribute__"}
    harmless |= {"__doc__", "__hash__", "__sizeof__", "__lt__", "__le__", "__gt__", "__ge__"}
    assert set(vars(dict)) - harmless <= set(vars(deferred._Unsettled))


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
    assert first.user_data == eager(nlp, TEXTS[0]).user_data and second[1]._.supertag == "NP"


def test_one_doc_does_not_keep_its_batch_alive(nlp):
    first, second = nlp.pipe(TEXTS)
    store = weakref.ref(second.user_data)
    del second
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
