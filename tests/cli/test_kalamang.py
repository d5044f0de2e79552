"""A published dictionary, as it is, with its example sentences as text."""

import csv
import os
from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)


@pytest.mark.parametrize("name", ["db.sfm", "entries.csv"])
def test_a_published_dictionary_trains_all_three_components(tmp_path, name):
    if not os.environ.get("WEAKCCG_DATA"):
        pytest.skip("WEAKCCG_DATA does not name the folder of corpora")
    folder = Path(os.environ["WEAKCCG_DATA"], "lexicons", "kalamang")
    with open(folder / "examples.csv", encoding="utf-8", newline="") as file:
        lines = [row["Primary_Text"] for row in csv.DictReader(file)][:100]
    raw, model = tmp_path / "text.txt", tmp_path / "model"
    raw.write_text("\n".join(lines), encoding="utf-8")
    arguments = ["weakccg", "train", model, "--raw", raw, "--pos-dict", folder / name]
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output

    nlp = spacy.load(model)
    assert nlp.pipe_names == [
        "weak_tagger",
        "weak_supertagger",
        "weak_ccg_parser",
        "weak_morphologizer",
    ]
    tokens = [token for doc in nlp.pipe(lines) for token in doc]
    assert {("Noun", "NOUN"), ("Pronoun", "PRON")} <= {(t.tag_, t.pos_) for t in tokens}
    assert {(t.pos_, t.dep_) for t in tokens if t.text == "."} == {("PUNCT", "punct")}
    assert {"nsubj", "obj"} <= {token.dep_ for token in tokens}
