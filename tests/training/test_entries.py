"""From a dictionary to the network's block of entries."""

from dataclasses import replace

import numpy as np
import srsly

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.text import Text
from spacy_weakccg.formats.dictionaries.entries import Entry
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.training import entries as module
from spacy_weakccg.training.data import TrainingData
from spacy_weakccg.training.entries import entries_of
from spacy_weakccg.universal.entries import MORPHOLOGY, NO_ENTRIES, Entries

TAGS = {"n": "NOUN", "v": "VERB"}
DATA = TrainingData(
    raw=[Sentence(["Cathod", "fe"], glosses=[None, "3SG"])],
    dictionary={"cathod": ["n"], "pysgota": ["n", "v", "unknown"]},
    entries=[
        Entry(None, "cathod", "n", layers={"symbols": "n f pl", "scheme": "apertium"}),
        Entry(None, "pysgota", "v", layers={"gloss": "to eat, to dine"}),
    ],
)


def columns(entries, word):
    row = entries.table[entries.find(Text.of([[word]]))[0]]
    tags, listed, features, gloss, missing = np.split(row, np.cumsum([17, 1, len(MORPHOLOGY), 17]))
    return {
        "tags": [UPOS[i] for i in np.flatnonzero(tags)],
        "listed": bool(listed[0]),
        "features": [MORPHOLOGY[i] for i in np.flatnonzero(features)],
        "gloss": UPOS[gloss.argmax()] if gloss.any() else None,
        "used": [UPOS[i] for i in np.flatnonzero(missing == 0)],
    }


def test_a_word_shows_its_tags_features_and_gloss():
    text = Text.of([["a", "b"]])
    text = replace(text, pos=Text.of([["NOUN", "VERB"]], UPOS))
    made = entries_of(DATA, TAGS, ["Cathod", "fe"]).beside(text)
    entries = Entries.from_state(srsly.msgpack_loads(srsly.msgpack_dumps(made.to_state())))
    silent = {"tags": [], "listed": False, "features": [], "gloss": None, "used": ["NOUN", "VERB"]}
    assert columns(entries, "ci") == silent
    assert columns(entries, "fe") == silent | {"gloss": "PRON"}
    noun = {"tags": ["NOUN"], "listed": True, "features": ["Number=Plur", "Gender=Fem"]}
    assert columns(entries, "Cathod") == silent | noun
    both = {"tags": ["NOUN", "VERB"], "listed": True, "gloss": "VERB"}
    assert columns(entries, "pysgota") == silent | both


def test_of_a_large_dictionary_only_the_words_of_the_text_are_kept(monkeypatch):
    monkeypatch.setattr(module, "_MOST_WORDS", 1)
    assert entries_of(DATA, TAGS, ["Cathod", "fe"]).words == ["cathod", "fe"]


def test_without_entries_there_is_no_block():
    assert NO_ENTRIES.table[NO_ENTRIES.find(Text.of([["a", "b"]]))].size == 0
