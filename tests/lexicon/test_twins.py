import pytest

from spacy_weakccg.core.text import plain_form
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.word_prior import WordPrior

DICTIONARY = dict.fromkeys(["dog", "cat", "bird", "fish", "cow", "hen"], "NOUN") | {
    "-LRB-": "OPEN",
    ")": "CLOSE",
    "deja": "ADV",
}
TWINS = {"[": "OPEN", "-RSB-": "CLOSE", "Déjà": "ADV"}


@pytest.mark.parametrize("raw", [["dog", "cat"], ["dog", *TWINS]], ids=["unseen", "in the text"])
def test_another_spelling_of_a_listed_word_gets_its_tag(raw, rng):
    lexicon = WordPrior()(Evidence.of([raw], DICTIONARY), rng).lexicon
    assert [lexicon.tags[tag] for tag in lexicon.rows(list(TWINS)).best()] == list(TWINS.values())


def test_vowel_signs_are_not_accents():
    assert plain_form("कि") != plain_form("का")
