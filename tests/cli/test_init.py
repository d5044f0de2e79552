from pathlib import Path

import pytest
from spacy import compat
from spacy.cli import app
from typer.testing import CliRunner
from weasel.util import commands, load_project_config

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.formats.corpora.block import read_blocks
from spacy_weakccg.review.setup import find_setup
from spacy_weakccg.training.inputs import Inputs


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def spacy_command(arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def split_as(monkeypatch, windows):
    monkeypatch.setattr(commands, "is_windows", windows)
    monkeypatch.setattr(compat, "is_windows", windows)


@pytest.mark.parametrize(("option", "windows"), [("", False), ("--tokenized", True)])
def test_the_steps_lead_from_text_to_a_treebank(option, windows, monkeypatch):
    assert spacy_command(f"weakccg init . --lang xx {option}").exit_code == 0
    split_as(monkeypatch, windows)
    project, assets = Path("project.yml"), Path("assets").rename("my files")
    project.write_text(project.read_text().replace('"assets/', '"my files/'))
    steps = {step["name"]: step["script"] for step in load_project_config(Path())["commands"]}

    def run(step):
        # In this process, as an interpreter for each step would take seconds.
        result = spacy_command(commands.split_command(steps[step][0])[3:])
        assert result.exit_code == 0, result.output

    (assets / "text.txt").write_text("the dog sleeps .\nthe cat sleeps .\n")
    (assets / "gold.txt").write_text("the|DET dog|NOUN\n")
    run("suggest")
    words = assets / "words.tsv"
    for word, tag in {"the": "DET", "dog": "NOUN", "sleeps": "VERB", ".": "PUNCT"}.items():
        words.write_text(words.read_text().replace(f"\n{word}\t", f"\n{word}\t{tag}"))
    for step in ("check", "train", "suggest-more", "evaluate", "parse"):
        run(step)
    assert "nsubj" in Path("output/text.conllu").read_text()

    run("suggest-trees")
    trees = assets / "trees.conllu"
    trees.write_text(trees.read_text().replace("\tnsubj\t", "\tvocative\t", 1))
    for step in ("train", "complete"):
        run(step)
    completed = read_blocks("output/trees.conllu")
    assert len(completed) == 2 and "vocative" in [row.label for row in completed[0].words]


def test_review_reads_a_windows_path_in_the_project(monkeypatch):
    spacy_command("weakccg init .")
    split_as(monkeypatch, windows=True)
    project, tag_map = Path("project.yml"), Path(r"my files\map.tsv")
    project.write_text(project.read_text().replace('g: ""', f"g: '--tag-map \"{tag_map}\"'"))
    tag_map.parent.mkdir(exist_ok=True)
    tag_map.touch()
    assert (
        find_setup(None, None, Inputs(), None, None).inputs.tag_map
        == Inputs(tag_map=tag_map).tag_map
    )


def test_no_file_is_overwritten():
    spacy_command("weakccg init mine")
    Path("mine/assets/words.tsv").write_text("dog\tNOUN\n")
    Path("mine/config.cfg").unlink()
    assert "Kept your" in spacy_command("weakccg init mine").output
    assert Path("mine/assets/words.tsv").read_text() == "dog\tNOUN\n"
    assert Path("mine/config.cfg").is_file()


def test_an_unknown_language_makes_nothing():
    result = spacy_command("weakccg init mine --lang zzz")
    assert result.exit_code == 1 and "--lang xx" in result.output
    assert not Path("mine").exists()
