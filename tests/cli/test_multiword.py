"""Tokens that are several words, and references, from the user's files to CoNLL-U."""

from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.formats.dictionary import read_word_list

TEXT = "Aeth Siân i'r siop. Daeth llythyr iddo."
WORDS = "aeth VERB,daeth VERB,i ADP,'r DET,fo PRON,siop NOUN,llythyr NOUN,. PUNCT"
LIST = "".join("\t".join(pair.split()) + "\n" for pair in WORDS.split(","))
SPLITS = "i'r\ti + 'r\niddo\ti + fo\n"
ROWS = ["1 Daeth VERB 0", "2-3 iddo _ _", "2 i ADP 3", "3 fo PRON 1"]
BASE = "--raw raw.txt --pos-dict words.tsv"


def conllu(rows):
    cells = (row.split() for row in rows)
    lines = ["\t".join([n, word, "_", tag, "_", "_", head, *"___"]) for n, word, tag, head in cells]
    return "# sent_id = Letter-7\n" + "\n".join(lines) + "\n\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("raw.txt").write_text(f"{TEXT}\n\n" * 3, encoding="utf-8")
    Path("words.tsv").write_text(LIST)
    Path("trees.conllu").write_text(conllu(ROWS))


def run(arguments):
    result = CliRunner().invoke(app, f"weakccg {arguments}", catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


@pytest.mark.parametrize("header", ["", "word\ttag\n"])
def test_the_sheet_tells_words_from_tags(header):
    Path("words.tsv").write_text(header + LIST + SPLITS)
    listed = read_word_list("words.tsv", None)
    assert listed.splits() == {"i'r": ["i", "'r"], "iddo": ["i", "fo"]}
    assert "iddo" not in listed.counts()


@pytest.mark.parametrize(
    ("row", "cause"), [("i'r\tADP + DET", "joins tags"), ("a\tb + c", "fewer")]
)
def test_a_split_that_cannot_be_is_refused(row, cause):
    Path("words.tsv").write_text(f"{LIST}{row}\n")
    with pytest.raises(InputError, match=rf"words\.tsv:9: .*{cause}"):
        read_word_list("words.tsv", None)


def test_the_parser_sees_the_words_and_the_text_stays():
    Path("words.tsv").write_text(LIST + SPLITS)
    run(f"train out {BASE}")
    doc = spacy.load("out")(TEXT)
    assert doc.text == TEXT
    assert [(t._.syntactic_word, t.pos_) for t in doc[-3:-1]] == [("i", "ADP"), ("fo", "PRON")]
    run("parse out raw.txt --output parsed.conllu")
    first, second, *_ = read_sentences("parsed.conllu")
    assert (first.fused, second.fused) == ([(2, 4, "i'r")], [(2, 4, "iddo")])
    assert second.words == ["Daeth", "llythyr", "i", "fo", "."]
    assert f"{first.text} {second.text}" == TEXT
    assert "iddo" not in [row.split("\t")[0] for row in run(f"suggest {BASE}").splitlines()]


def test_trees_teach_the_same_and_keep_their_ranges_and_ids():
    run(f"train out {BASE} --trees trees.conllu")
    assert [token._.syntactic_word for token in spacy.load("out")("iddo")] == ["i", "fo"]
    run("parse out trees.conllu trees.conllu --output parsed.conllu")
    found = [(s.id, s.text, s.fused) for s in read_sentences("parsed.conllu")]
    assert found == [(id, "Daeth iddo", [(1, 3, "iddo")]) for id in ("Letter-7", "Letter-7-2")]


def test_a_range_beyond_its_sentence_is_refused():
    Path("trees.conllu").write_text(conllu([ROWS[0], "2-4 iddo _ _", *ROWS[2:]]))
    with pytest.raises(InputError, match=r"trees\.conllu:3: the range 2-4"):
        list(read_sentences("trees.conllu"))


def test_a_verse_keeps_its_reference():
    run(f"train out {BASE}")
    Path("book.usfm").write_text(f"\\id GEN\n\\c 1\n\\v 1 {TEXT}\n", encoding="utf-8")
    run("parse out book.usfm --output parsed.conllu")
    assert [s.id for s in read_sentences("parsed.conllu")] == ["GEN_1:1", "GEN_1:1-2"]


def test_check_and_suggest_point_out_a_fused_form():
    Path("words.tsv").write_text(LIST.replace("'r\tDET\n", ""))
    options = f"{BASE} --tokenized"
    assert "i'r  i + 'r" in run(f"check {options}")
    assert "i'r\t\ti + 'r" in run(f"suggest {options}")


def test_check_shows_the_split_and_warns_of_what_is_too_long():
    assert "Daeth | llythyr | iddo | ." in run(f"check {BASE}")
    Path("raw.txt").write_text("siop " * 120 + "siop" * 20)
    output = run(f"check {BASE} --tokenized")
    assert "tokens run to 80 characters" in output and "1 sentence of over 100 words" in output
