"""Training all three components from parts of speech."""

from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.formats.corpora.conllu import format_conllu
from spacy_weakccg.formats.dictionary import read_dictionary, write_dictionary

TEXT = "the dog sees a cat"
#: The lone adjective is an AP, by which the dictionary is known to be induced.
LINES = [TEXT, "a cat sleeps", "the old dog sleeps", "a cat sees the old dog", "old"] * 2
TAGS = {"the": "DET", "a": "DET", "dog": "NOUN", "cat": "NOUN", "old": "ADJ"}
TAGS |= {"sees": "VERB", "sleeps": "VERB"}
DEPS = ["det", "nsubj", "ROOT", "det", "obj"]
RAW = "--raw raw.txt --tokenized"
BASE = f"{RAW} --pos-dict pos.tsv"
INDUCED = "out/weak_ccg_parser/dictionary.tsv"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tags = [TAGS[word] for word in TEXT.split()]
    contents = {
        "raw.txt": LINES,
        "pos.tsv": [f"{word}\t{tag}" for word, tag in TAGS.items()],
        "own.tsv": [f"{word}\t{tag[0]}" for word, tag in TAGS.items()],
        "map.tsv": [f"{tag[0]}\t{tag}" for tag in sorted(set(TAGS.values()))],
        "tagged.txt": [" ".join(f"{w}|{TAGS[w]}" for w in line.split()) for line in LINES],
        "trees.conllu": [format_conllu(Sentence(TEXT.split(), tags=tags, heads=[1, 2, 2, 4, 2]))],
        "word.txt": ["dog"],
        "word.tsv": ["dog\tNOUN"],
    }
    for name, lines in contents.items():
        Path(name).write_text("\n".join(lines) + "\n")


def invoke(options):
    return CliRunner().invoke(app, f"weakccg train out {options}", catch_exceptions=False)


def train(options):
    result = invoke(options)
    assert result.exit_code == 0, result.output
    return spacy.load("out")


def parses(nlp):
    return [[(t.head.i, t.dep_, t._.supertag) for t in doc] for doc in nlp.pipe(LINES)]


@pytest.mark.parametrize(
    "options",
    [
        BASE,
        f"{RAW} --pos-dict own.tsv --tag-map map.tsv",
        "--tagged tagged.txt",
        "--trees trees.conllu",
    ],
)
def test_parts_of_speech_give_all_three_components(options):
    nlp = train(options)
    assert nlp.pipe_names == [
        "weak_tagger",
        "weak_supertagger",
        "weak_ccg_parser",
        "weak_morphologizer",
    ]
    assert [token.dep_ for token in nlp(TEXT)] == DEPS


def test_one_word_is_enough():
    nlp = train("--raw word.txt --tokenized --pos-dict word.tsv")
    assert [token.dep_ for token in nlp(TEXT)].count("ROOT") == 1


def test_a_partial_map_outranks_the_usual_names_and_an_unknown_name_is_x():
    Path("map.tsv").write_text("A\tADV\n")
    nlp = train(f"{RAW} --pos-dict own.tsv --tag-map map.tsv")
    tags = [(token.tag_, token.pos_) for token in nlp("the old dog sleeps")]
    assert tags == [("D", "X"), ("A", "ADV"), ("N", "NOUN"), ("V", "VERB")]
    assert "weak_ccg_parser" in nlp.pipe_names


def test_the_induced_dictionary_comes_back_unedited(caplog):
    assert INDUCED in (invoke(BASE).output + caplog.text).replace("\\", "/")
    before = parses(spacy.load("out"))
    assert parses(train(f"{BASE} --ccg-dict {INDUCED}")) == before


def test_the_induced_dictionary_comes_back_edited():
    train(BASE)
    write_dictionary("edited.tsv", {**read_dictionary(INDUCED), "old": ["NP/NP"], "the": ["NP/NP"]})
    doc = train(f"{BASE} --ccg-dict edited.tsv")("the old dog sleeps")
    assert [token._.supertag for token in doc] == ["NP/NP", "NP/NP", "N", r"S\NP"]


def test_the_induced_dictionary_needs_no_word_list():
    train(BASE)
    nlp = train(f"{RAW} --ccg-dict {INDUCED}")
    assert nlp.pipe_names == ["weak_supertagger", "weak_ccg_parser"]
    assert [token.dep_ for token in nlp(TEXT)] == DEPS


@pytest.mark.parametrize("category", [r"(S[dcl]\NP)/NP", r"(S/NP)\NP", r"(s:dcl\np)/np"])
def test_a_few_entries_override_the_induced_ones(category):
    Path("few.tsv").write_text(f"sees\t{category}\n")
    doc = train(f"{BASE} --ccg-dict few.tsv")(TEXT)
    assert doc[2]._.supertag == category
    assert [token.dep_ for token in doc] == DEPS
    assert not doc[:]._.ccg.is_fallback
