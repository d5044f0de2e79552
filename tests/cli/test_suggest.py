import shutil
from pathlib import Path

import pytest
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.formats.corpora.block import read_blocks
from spacy_weakccg.formats.dictionaries.worksheet import Worksheet
from spacy_weakccg.formats.dictionary import read_dictionary, read_word_list, write_dictionary
from spacy_weakccg.formats.sheet import write_sheet
from spacy_weakccg.training.starter import starter_folder


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("raw.txt").write_text("The dog sees the =a+1\nthe dog sees the fox\nthe dog\n")


def suggest(options):
    arguments = f"weakccg suggest --raw raw.txt --tokenized {options}"
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def rows(options):
    header, *lines = (li.split("\t") for li in suggest(options).stdout.splitlines() if "\t" in li)
    return [dict(zip(header, line)) for line in lines]


def test_the_commonest_words_come_first_with_coverage_and_examples():
    the, dog = rows("-n 2")
    assert (the["word"], the["tag"], the["added coverage"]) == ("the", "", "41.67%")
    assert (dog["total coverage"], dog["example 3"]) == ("66.7%", "the [dog]")


def test_a_filled_sheet_is_a_dictionary():
    suggest("-o words.tsv")
    sheet = Path("words.tsv")
    sheet.write_text(sheet.read_text().replace("\n'=a+1\t", "\n'=a+1\tNUM SYM"))
    assert read_dictionary(sheet) == {"=a+1": {"NUM": 1, "SYM": 1}}


@pytest.mark.parametrize("name", ["words.tsv", "words.csv", "words.xlsx"])
def test_rounds_add_rows_and_ask_for_no_word_twice(name):
    if name.endswith(".xlsx"):
        pytest.importorskip("openpyxl")
    write_sheet(name, ["note", "tag", "word"], [["mine", "DET", "the"], ["unsure", None, "dog"]])
    assert "from 41.7% to 66.7%" in suggest(f"-o {name} -n 2").output
    assert f"added to {name}: 1." in suggest(f"-o {name}").output
    assert Worksheet.open(Path(name), None).words == {"the", "dog", "sees", "=a+1", "fox"}
    assert read_dictionary(name) == {"the": {"DET": 1}}
    assert "nothing was written" in suggest(f"-o {name}").output


def test_a_sheet_keeps_its_bytes_its_encoding_and_its_delimiter():
    before = "\ufeffWord;Tag\r\nthe;DET".encode("utf-16-be")
    Path("words.csv").write_bytes(before)
    suggest("-o words.csv -n 1")
    assert Path("words.csv").read_bytes() == before + "\r\ndog;\r\n".encode("utf-16-be")


def test_a_list_without_a_header_is_left_alone_and_can_be_merged():
    Path("old.tsv").write_text("the\tDET\t7\ndog\tNOUN VERB\n")
    before = read_dictionary("old.tsv")
    result = suggest("-o old.tsv")
    assert result.exit_code == 1 and "--merge" in result.output
    assert suggest("--pos-dict old.tsv -o new.csv --merge").exit_code == 0
    assert read_dictionary("new.csv") == read_dictionary("old.tsv") == before


@pytest.mark.parametrize(
    ("old", "options", "new"),
    [
        (
            "form,Dialect,lemma,pos,gloss,gloss\nsees,north,see,VERB,=x,y\nsees,south,seer,NOUN,,z\ndog,,do,,ci",
            "",
            "word,tag,lemma,Dialect,gloss,gloss 6\n"
            "sees,VERB,see,north,'=x,y\nsees,NOUN,seer,south,,z\ndog,,do,,ci,",
        ),
        (
            "headword,ps,freq\ndog,n,1\ndog,n,1",
            "",
            "word,tag,count,lemma\ndog,n,1,dog\ndog,n,1,dog",
        ),
        (
            "sees,see,v,3",
            "--columns word,lemma,tag,_",
            "word,tag,lemma,note (column 4)\nsees,v,see,3",
        ),
        ("word,upos,xpos\ndog,NOUN,n", "--columns word,tag,_", "word,tag,note (xpos)\ndog,NOUN,n"),
        ("\\lx see\n\\ps v\n\\va sees", "", "word,tag,lemma\nsee,v,see\nsees,v,see"),
    ],
    ids=["notes", "counts", "unnamed", "ignored", "toolbox"],
)
def test_merge_keeps_lemmas_other_columns_and_untagged_rows(old, options, new):
    Path("old.txt").write_text(old)
    Path("raw.txt").write_text(new.splitlines()[-1].split(",")[0])  # so nothing is suggested
    assert suggest(f"--pos-dict old.txt {options} --merge -o new.csv").exit_code == 0
    lines = Path("new.csv").read_text("utf-8-sig").splitlines()
    assert [line.rsplit(",", 7)[0] for line in lines] == new.splitlines()
    before = read_word_list("old.txt", None, options.partition(" ")[2])
    after = read_word_list("new.csv", None)
    assert (after.counts(), after.lemmas()) == (before.counts(), before.lemmas())


