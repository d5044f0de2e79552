"""A printed dictionary: headwords alone, no marks or names, and far more words than the text."""

from itertools import product

import numpy as np
import pytest
import spacy

from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.lexicon import reserve
from spacy_weakccg.lexicon.affixes import PREFIX, SUFFIX, Affixes, Rule
from spacy_weakccg.lexicon.shapes import tag_by_shape

STEMS = ["".join(parts) for parts in product("ptkmsl", "aeiou", "rnl", "aiu", "dgb")]
np.random.default_rng(0).shuffle(STEMS)
NOUNS, VERBS = STEMS[:40], STEMS[40:80]
ENTRIES = {**dict.fromkeys(NOUNS, "n."), **dict.fromkeys(VERBS, "v.t."), "e": "art.", "zo": "prep."}
NAMES = ["Oswy", "Edda", "Yrsa", "Ulf"]
TAGS = {"n.": "NOUN", "v.t.": "VERB"}


def sentences():
    """Nouns may take a suffix, and verbs a prefix. The text lacks the last five of each."""
    rng = np.random.default_rng(0)
    for _ in range(300):
        noun, other = (rng.choice(NOUNS[:35]) + rng.choice(["", "oth"]) for _ in range(2))
        verb = rng.choice(["", "wu"]) + rng.choice(VERBS[:35])
        yield ["e", noun, verb, "e", other, *(["zo", rng.choice(NAMES)] * rng.integers(2)), "."]


def trained(entries):
    nlp = spacy.blank("xx")
    nlp.add_pipe("weak_tagger").fit(list(sentences()), entries)
    copy = spacy.blank("xx")
    copy.add_pipe("weak_tagger")
    return copy.from_bytes(nlp.to_bytes())


@pytest.fixture(scope="module")
def nlp():
    return trained(ENTRIES)


def test_rules_are_learned_at_either_end():
    headwords = {word: 1 << UPOS.index(TAGS[ENTRIES[word]]) for word in NOUNS + VERBS}
    words = [noun[:-1] + "es" for noun in NOUNS] + ["wu" + verb for verb in VERBS]
    affixes = Affixes.learn(headwords, words)
    assert {Rule(SUFFIX, "d", "es"), Rule(PREFIX, "", "wu")} <= set(affixes.rules)
    assert affixes.best("wu" + VERBS[0])[0].headword == VERBS[0]
    assert NOUNS[0] in [trace.headword for trace in affixes.traces("wu" + words[0])]
    assert affixes.best("xyzzy") is None


def test_every_trace_undoes_its_rule(rng):
    words = ["".join(rng.choice(list("abc"), rng.integers(3, 8))) for _ in range(400)]
    affixes = Affixes.learn(dict.fromkeys(words[:100], 1), words)
    traces = [(word, trace) for word in words for trace in affixes.traces(word)]
    assert len(traces) > 100
    for word, (headword, rule, side) in traces:
        _, strip, add = affixes.rules[rule]
        if side == SUFFIX:
            assert headword.endswith(strip) and headword.removesuffix(strip) + add == word
        elif side == PREFIX:
            assert headword.startswith(strip) and add + headword.removeprefix(strip) == word


def test_every_form_that_a_rule_makes_is_traced(rng):
    words = ["".join(rng.choice(list("abc"), rng.integers(2, 8))) for _ in range(600)]
    affixes = Affixes.learn(dict.fromkeys(words[:150], 1), words)
    forms = [
        (stem + add if side == SUFFIX else add + stem, (headword, number, side))
        for number, (side, strip, add) in enumerate(affixes.rules)
        for headword in affixes.headwords
        for stem in [(str.removesuffix if side == SUFFIX else str.removeprefix)(headword, strip)]
        if not strip or 3 <= len(stem) < len(headword)
    ]
    assert len(forms) > 1000
    assert all(trace in affixes.traces(form) for form, trace in forms)


@pytest.mark.parametrize("number", [0, 39], ids=["in the text", "new"])
def test_a_form_gets_its_headwords_tag_and_lemma(nlp, number):
    noun, verb = NOUNS[number], VERBS[number]
    doc = nlp(f"e {noun}oth wu{verb} e {noun} .")
    found = [(token.tag_, token.pos_, token.lemma_) for token in (doc[1], doc[2], doc[4])]
    assert found == [("n.", "NOUN", noun), ("v.t.", "VERB", verb), ("n.", "NOUN", noun)]


def test_a_list_of_forms_gives_no_lemmas():
    forms = {noun + "oth": "n." for noun in NOUNS} | {"wu" + verb: "v.t." for verb in VERBS}
    assert not any(token.lemma_ for token in trained(ENTRIES | forms)(f"e {NOUNS[0]}oth"))


def test_marks_numbers_symbols_and_names_need_no_entry(nlp):
    doc = nlp(f"e {NOUNS[0]} ; {VERBS[0]} 1,200 € zo Edda zo Wystan .")
    expected = ["PUNCT", "NUM", "SYM", "PROPN", "PROPN", "PUNCT"]
    assert [doc[i].pos_ for i in (2, 4, 5, 7, 9, 10)] == expected


@pytest.mark.parametrize(
    ("word", "tag"),
    [("։", "PUNCT"), ("``", "PUNCT"), ("१२", "NUM"), ("3.5%", "NUM"), ("%", "SYM"), ("3rd", None)],
)
def test_shapes(word, tag):
    assert tag_by_shape(word) == tag


def test_a_rare_reading_does_not_swamp_a_common_one():
    doc = trained(ENTRIES | {"zo": ["prep.", "n.", "v.t."]})(f"e {NOUNS[0]} {VERBS[0]} zo Ulf .")
    assert doc[3].pos_ == "ADP"


def test_words_that_training_set_aside_still_serve(monkeypatch):
    monkeypatch.setattr(reserve, "_ABSENT_IN_TRAINING", 20)
    absent = {stem: ["adj.", "adv."][i % 2] for i, stem in enumerate(STEMS[80:300])}
    nlp = trained(ENTRIES | absent)
    aside = nlp.get_pipe("weak_tagger").trained.lexicon.reserve
    assert len(aside) > 180
    assert [nlp(word)[0].tag_ for word in aside] == [(ENTRIES | absent)[word] for word in aside]
