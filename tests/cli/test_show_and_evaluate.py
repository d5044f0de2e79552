import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch, toy):
    monkeypatch.chdir(tmp_path)
    toy().to_disk("model")
    Path("raw.txt").write_text("the dog sleeps .\na cat sings .\n")
    Path("empty.txt").write_text("")
    Path("gold.txt").write_text("the|DET dog|<b> sleeps|VERB .|PUNCT\n")


def run(line):
    return CliRunner().invoke(app, f"weakccg {line}", catch_exceptions=False)


def test_show_prints_a_derivation():
    words, _, categories, *_ = run("show model 'the dog sleeps'").output.split("\n")
    assert words.split() == ["the", "dog", "sleeps"]
    assert categories.split() == ["np/n", "n", r"s:dcl\np"]


def test_show_says_where_it_stopped():
    output = run("show model --input raw.txt --tokenized --limit 1").output
    assert "dog" in output and "cat" not in output and "--limit 0" in output


def test_show_writes_pages_and_pictures():
    assert run("show model --input raw.txt --output new/page.html").exit_code == 0
    assert Path("new/page.html").read_text().count("<svg") == 4
    assert run("show model 'the dog sleeps' --output x.svg --style ccg").exit_code == 0
    texts = {text.text for text in ElementTree.parse("x.svg").iterfind(".//{*}text")}
    assert texts == {"the", "dog", "sleeps", "np/n", "n", r"s:dcl\np", "np", "s:dcl", "<", ">"}


def test_evaluate_gives_the_scores_that_the_gold_file_allows():
    output = run("evaluate model gold.txt --json new/scores.json --html report.html").output
    assert re.search(r"tag_acc +75\.0", output) and "dep_uas" not in output
    scores = json.loads(Path("new/scores.json").read_text())
    assert (scores["tokens"], scores["tag_acc"], scores["tag_listed_acc"]) == (4, 0.75, 0.75)
    analysis = scores["analysis"]["weak_tagger"]
    assert analysis["confusions"][0]["words"] == ["dog"]
    assert analysis["dictionary"]["precision"] == 0.75
    page = Path("report.html").read_text()
    assert "&lt;b&gt;" in page and "<b>" not in page and "<svg" in page
    assert not re.search(r'src=|href="[^#]|url\(|<script|<link', page)


def test_evaluate_shows_the_errors_of_labels_and_arcs():
    rows = [("the", 3, "det"), ("dog", 3, "<b>"), ("sleeps", 0, "root")]
    lines = (f"{i}\t{w}\t_\t_\t_\t_\t{h}\t{d}\t_\t_\n" for i, (w, h, d) in enumerate(rows, 1))
    Path("gold.conllu").write_text("".join(lines) + "\n")
    output = run("evaluate model gold.conllu --json scores.json --html report.html").output
    assert re.search(r"root +1 +1 +100\.0 +100\.0 +100\.0", output)
    assert re.search(r"1 +<b> +nsubj +1 +dog", output)
    assert json.loads(Path("scores.json").read_text())["labels"]["scores"]["det"]["recall"] == 0
    page = Path("report.html").read_text()
    assert [page.count(f'"arc {kind}"') for kind in ("wrong-head", "wrong-label", "gold")] == [
        1
    ] * 3
    assert "struck out" in page and "<b>" not in page


def test_evaluate_reads_a_docbin():
    assert run("parse model raw.txt --output own.spacy").exit_code == 0
    assert re.search(r"dep_las +100\.0", run("evaluate model own.spacy").output)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("show model", "--input"),
        ("show model dog --input raw.txt", "either"),
        ("show model ' '", "no words"),
        ("show model dog --output x.png", ".svg"),
        ("show model dog --style dep", "--output"),
        ("show absent dog", "absent"),
        ("evaluate model absent.txt", "absent.txt"),
        ("evaluate model raw.txt", "no annotation"),
        ("evaluate model empty.txt", "no annotation"),
        ("evaluate model gold.txt --json gold.txt", "gold file"),
    ],
)
def test_a_mistake_is_explained(line, message):
    result = run(line)
    assert result.exit_code == 1
    assert message in result.output
