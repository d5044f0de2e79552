from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.training.inputs import COMPONENTS
from spacy_weakccg.workflow import train as training

FILES = "--raw raw.txt --pos-dict pos.tsv --ccg-dict ccg.tsv"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("raw.txt").write_text("the dog sleeps\nthe cat sleeps\n")
    Path("pos.tsv").write_text("the\tD\ndog\tN\nsleeps\tV\nah\tI\n")
    Path("ccg.tsv").write_text("the\tNP/N\ndog\tN\nsleeps\tS\\NP\n")


def run(arguments):
    arguments = arguments.split() if isinstance(arguments, str) else arguments
    return CliRunner().invoke(app, ["weakccg", *arguments], catch_exceptions=False)


def error_of(arguments):
    result = run(arguments)
    message = result.output.partition("Error: ")[2]
    assert result.exit_code == 1 and len(message) < 400
    return message


def test_training_gives_an_account_that_says_nothing_twice():
    lines = run(f"train out {FILES}").output.splitlines()
    lines = [line for line in lines if "Compiling" not in line]
    assert len(set(lines)) == len(lines)
    for name in COMPONENTS:
        assert lines[lines.index(f"Training {name}") + 1].startswith("  ")


@pytest.mark.parametrize("command", ["train out", "check"])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xff\xfe\x00", "not UTF-8"),
        (b"the dog", "no section headers"),
        (b"[nlp]\n[nlp]", "already exists"),
        (b"[nlp]\npipeline = 3", "must be a list"),
        (b"[components]\nweak_tagger = 1", "must be a section"),
        (b'[components]\n[components.weak_tagger]\nfactory = "zz"', "'zz'"),
        (b"[components]\n[components.weak_tagger]\nfoo = 1", "foo"),
    ],
)
def test_a_bad_config_is_named(command, content, message):
    Path("my.cfg").write_bytes(content)
    error = error_of(f"{command} {FILES} --config my.cfg")
    assert error.startswith("my.cfg: ") and message in error


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("train out --raw raw.txt --pos-dict ccg.tsv --ccg-dict pos.tsv", "as --pos-dict"),
        (f"train raw.txt/out {FILES}", "cannot write in"),
        (f"train out {FILES} --config absent.cfg", "no such file"),
        ("init out --lang punctuation", "--lang xx"),
        ("suggest --raw raw.txt --output raw.txt/words.tsv", "a folder is needed"),
        ("train out --raw \udcff --pos-dict pos.tsv", "Rename"),
    ],
)
def test_a_mistake_is_explained(arguments, message):
    assert message in error_of(arguments)


def test_a_tokenizer_that_lacks_its_package_is_explained(monkeypatch):
    def fail(*args, **kwargs):
        raise ImportError("Japanese support requires SudachiPy")

    monkeypatch.setattr("spacy.lang.ja.try_sudachi_import", fail)
    assert "SudachiPy" in error_of("init out --lang ja")


@pytest.mark.parametrize("name", ["a$b", "a$$b", "${x}", "a b%s"])
def test_a_file_may_have_any_name(name):
    Path("raw.txt").rename(name)
    assert run(["train", "out", "--raw", name, "--pos-dict", "pos.tsv"]).exit_code == 0
    assert spacy.load("out")("dog")[0].tag_ == "N"


def test_an_interruption_ends_quietly(monkeypatch):
    def interrupt(*args, **kwargs):
        raise KeyboardInterrupt

    monkeypatch.setattr(training, "plan_pipeline", interrupt)
    result = run(f"train out {FILES}")
    assert (result.exit_code, result.output) == (130, "Interrupted.\n")
