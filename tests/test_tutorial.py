"""Runs the commands of docs/tutorial.md on its sample, and does what the reader is told to."""

import re
import shlex
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner
from weasel.util import load_project_config

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.formats.dictionary import read_dictionary
from spacy_weakccg.review import server

ROOT = Path(__file__).parents[1]
SAMPLE = ROOT / "assets" / "tutorial"
TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")


@pytest.fixture
def follow(tmp_path, monkeypatch):
    """Runs the commands under some headings, and returns all that they print."""
    shutil.copytree(SAMPLE, tmp_path / "assets" / "tutorial")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(server, "serve", correct_five_sentences)

    def run(line):
        match shlex.split(line):
            case ["cd", folder]:
                monkeypatch.chdir(folder)
            case ["cp", *files, folder]:
                for file in files:
                    shutil.copy(file, folder)
            case ["udvalidate", *options]:
                pytest.importorskip("udtools")
                program = Path(sysconfig.get_path("scripts"), "udvalidate")
                said = subprocess.run([program, *options], capture_output=True, encoding="utf-8")
                assert said.returncode == 0, said.stdout + said.stderr
                return said.stdout + said.stderr
            case ["rm", file]:
                Path(file).unlink()
            case ["python", "-m", "spacy", "project", "run", name]:
                steps = {step["name"]: step for step in load_project_config(Path())["commands"]}
                return "".join(map(run, steps[name]["script"]))
            case command:
                assert command[:3] == ["python", "-m", "spacy"]
                # In this process, as an interpreter for each command would take seconds.
                result = CliRunner().invoke(app, command[3:], catch_exceptions=False)
                print("$", line, "\n" + result.output)
                assert result.exit_code == 0
                return result.output
        return ""

    return lambda *headings: "".join(run(line) for name in headings for line in commands(name))


def commands(heading):
    (section,) = [part for part in TUTORIAL.split("\n## ") if part.startswith(heading)]
    return "".join(re.findall(r"```sh\n(.*?)```", section, re.DOTALL)).splitlines()


def correct_five_sentences(review, listener, announce):
    """What the page sends for the keys of step 5."""
    client = server.make_app(review, 1, "token").test_client()
    where = {"base_url": "http://127.0.0.1:1", "headers": {"X-Token": "token"}}

    def edit(sentence, action, **details):
        body = {key: sentence[key] for key in ("index", "revision")} | {"action": action, **details}
        return client.post("/api/edit", json=body, **where).json["sentence"]

    *right, fifth = (client.get(f"/api/sentences/{i}", **where).json for i in range(5))
    assert fifth["text"].removesuffix(".") in " ".join(TUTORIAL.split())
    assert fifth["words"][2]["head"] == 0, "the tutorial names this mistake"
    fifth = edit(edit(fifth, "set", word=3, head=1), "set", word=7, head=0)
    for sentence in (*right, fifth):
        shown = [[word["tag"], word["head"], word["label"]] for word in sentence["words"]]
        edit(sentence, "approve", shown=shown)


def give_hints(follow):
    """Step 4, which writes the sheet and trains on it."""
    assert "100 guessed rows neither changed nor marked" in follow("4.")
    sheet = Path("assets/hints.tsv")
    header, *rows = [line.split("\t") for line in sheet.read_text("utf-8").splitlines()]
    by_word = {row[0]: row for row in rows}
    assert by_word["dan"][1:6] == ["CCONJ", "cc", "", "", "right"], "the tutorial calls it right"
    by_word["yang"][1:6], by_word["dan"][6] = ["PRON", "nsubj", "", "", "right"], "x"
    rows = [header, *rows, ["word order: SVO, prepositions"]]
    sheet.write_text("".join("\t".join(row) + "\n" for row in rows), "utf-8")
    assert "hints on 2 words; word order SVO, prepositions" in follow("4.")
    assert spacy.load("model")("Penduduk yang tinggal di desa menanam padi.")[1].dep_ == "nsubj"


def test_a_dictionary_leads_to_a_corrected_treebank_and_a_package(follow):
    output = follow("1.", "2.", "3.")
    assert all(quoted in output and quoted in TUTORIAL for quoted in ("94.0%", "VERB: vi, vt"))
    give_hints(follow)
    output = follow("5.", "6.", "7.")
    assert "5 approved" in output
    assert float(re.search(r"dep_las +(\S+)", output)[1]) > 85
    fifth, *others = [*read_sentences("output/trees.conllu")][4:]
    heads = {word: fifth.words[head] for word, head in zip(fifth.words, fifth.heads)}
    assert [heads[word] for word in ("Penduduk", "tinggal")] == ["menangkap", "Penduduk"]
    assert others and all(None not in sentence.heads for sentence in others)
    assert len(list(read_sentences("output/text.conllu"))) == 150
    doc = spacy.load("packages/xx_desa-0.1.0/xx_desa/xx_desa-0.1.0")("Ibu membeli ikan.")
    assert [token.dep_ for token in doc] == ["nsubj", "ROOT", "obj", "punct"]
    assert len(doc[:]._.ccg.leaves()) == len(doc)


def test_a_word_list_can_start_from_nothing(follow):
    follow("1.", "With no dictionary")
    tags, sheet = read_dictionary(SAMPLE / "dictionary.tsv"), Path("assets/words.tsv")
    header, *rows = [line.split("\t") for line in sheet.read_text("utf-8").splitlines()]
    assert len(rows) == 200
    for row in rows:
        row[1] = " ".join(tags.get(row[0], ()))
    sheet.write_text("".join("\t".join(row) + "\n" for row in [header, *rows]), "utf-8")
    follow("3.")
    assert spacy.load("model")("Kucing itu tidur.")[1].pos_ == "DET"


def test_glossed_text_alone_leads_to_a_valid_treebank(follow):
    assert "PASSED" in follow("From glossed text")
    sentence = [*read_sentences("glossed.conllu")][11]
    assert sentence.words == ["Buku", "itu", "dibaca", "oleh", "anak", "nya", "."]
    cells = (sentence.tags, sentence.lemmas, sentence.features, sentence.glosses)
    assert [layer[2] for layer in cells] == ["VERB", "baca", "Voice=Pass", "PASS-read"]
    assert sentence.comments["text_en"] == "The book is read by her child."
    doc = spacy.load("glossed")("Guru membeli buku di desa.")
    assert [token.pos_ for token in doc] == ["NOUN", "VERB", "NOUN", "ADP", "NOUN", "PUNCT"]
