import gzip
from pathlib import Path

import pytest

from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.dictionary import read_dictionary, read_word_list
from spacy_weakccg.formats.sheet import write_sheet
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.review import words
from spacy_weakccg.review.conflict import Conflict
from spacy_weakccg.review.words import WordSheet
from spacy_weakccg.training.inputs import Inputs


@pytest.fixture(autouse=True)
def text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("raw.txt").write_text("the dog sees the fox\nthe dog sees a cat\nthe dog\n")


def sheet(content=None, name="words.tsv", **options):
    if name.endswith(".xlsx"):
        pytest.importorskip("openpyxl")
    if content is not None:
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return WordSheet(Inputs(raw="raw.txt", tokenized=True, pos_dict=name, **options), None)


def test_unfilled_rows_come_before_suggestions_and_set_words_after():
    page = sheet("word\ttag\nthe\tDET\nfox\t\nwolf\t\n")
    view = page.view(None)
    assert [(row["word"], row["count"]) for row in view["rows"][:3]] == [
        ("fox", 1),
        ("wolf", 0),
        ("dog", 3),
    ]
    assert view["rows"][0]["examples"] == ["the dog sees the [fox]"]
    assert (view["tags"], view["writable"], view["note"]) == (list(UPOS), True, None)
    page.set("dog", ["NOUN"], [])
    after = page.view(None)
    assert (after["rows"][-1]["word"], after["rows"][-1]["tags"]) == ("dog", ["NOUN"])
    assert (view["coverage"], after["coverage"]) == (4 / 12, 7 / 12)


def test_a_model_guesses_and_tags_the_text_once(toy, monkeypatch):
    nlp, page, calls = toy("weak_tagger"), sheet("the\tDET\n"), []
    beliefs_of, tokenizer = words.beliefs_of, nlp.tokenizer.to_bytes()
    monkeypatch.setattr(words, "beliefs_of", lambda *args: calls.append(1) or beliefs_of(*args))
    dog = next(row for row in page.view(nlp)["rows"] if row["word"] == "dog")
    assert dog["guess"] == ["NOUN"] and dog["confidence"] > 0.5
    page.set("dog", ["NOUN"], [])
    assert page.view(nlp)["rows"][-1]["tags"] == ["NOUN"]
    assert len(calls) == 1 and nlp.tokenizer.to_bytes() == tokenizer


