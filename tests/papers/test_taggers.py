"""Each published tagger and supertagger keeps its accuracy, on dev splits in WEAKCCG_DATA.

A floor is about two points below the score with seed 0. Supertags are scored without punctuation,
as the seed can decide the category of every full stop.
"""

import os
from dataclasses import replace
from pathlib import Path

import pytest

from project.benchmark.cotraining import from_sentences
from project.benchmark.pmb import measure, pmb_task, two_layers
from project.benchmark.pos import PAPERS
from project.benchmark.supertag import published
from project.evaluate import evaluate
from project.tasks import malagasy_task, write_task
from project.train import train

DATA = os.environ.get("WEAKCCG_DATA", "")
pytestmark = pytest.mark.skipif(not DATA, reason="WEAKCCG_DATA does not name the folder of corpora")


@pytest.fixture(scope="module")
def dutch():
    return pmb_task("pmb-nl", Path(DATA), "dev")


@pytest.mark.parametrize(("config", "floor"), [("1-em", 0.73), ("2-lp", 0.80), ("3-lp-min", 0.80)])
def test_two_hour_tagger(config, floor, tmp_path):
    task = malagasy_task(Path(DATA), "dev", words=4, sentences=0, raw_tokens=10_000)
    write_task(task, tmp_path)
    nlp = train(tmp_path, PAPERS / f"tagger-{config}.cfg", 0)
    assert evaluate(nlp, task.gold)["tag_acc"] >= floor


@pytest.mark.parametrize(
    ("config", "floor"),
    [
        ("1-em", 0.49),
        ("3-bayes", 0.58),
        ("6-bayes-emissions", 0.55),
        ("integer-program", 0.56),
        ("perceptron", 0.55),
        ("mira", 0.55),
    ],
)
def test_supertagger(dutch, config, floor):
    assert measure(dutch, published()[config], 0)["words"] >= floor


def test_the_minimised_text_itself(dutch):
    task = replace(dutch, raw=[sentence.words for sentence in dutch.gold])
    assert measure(task, published()["integer-program-recall"], 0)["words"] >= 0.46


@pytest.mark.parametrize(("model", "first", "second"), [("a", 0.57, 0.66), ("b", 0.57, 0.66)])
def test_both_layers_of_a_factorial_hmm(dutch, model, first, second):
    scores = measure(dutch, published()[f"factorial-{model}"], 0)
    assert scores["words"] >= first
    assert scores["second"] >= second


def test_cotraining_from_fifty_sentences(dutch):
    task = from_sentences(dutch, two_layers(dutch.name, Path(DATA), "train")[::2], 50, 0)
    assert measure(task, published()["factorial-bootstrapped"], 0)["words"] >= 0.51
