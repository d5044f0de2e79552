"""Each family of published parsers keeps its accuracy, on the dev splits in WEAKCCG_DATA."""

import os
from pathlib import Path

import pytest

from project.benchmark import huang
from project.benchmark.brackets import with_brackets
from project.benchmark.parse import ON_REQUEST, configs
from project.benchmark.pos import PAPERS
from project.benchmark.runner import run
from project.tasks import bracketed_raw, load_task, ud_sentences

DATA = os.environ.get("WEAKCCG_DATA")
pytestmark = pytest.mark.skipif(not DATA, reason="WEAKCCG_DATA does not name the folder of corpora")


@pytest.fixture(scope="module")
def italian():
    return load_task("pmb-it", Path(DATA), "dev")


@pytest.mark.parametrize(
    ("config", "uas", "supertags"),
    [
        ("parser-1-uniform", 0.82, 0.74),
        ("parser-3-emissions", 0.82, 0.74),
        ("parser-context-3-combining", 0.825, 0.715),
    ],
)
def test_italian_heads_and_supertags(config, uas, supertags, italian):
    scores = run(italian, config=PAPERS / f"{config}.cfg", in_process=True).scores
    assert scores["ccg_uas"] >= uas
    assert scores["supertag_acc"] >= supertags


def test_italian_with_brackets(italian):
    task = with_brackets(italian, bracketed_raw("pmb-it", Path(DATA)), 1, 1, seed=0)
    result = run(task, config=configs()["3-emissions"], in_process=True)
    assert result.scores["ccg_uas"] >= 0.82
    assert result.scores["supertag_acc"] >= 0.75
    assert 0 < result.set_aside < 0.3 * len(task.brackets)


def test_italian_with_invented_categories(italian, tmp_path):
    briefly = "burn_in = 2\nsamples = 4\nmax_functors = 1000\n"
    (config := tmp_path / "brief.cfg").write_text(ON_REQUEST["infinite"].read_text() + briefly)
    grown, given = (
        run(italian, config=path, in_process=True).scores
        for path in (config, ON_REQUEST["parser-alone"])
    )
    assert grown["ccg_uas"] >= 0.88
    assert grown != given  # or the dictionary did not grow, and the floor says nothing of the model


@pytest.mark.parametrize(
    ("model", "settings", "uas"), [("1-em", "", 0.56), ("3-pitman-yor", "sweeps=100", 0.52)]
)
def test_welsh_from_seed_tags(model, settings, uas):
    train, gold = ud_sentences("cy", Path(DATA), "dev")
    config = huang.with_estimator(huang.configs()[model], settings)
    assert huang.measure(config, train, gold, seed=0).uas[10] >= uas