@pytest.mark.parametrize("name", ["new/words.tsv", "words.csv", "words.xlsx", "plain.txt", "0.tsv"])
def test_odd_words_read_back(name):
    page = sheet({"plain.txt": "the\tDET", "0.tsv": ""}.get(name), name)
    odd = ["=1+1", "#", '"', "'=", "a,b", "a;b", "word", "007", "-", "New York", "ŵy"]
    for word in odd:
        assert page.set(word, ["SYM", "X"], []) == ["SYM", "X"]
    for word in odd:
        page.set(word, ["NOUN"], ["X", "SYM"])
    assert [(w, t) for w, t in read_dictionary(name).items() if w != "the"] == [
        (word, {"NOUN": 1}) for word in odd
    ]
    for word in odd:
        page.set(word, [], ["NOUN"])
    assert {entry.word for entry in read_word_list(name, None).entries} <= {"the"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_only_the_tag_cell_changes(encoding):
    table = '\ufeffMy list\r\nNote;Word;Tag\r\n\r\n"e\u0301;\r\n""x"""; dog ;{}\r\n;cat;NOUN'
    sheet(table.format("").encode(encoding), "words.csv").set("dog", ["NOUN", "VERB"], [])
    assert Path("words.csv").read_bytes() == table.format("NOUN VERB").encode(encoding)


@pytest.mark.parametrize(
    ("old", "tags", "new"),
    [
        ("dog\tNOUN\t7\ndog\tVERB\t2\n", ["VERB"], "dog\tVERB\t2\n"),
        ("dog\tNOUN\t7\tVERB\t2\n", ["NOUN"], "dog\tNOUN\t7\t\t\n"),
        ("dog\tNOUN\t7\n", ["NOUN", "ADJ"], "dog\tNOUN\t7\ndog\tADJ\n"),
        ("cat,NOUN\rdog,NOUN\r", ["NOUN", "ADJ"], "cat,NOUN\rdog,NOUN ADJ\r"),
        ("word\ttag\tgloss\ndog\tNOUN\tci\n", [], "word\ttag\tgloss\ndog\t\tci\n"),
        ("dog\tn\n", ["common noun", "v"], "dog\tcommon noun\ndog\tv\n"),
        ("dog\tNOUN\n", ["do + g"], "dog\tdo + g\n"),
        (
            "word\ttag\t\ndog\tn\t\n",
            ["n", "common noun"],
            "word\ttag\t\ndog\tn\t\ndog\tcommon noun\t\n",
        ),
    ],
)
def test_rows_and_counts_of_other_tags_stay(old, tags, new):
    sheet(old).set("dog", tags, list(read_dictionary("words.tsv")["dog"]))
    assert Path("words.tsv").read_bytes() == new.encode()


def test_a_row_without_a_header_does_not_take_its_lemma_with_it():
    old = "dogs\tdog\tNOUN\ncats\tcat\tNOUN\nsleeps\tsleep\tVERB\n"
    page = sheet(old)
    with pytest.raises(WeakCCGError, match="would have to go"):
        page.set("dogs", [], ["NOUN"])
    page.set("dogs", ["VERB"], ["NOUN"])
    assert Path("words.tsv").read_text() == old.replace("NOUN", "VERB", 1)


def test_named_columns_a_language_and_a_code_page_are_followed():
    old = "NOUN\tfr\tcafé\nVERB\tes\tcafé\n"
    options = {"columns": "tag,language,word", "dict_lang": "es", "encoding": "cp1252"}
    page = sheet(old.encode("cp1252"), **options)
    page.set("café", ["NOUN"], ["VERB"])
    page.set("niño", ["NOUN"], [])
    with pytest.raises(WeakCCGError, match="cp1252 cannot hold"):
        page.set("ŵy", ["NOUN"], [])
    assert Path("words.tsv").read_text("cp1252") == old.replace("VERB", "NOUN") + "NOUN\tes\tniño\n"


def test_a_workbook_keeps_its_other_cells_and_refuses_to_lose_formulas():
    openpyxl = pytest.importorskip("openpyxl")
    write_sheet("words.xlsx", ["note", "word", "tag"], [["mine", "dog", None]])
    page = sheet(name="words.xlsx")
    page.set("dog", ["NOUN"], [])
    book = openpyxl.load_workbook("words.xlsx")
    assert list(book.active.values)[1:] == [("mine", "dog", "NOUN")]
    book.active["A2"] = "=1+1"
    book.save("words.xlsx")
    assert "formulas" in page.view(None)["note"] and not page.view(None)["writable"]


def test_an_outside_edit_survives_or_conflicts():
    page = sheet("the\tDET\n")
    page.view(None)
    Path("words.tsv").write_text("the\tDET\ndog\tVERB\n")
    with pytest.raises(Conflict, match="VERB"):
        page.set("dog", ["NOUN"], [])
    page.set("fox", ["NOUN"], [])
    assert Path("words.tsv").read_text() == "the\tDET\ndog\tVERB\nfox\tNOUN\n"
    assert "dog" not in [row["word"] for row in page.view(None)["rows"]]


@pytest.mark.parametrize(
    ("word", "tags"),
    [
        ("dog", ["NUON"]),
        ("dog", [""]),
        ("dog", ["NOUN VERB"]),
        ("dog", ["NOUN + VERB"]),
        ("dog", ["do + g", "NOUN"]),
        ("a\tb", ["NOUN"]),
        ("", ["NOUN"]),
    ],
)
def test_a_bad_entry_writes_nothing(word, tags):
    with pytest.raises(WeakCCGError):
        sheet("the\tDET\n").set(word, tags, [])
    assert Path("words.tsv").read_text() == "the\tDET\n"


def test_an_empty_cell_in_quotes_is_a_row_to_fill():
    view = sheet('"word"\t"tag"\n"dog"\t"n"\n"wolf"\t""\n""\tpunct\n').view(None)
    assert (view["tags"], view["rows"][0]["word"]) == (["n", "punct"], "wolf")


def test_the_start_of_several_tags_is_not_taken_for_a_new_one():
    page = sheet("sees\tvt\nsleeps\tvi\n")
    with pytest.raises(WeakCCGError, match="vi, vt"):
        page.set("sings", ["v"], [])
    assert page.set("dog", ["n"], []) == ["n"]


def test_own_tags_are_offered_even_after_their_last_word_is_cleared():
    page = sheet("the\tart\ndog\tzz\n")
    page.set("dog", [], ["zz"])
    assert page.view(None)["tags"] == ["art", "zz"]
    assert page.set("dog", ["zz"], []) == ["zz"]


@pytest.mark.parametrize("content", [gzip.compress(b"the\tDET\n", mtime=0), b'{"the": ["DET"]}'])
def test_a_dictionary_that_cannot_be_written_is_still_shown(content):
    page = sheet(content)
    view = page.view(None)
    assert not view["writable"] and "--merge" in view["note"] and view["rows"][0]["word"] == "dog"
    with pytest.raises(WeakCCGError, match="--merge"):
        page.set("dog", ["NOUN"], [])
    assert Path("words.tsv").read_bytes() == content


def test_a_fault_in_a_file_is_a_note():
    assert "words.tsv:2" in sheet("the\tDET\ndog\n").view(None)["note"]
    Path("raw.txt").write_text("")
    view = sheet("word\ttag\ndog\t\n").view(None)
    assert "no text" in view["note"] and view["writable"] and view["rows"][0]["word"] == "dog"
