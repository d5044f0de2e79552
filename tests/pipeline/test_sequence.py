import logging
import math

import pytest
from spacy.tokens import Doc

from spacy_weakccg.errors import WeakCCGError

RAW = [line.split() for line in ("the dog sleeps", "the cat sleeps", "a cat sings")]
DICTIONARY = {"the": ["D"], "dog": ["N"], "sleeps": ["V"]}
TAGGED = [[("a", "D"), ("cat", "N"), ("sings", "V")]] * 3


@pytest.fixture
def tagger(blank):
    return blank("weak_tagger", lang="xx").get_pipe("weak_tagger")


def tags(tagger, text):
    return " ".join(token.tag_ for token in tagger.nlp(text))


def is_proper(tagger):
    rows = tagger.expanded_dictionary().values()
    return all(math.isclose(sum(row.values()), 1, abs_tol=1e-4) for row in rows)


@pytest.mark.parametrize("raw", [RAW, []])
@pytest.mark.parametrize("dictionary", [DICTIONARY, None])
def test_tagged_sentences_need_neither_dictionary_nor_text(tagger, raw, dictionary):
    tagger.fit(raw, dictionary, tagged=TAGGED)
    assert tags(tagger, "a cat sings") == "D N V"
    assert is_proper(tagger)


def test_partly_tagged_sentences_add_their_tags(tagger):
    tagger.fit(RAW, DICTIONARY, tagged=[[("the", None), ("old", "A"), ("dog", None)]] * 3)
    assert tags(tagger, "the old dog") == "D A N"


def test_docs_serve_as_tagged_sentences(tagger):
    tagger.fit([], tagged=[Doc(tagger.vocab, ["dogs", "bark"], pos=["NOUN", "VERB"])] * 3)
    assert tags(tagger, "dogs bark") == "NOUN VERB"


@pytest.mark.parametrize(("noun", "verb"), [("x", "y"), ("y", "x")])
def test_word_features_decide_between_words_that_are_otherwise_alike(tagger, noun, verb):
    dictionary = {word: ["N"] for word in "abcd"} | {word: ["V"] for word in "efgh"}
    features = {word: ["noun"] for word in "abcd" + noun} | {w: ["verb"] for w in "efgh" + verb}
    tagger.fit([[word] for word in features], dictionary, word_features=features)
    assert (tags(tagger, noun), tags(tagger, verb)) == ("N", "V")


def test_a_dictionary_that_shares_no_word_with_the_text_is_refused(tagger):
    with pytest.raises(WeakCCGError, match=r"shares no word.*'chien'.*'dog'"):
        tagger.fit(RAW, {"chien": ["N"]})


def test_a_tag_that_never_occurs_is_named_and_does_no_harm(tagger, caplog):
    with caplog.at_level(logging.WARNING, "spacy.weakccg"):
        tagger.fit(RAW, DICTIONARY | {"ouch": ["INTJ"]})
    assert "'INTJ'" in caplog.text
    assert is_proper(tagger)
    assert tags(tagger, "the dog sleeps") == "D N V"
    assert tags(tagger, "ouch") == "INTJ"
