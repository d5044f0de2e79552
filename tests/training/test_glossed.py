from pathlib import Path

import spacy

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.documents.corpus import bare_doc
from spacy_weakccg.formats.dictionaries.entries import Entry
from spacy_weakccg.formats.text import Line
from spacy_weakccg.training.data import TrainingData
from spacy_weakccg.training.glosses import glossed_analyses, with_glosses


def glossed(words, glosses, **layers):
    return Sentence(words.split(), glosses=glosses.split(), **layers)


TEXT = [
    glossed("mi kalu ta", "1SG go-PST NEG", lemmas=[None, "ka", None]),
    glossed("somi kalu", "dog-PL go-PST", lemmas=["so", "ka"]),
    glossed("ta kalu", "water go-PST"),
]


def test_text_without_glosses_changes_nothing():
    data = TrainingData([Sentence(["mi", "kalu"])], {"mi": ["PRON"]})
    assert with_glosses(data) is data


def test_unlisted_words_get_the_users_own_tags_and_entries_stand():
    listed = {"pe": ["vt"], "lo": ["n"], "mi": ["n"]}
    found = with_glosses(TrainingData(TEXT, listed)).dictionary
    assert {word: found[word] for word in ("kalu", "somi", "mi")} == {
        "kalu": ["vt"],
        "somi": ["n"],
        "mi": ["n"],
    }


def test_a_form_is_traced_to_the_listed_word_that_it_resembles_and_is_glossed_as():
    text = [glossed("ye yèé tumo yè", "enter enter enter fish")]
    data = with_glosses(TrainingData(text, {"ye": ["VERB"]}))
    lemmas = {word: own.lemma for word, own in glossed_analyses(data, {"VERB": "VERB"})}
    assert lemmas == {"ye": "ye", "yèé": "ye", "tumo": "tumo", "yè": "yè"}


def test_a_stems_category_beats_its_gloss():
    text = [glossed("bo ne", "big house", tags=["v", "n"])]
    assert with_glosses(TrainingData(text)).dictionary == {"bo": ["v"], "ne": ["n"]}


def test_a_dictionarys_glosses_explain_an_unknown_tag_and_an_untagged_word():
    rows = ["a n house", "b v go", "c zq in", "d zq with", "e zq from", "f  eat"]
    line = Line(Path("words.tsv"), 1, "")
    *entries, bare = (
        Entry(line, word, tag, layers={"gloss": gloss})
        for word, tag, gloss in (row.split(" ") for row in rows)
    )
    listed = {entry.word: [entry.tag] for entry in entries}
    data = with_glosses(TrainingData([], listed, entries=entries, untagged=[bare]))
    assert (data.tag_map, data.dictionary["f"]) == ({"zq": "ADP"}, ["v"])


def test_a_saved_pipeline_reads_a_tokens_gloss_and_remembers_it_without():
    trained, nlp = spacy.blank("xx"), spacy.blank("xx")
    for name in ("weak_tagger", "weak_morphologizer"):
        nlp.add_pipe(name).from_bytes(trained.add_pipe(name).fit(TEXT).to_bytes())

    def analysed(sentence):
        return [(t.pos_, t.lemma_, str(t.morph)) for t in nlp(bare_doc(sentence, nlp.vocab))]

    noun, verb = analysed(Sentence(["somi", "kalu"]))
    assert noun == ("NOUN", "so", "Number=Plur")
    assert verb[:2] == ("VERB", "ka") and "Tense=Past" in verb[2]
    assert analysed(glossed("ta kalu", "NEG go-FUT"))[0] == ("PART", "ta", "Polarity=Neg")
    first, second = analysed(glossed("ta kalu", "water go-FUT"))
    assert first == ("NOUN", "ta", "") and "Tense=Fut" in second[2]
