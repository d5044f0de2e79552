import json

import pytest

from spacy_weakccg.formats.dictionaries.stress import bare
from spacy_weakccg.formats.source import Source
from spacy_weakccg.lexicon.symbols import features_of
from spacy_weakccg.training.reader import Reader


def read(tmp_path, dictionary, text):
    (path := tmp_path / "words.txt").write_text(dictionary, encoding="utf-8")
    reader = Reader()
    reader.expect(lambda: [text])
    return reader.word_list(Source(path)).entries, str(reader.reports)


def test_letters_with_marks_of_their_own_stay():
    assert bare("до\u0301ўгі вайна\u0301 ѓ ć ёж") == "доўгі вайна ѓ ć ёж"


@pytest.mark.parametrize(
    ("words", "text", "listed", "said"),
    [
        ("вайна\u0301 до\u0301ўгі", "вайна доўгі", "вайна доўгі", "stress marks"),
        ("fāma rĕgō", "Fama est", "fama rego", "length marks"),
        ("قَدَم كُتُب", "قدم", "قدم كتب", "vowel points"),
        ("ìlú ilé owó", "ìlú ilé owo", "ìlú ilé owó", None),
        ("el él qué", "el gato", "el él qué", None),
    ],
)
def test_only_marks_that_the_text_omits_go(tmp_path, words, text, listed, said):
    entries, plan = read(tmp_path, "".join(f"{w}\tNOUN\n" for w in words.split()), text)
    assert [entry.word for entry in entries] == listed.split()
    assert f"without its {said}" in plan if said else "without" not in plan


def test_a_wiktionary_form_keeps_its_analysis_and_derived_words_go(tmp_path):
    forms = [
        {"form": "сова\u0301", "tags": ["canonical", "feminine"]},
        {"form": "сови\u0301ный", "tags": ["adjective", "relational"]},
        {"form": "сову\u0301", "tags": ["accusative", "singular"], "source": "declension"},
    ]
    record = {"word": "сова", "lang_code": "ru", "pos": "noun", "forms": forms}
    record["senses"] = [{"glosses": ["owl"]}]
    entries, plan = read(tmp_path, json.dumps(record), "вижу сову")
    assert [
        (e.word, e.lemma, e.layers["gloss"], features_of(e.layers, "NOUN")) for e in entries
    ] == [
        ("сова", "сова", "owl", "Gender=Fem"),
        ("сову", "сова", "owl", "Case=Acc|Gender=Fem|Number=Sing"),
    ]
    assert "1 derived word" in plan


def test_a_written_macron_keeps_two_analyses_apart(tmp_path):
    rows = "roka\troka\tN;NOM;SG\nroka\trokā\tN;LOC;SG\nroka\trokas\tN;GEN;SG\n"
    entries, _ = read(tmp_path, rows, "roka rokā")
    assert [(e.word, e.layers["symbols"]) for e in entries] == [
        ("roka", "N NOM SG"),
        ("rokā", "N LOC SG"),
        ("rokas", "N GEN SG"),
    ]
