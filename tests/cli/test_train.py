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


def test_training_again_replaces_the_pipeline():
    assert train(f"{RAW} --ccg-dict ccg.tsv").exit_code == 0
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
