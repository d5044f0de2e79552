import datetime
import sys

import openpyxl
import pytest

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.dictionary import read_dictionary, write_dictionary
from spacy_weakccg.formats.sheet import write_sheet
from spacy_weakccg.formats.text import write_lines

FORMULAS = ["=1+1", "+x", "-", "-ko", "@-@", "'=a", "''-", "#N/A", "TRUE", "007"]


@pytest.fixture
def workbook(tmp_path):
    def make(**sheets):
        book = openpyxl.Workbook()
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "words.xlsx")
        return tmp_path / "words.xlsx"

    return make


@pytest.mark.parametrize("suffix", ["tsv", "csv", "csv.gz", "xlsx", "json", "jsonl"])
def test_dictionaries_read_back(tmp_path, awkward_words, suffix):
    entries = {word: {"-LRB-": 2.5, ",": 1, "tag": 3} for word in awkward_words + FORMULAS}
    write_dictionary(tmp_path / f"words.{suffix}", entries)
    assert read_dictionary(tmp_path / f"words.{suffix}") == entries


@pytest.mark.parametrize("suffix", ["tsv", "csv", "xlsx"])
def test_rows_yet_to_fill_in_are_skipped(tmp_path, suffix):
    rows = [["run", "N V", 4, "a; b,\tc\nd", "N"], ["the", None, 9, "a|b; c", "D"]]
    write_sheet(tmp_path / f"a.{suffix}", ["word", "tag", "count", "examples", "guess"], rows)
    assert read_dictionary(tmp_path / f"a.{suffix}") == {"run": {"N": 2, "V": 2}}


def test_no_cell_is_a_formula(tmp_path):
    for name in ("a.xlsx", "a.tsv"):
        write_sheet(tmp_path / name, ["word"], [[word] for word in FORMULAS])
    assert {cell.data_type for cell in openpyxl.load_workbook(tmp_path / "a.xlsx").active["A"]} == {
        "s"
    }
    assert not any(line[0] in "=+-@" for line in (tmp_path / "a.tsv").read_text().splitlines())


def test_a_workbook_as_people_keep_it(workbook, caplog):
    path = workbook(
        about=[["Collected in May"]],
        nouns=[[None, "My words"], [], [None, " Word ", "POS"], [None, "dog ", "N"]],
        numbers=[["word", "tag", "note"], [12, "NUM", datetime.date(2020, 1, 2)]],
    )
    assert read_dictionary(path) == {"dog": {"N": 1}, "12": {"NUM": 1}}
    assert "'about'" in caplog.text


def test_a_word_that_became_a_date_is_refused(workbook):
    with pytest.raises(InputError, match=r":2: the spreadsheet turned"):
        read_dictionary(workbook(words=[["a", "D"], [datetime.date(2020, 1, 2), "NUM"]]))


def test_a_damaged_workbook_and_a_missing_openpyxl(file, monkeypatch):
    with pytest.raises(InputError, match="not a whole xlsx"):
        read_dictionary(file(b"PK\x03\x04..."))
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"pip install 'spacy-weakccg\[xlsx\]'"):
        read_dictionary(file(b"", "a.xlsx"))


def test_a_failed_write_leaves_the_old_file(file):
    path = file("old")
    with pytest.raises(ZeroDivisionError):
        write_lines(path, (str(1 / n) for n in (1, 0)))
    assert [(p, p.read_text()) for p in path.parent.iterdir()] == [(path, "old")]
