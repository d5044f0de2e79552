"""Unlisted numbers and marks, in a tag set that is partly its own."""

from dataclasses import replace

import numpy as np
import pytest

from spacy_weakccg.compat.universal_prior import UniversalPrior as Released
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.lexicon import Lexicon
from spacy_weakccg.lexicon.universal.expansion import UniversalPrior
from spacy_weakccg.lexicon.word_prior import WordPrior
from spacy_weakccg.training.tag_map import known_upos

ENTRIES = {"dog": "N", "cat": "N", "sees": "V", "ka": "ZZ", "Ulf": "PROPN", ".": ".", ",": ","}
ENTRIES |= {'"@': '"', "-": ":", "+": "SYM"}
RAW = [["ka", "dog", "sees", "“", "cat", "12", "."], ["ka", "hen", "sees", "Ulf", ",", "dog"]] * 3


def lexicon_of(entries, expander=UniversalPrior):
    evidence = Evidence.of(RAW, entries)
    evidence = replace(evidence, upos=known_upos(evidence.tags, {}))
    lexicon = expander(own=WordPrior())(evidence, np.random.default_rng(0)).lexicon
    return Lexicon.from_state(lexicon.to_state())


def tags_of(lexicon, word):
    return {lexicon.tags[tag] for tag in lexicon.rows([word]).row(0)}


@pytest.mark.parametrize(
    ("listed", "word", "tags"),
    [
        ({}, "12", {"NUM"}),
        ({}, "3,5", {"NUM"}),
        (dict.fromkeys("123", "ADJ"), "12", {"ADJ"}),
        (dict.fromkeys("123", "ADJ"), "3,5", {"ADJ"}),
        ({}, "“", {'"'}),
        ({}, "»", {'"'}),
        ({"'": "V"}, "»", {'"'}),
        ({}, "—", {":"}),
        ({}, "¡", {".", ",", '"', ":"}),
    ],
)
def test_an_unlisted_word_without_letters_is_tagged_as_its_like(listed, word, tags):
    assert tags_of(lexicon_of(ENTRIES | listed), word) == tags


def test_a_lack_of_numbers_changes_no_word_in_letters():
    words = ["dog", "hen", "unseen"]
    own = lexicon_of(ENTRIES, lambda own: own)
    expected = own.rows(words).dense(len(own.tags) + 1)
    assert lexicon_of(ENTRIES).rows(words).dense(len(own.tags) + 1) == pytest.approx(expected, 1e-4)
    assert lexicon_of(ENTRIES, Released).rows(words).dense(len(own.tags) + 1) != pytest.approx(
        expected, 1e-4
    )
