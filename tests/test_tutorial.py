"""Runs the commands of docs/tutorial.md. The starter set stands in for the user."""

import re
import shlex
import shutil
from pathlib import Path

import spacy
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.formats.dictionary import read_dictionary
from spacy_weakccg.training.starter import starter_folder

TUTORIAL = Path(__file__).parents[1] / "docs" / "tutorial.md"


def commands():
    blocks = re.findall(r"```sh\n(.*?)```", TUTORIAL.read_text(encoding="utf-8"), re.DOTALL)
    return [shlex.split(line) for block in blocks for line in block.splitlines()]


def annotate():
    tags = read_dictionary(starter_folder() / "pos-dict.tsv")
    sheet = Path("assets/words.tsv")
    header, *rows = [line.split("\t") for line in sheet.read_text("utf-8").splitlines()]
    for row in rows:
        row[1] = " ".join(tags.get(row[0], ()))
    sheet.write_text("".join("\t".join(row) + "\n" for row in [header, *rows]), "utf-8")
    gold = read_sentences(starter_folder() / "eval.conllu")
    lines = (" ".join(map("|".join, zip(s.words, s.upos or s.tags))) for s in gold)
    Path("assets/gold.txt").write_text("\n".join(lines), "utf-8")


def test_the_tutorial_leads_from_text_to_a_package(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("texts").mkdir()
    shutil.copy(starter_folder() / "raw.txt", "texts")
    for command in commands():
        match command:
            case ["cd", folder]:
                monkeypatch.chdir(folder)
            case ["mkdir", "-p", folder]:
                Path(folder).mkdir(exist_ok=True)
            case ["cat", pattern, ">", file]:
                Path(file).write_bytes(b"".join(map(Path.read_bytes, Path().glob(pattern))))
            case _:
                assert command[:3] == ["python", "-m", "spacy"]
                # In this process, as an interpreter for each command would take seconds.
                result = CliRunner().invoke(app, command[3:], catch_exceptions=False)
                print("$", *command, "\n" + result.output)
                assert result.exit_code == 0
                if "suggest" in command:
                    annotate()
    assert len(list(read_sentences("output/text.conllu"))) > 1000
    nlp = spacy.load("packages/xx_mine-0.1.0/xx_mine/xx_mine-0.1.0")
    doc = nlp("My aunt bought a piano.")
    assert doc[3].pos_ == "DET" and len(doc[:]._.ccg.leaves()) == len(doc)
