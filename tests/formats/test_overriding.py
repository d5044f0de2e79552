"""Several word lists as one."""

import pytest
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands)
from spacy_weakccg.formats.dictionary import merged, read_word_list
from spacy_weakccg.review.words import WordSheet
from spacy_weakccg.training.inputs import Inputs

HEADER = "word\ttag\tlemma\tcount\n"
PUBLISHED = HEADER + "saw\tVERB\tsee\t9\nsaw\tNOUN\tsaw\t2\nran\tNOUN\trun\t4\n"


@pytest.fixture
def lists(tmp_path):
    def write(corrections):
        paths = tmp_path / "published.tsv", tmp_path / "corrections.tsv"
        for path, text in zip(paths, (PUBLISHED, HEADER + corrections)):
            path.write_text(text)
        return paths

    return write


@pytest.mark.parametrize(
    ("corrections", "word", "expected"),
    [
        ("", "ran", [("NOUN", "run", 4)]),
        ("saw\tVERB\n", "saw", [("VERB", "see", 9)]),
        ("saw\tVERB\n", "ran", [("NOUN", "run", 4)]),
        ("saw\tADJ\n", "saw", [("ADJ", None, None)]),
        ("ran\tVERB\n", "ran", [("VERB", "run", None)]),
        ("ran\t\trin\n", "ran", [("NOUN", "rin", 4)]),
        ("ran\tNOUN\t\t7\n", "ran", [("NOUN", "run", 7)]),
        ("saw\ts + aw\n", "saw", []),
    ],
)
def test_a_later_list_overrides_only_the_cells_that_it_fills(lists, corrections, word, expected):
    entries = merged([read_word_list(path, None) for path in lists(corrections)]).entries
    assert [(e.tag, e.lemma, e.frequency) for e in entries if e.word == word] == expected


def test_suggest_merges_every_list_and_reads_every_text(lists, tmp_path):
    arguments = ["weakccg", "suggest", "--merge", "--tokenized", "-o", str(tmp_path / "out.tsv")]
    for word, path in zip(("cats", "dogs"), lists("saw\tVERB\n")):
        (tmp_path / word).write_text(f"{word} ran\n")
        arguments += ["--raw", str(tmp_path / word), "--pos-dict", str(path)]
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    listed = read_word_list(tmp_path / "out.tsv", None)
    assert listed.counts() == {"ran": {"NOUN": 4}, "saw": {"VERB": 9}}
    assert listed.lemmas() == {("ran", "NOUN"): "run", ("saw", "VERB"): "see"}
    assert all(word in (tmp_path / "out.tsv").read_text() for word in ("cats", "dogs"))


def test_the_review_page_writes_to_the_last_list(lists):
    published, corrections = lists("saw\tVERB\n")
    WordSheet(Inputs(pos_dict=[published, corrections]), None).set("ran", ["VERB"], ["NOUN"])
    assert published.read_text() == PUBLISHED
    assert read_word_list(corrections, None).counts() == {"saw": {"VERB": 1}, "ran": {"VERB": 1}}