def test_merge_takes_every_sheet_of_a_workbook():
    book = pytest.importorskip("openpyxl").Workbook()
    for word, tag, gloss in [("dog", "n", "ci"), ("sees", "v", "gweld")]:
        (sheet := book.create_sheet(tag)).append(["word", "tag", "gloss"])
        sheet.append([word, tag, gloss])
    book.save("old.xlsx")
    found = [(row["word"], row["gloss"]) for row in rows("--pos-dict old.xlsx --merge -n 1")]
    assert found == [("dog", "ci"), ("sees", "gweld"), ("the", "")]


def test_names_come_last_as_they_need_no_entry():
    Path("raw.txt").write_text("a a a a a Tom\na a a a a Tom fox\n")
    assert [row["word"] for row in rows("")] == ["a", "fox", "Tom"]
    assert [row["word"] for row in rows("--by-frequency")] == ["a", "Tom", "fox"]


def test_a_model_guesses_the_words_that_it_was_not_given(toy):
    nlp = toy("weak_tagger")
    nlp.to_disk("model")
    found = rows("--model model")
    assert {row["word"] for row in found} == {"fox", "'=a+1"}
    assert all(row["guess"].split()[0] in nlp.get_pipe("weak_tagger").labels for row in found)
    assert not any(row["tag"] for row in found)


@pytest.mark.parametrize("options", ["-o raw.txt", "-o x.doc", "--merge", "--model nowhere"])
def test_a_mistake_gets_a_message(options):
    result = suggest(options)
    assert result.exit_code == 1 and "Error: " in result.output


def test_marks_numbers_and_case_twins_are_not_asked_for():
    Path("raw.txt").write_text("a DOG , a Fox , a fox , a fox . 12 $\n")
    Path("old.tsv").write_text("a\tart\ndog\tn\n")
    (fox,) = rows("--pos-dict old.tsv")
    assert (fox["word"], fox["total coverage"]) == ("fox", "100.0%")


def test_marks_still_need_categories():
    Path("raw.txt").write_text("dog .\n")
    Path("old.tsv").write_text("dog\tN\n")
    assert [row["word"] for row in rows("--ccg-dict old.tsv")] == ["."]


def test_a_missing_class_is_asked_for_first():
    entries = read_dictionary(starter_folder() / "pos-dict.tsv")
    kept = {w: tags for w, tags in entries.items() if "ADP" not in tags and w.lower() != "the"}
    write_dictionary("old.tsv", kept)
    shutil.copy(starter_folder() / "raw.txt", "raw.txt")
    assert rows("--pos-dict old.tsv -n 1 --by-frequency")[0]["word"] == "the"
    assert {"of", "in"} <= {row["word"] for row in rows("--pos-dict old.tsv -n 5")}


@pytest.mark.parametrize("old", [None, "# Mine\n", "# sent_id = 2\r\n1\thi" + "\t_" * 8])
def test_sentences_are_added_below_what_the_file_has(toy, old):
    toy().to_disk("model")
    trees, options = Path("trees.conllu"), "--model model --sentences 2 --order text"
    if old:
        trees.write_bytes(old.encode())
    assert suggest(options).stdout.count("# status = untouched") == 2
    for message in (": 2, with 10 words", ": 1, with 2 words", "nothing was written"):
        assert message in suggest(f"{options} -o {trees}").output
    assert trees.read_bytes().startswith((old or "").encode())
    ids = [block.id for block in read_blocks(trees)]
    assert ids == (["2", "1", "2-2", "3"] if old and "hi" in old else ["1", "2", "3"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--sentences 2", "--model"),
        ("--order text", "--sentences"),
        ("--sentences 2 --model model -o trees.tsv", ".conllu"),
        ("--sentences 2 --model model --merge", "--merge"),
        ("--sentences 2 --model model --order best", "no order 'best'"),
        ("--sentences 2 --model model", "no weak_ccg_parser"),
    ],
)
def test_a_mistake_with_sentences_gets_a_message(toy, options, cause):
    toy("weak_tagger").to_disk("model")
    result = suggest(options)
    assert result.exit_code == 1 and cause in result.output


def test_merge_replaces_a_sheet_only_if_it_has_no_rows():
    Path("list.tsv").write_text("the\tDET\t7\n")
    Path("words.tsv").write_text("word\ttag\n")
    assert suggest("--pos-dict list.tsv --merge -o words.tsv").exit_code == 0
    assert read_dictionary("words.tsv") == {"the": {"DET": 7}}
    assert "words.tsv exists" in suggest("--pos-dict list.tsv --merge -o words.tsv").output
