import subprocess
import sys
from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)

RAW = "--lang xx --raw raw.txt --tokenized"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("raw.txt").write_text("the dog sleeps\nthe cat sleeps\n")
    Path("pos.tsv").write_text("the\tD\ndog\tN\nsleeps\tV\n")
    Path("ccg.tsv").write_text("the\tNP/N\ndog\tN\nsleeps\tS\\NP\n")


def train(options):
    return CliRunner().invoke(app, f"weakccg train out {options}", catch_exceptions=False)


def test_two_dictionaries_train_all_three_components():
    assert train(f"{RAW} --pos-dict pos.tsv --ccg-dict ccg.tsv").exit_code == 0
    dog = spacy.load("out")("the dog sleeps")[1]
    assert (dog.tag_, dog._.supertag, dog.dep_) == ("N", "N", "nsubj")


def test_training_ends_by_parsing_so_that_prediction_is_compiled(monkeypatch):
    parsed = []
    monkeypatch.setattr("spacy_weakccg.workflow.train.sentence_of", parsed.append)
    assert train(f"{RAW} --pos-dict pos.tsv --ccg-dict ccg.tsv").exit_code == 0
    assert parsed[0][1].dep_ == "nsubj"


def test_training_again_replaces_the_pipeline():
    assert train(f"{RAW} --ccg-dict ccg.tsv").exit_code == 0
    Path("pos.tsv").write_text("the\tk1\ndog\tk2\nsleeps\tk3\n")  # unknown names give no parser
    assert train(f"{RAW} --pos-dict pos.tsv --seed 7").exit_code == 0
    nlp = spacy.load("out")
    assert [name for name in nlp.pipe_names if name.startswith("weak")] == ["weak_tagger"]
    assert nlp.config["training"]["seed"] == 7


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (RAW, "--pos-dict or --ccg-dict"),
        ("--pos-dict pos.tsv", "--raw"),
        (f"{RAW} --pos-dict absent.tsv", "absent.tsv"),
        (f"{RAW} --pos-dict pos.tsv --lang zz", "--lang xx"),
    ],
)
def test_a_mistake_in_the_options_is_explained(options, message):
    result = train(options)
    assert result.exit_code == 1
    assert message in result.output
    assert not Path("out").exists()


def test_a_word_without_a_tag_gives_file_and_line():
    Path("pos.tsv").write_text("the\tD\ndog\tN\nsleeps\n")
    result = train(f"{RAW} --pos-dict pos.tsv")
    assert result.exit_code == 1
    assert "pos.tsv:3:" in result.output


def test_a_malformed_category_gives_file_and_line_and_no_traceback():
    Path("ccg.tsv").write_text("the\tNP/N\nsleeps\t(S\\NP\n")
    arguments = f"-m spacy weakccg train out {RAW} --ccg-dict ccg.tsv".split()
    result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert result.returncode == 1
    assert "ccg.tsv:2:" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_folder_of_other_files_is_not_replaced():
    Path("out").mkdir()
    Path("out/notes.txt").write_text("mine")
    assert train(f"{RAW} --pos-dict pos.tsv").exit_code == 1
    assert [path.name for path in Path("out").iterdir()] == ["notes.txt"]


@pytest.mark.parametrize("others", ["", RAW, "--pos-dict pos.tsv", f"{RAW} --pos-dict pos.tsv"])
def test_partly_tagged_sentences_train_with_or_without_other_files(others):
    Path("tagged.txt").write_text("a|D old|A bird|N\nthe old|A bird|_ sings|V\n" * 3)
    assert train(f"--tagged tagged.txt {others}").exit_code == 0
    assert [token.tag_ for token in spacy.load("out")("a old bird sings")] == list("DANV")


@pytest.mark.parametrize(
    ("option", "content", "message"),
    [
        ("--tagged", "the dog sleeps\n", "bad.txt: no word has a tag"),
        ("--tagged", "the|D\ndog|N a|b|N\n", "bad.txt:2:"),
        ("--fst", "dog\tdog+N\ncat\n", "bad.txt:2: 'cat' has no analysis"),
        ("--external-dict", "dog\tnoun\ncat\n", "bad.txt:2: 'cat' has no tag"),
        ("--pos-dict", "chien\tN\n", "shares no word with the text"),
    ],
)
def test_a_file_that_cannot_be_used_is_explained(option, content, message):
    Path("bad.txt").write_text(content)
    words = "" if option == "--pos-dict" else "--pos-dict pos.tsv"
    result = train(f"{RAW} {words} {option} bad.txt")
    assert result.exit_code == 1
    assert message in result.output


@pytest.mark.parametrize("option", ["--fst", "--external-dict"])
def test_outside_knowledge_tags_unlisted_words_and_is_not_needed_later(option):
    Path("raw.txt").write_text("\n".join("abcdefghxy"))
    Path("pos.tsv").write_text("a|N b|N c|N d|N e|V f|V g|V h|V")
    rows = [f"{word}\tnoun" for word in "abcdx"] + [f"{word}\tverb" for word in "efghy"]
    Path("outside.tsv").write_text("\n".join(rows))
    assert train(f"{RAW} --pos-dict pos.tsv {option} outside.tsv").exit_code == 0
    Path("outside.tsv").unlink()
    assert [doc[0].tag_ for doc in spacy.load("out").pipe(["x", "y"])] == ["N", "V"]
