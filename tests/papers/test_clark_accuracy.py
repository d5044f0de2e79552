"""Clark et al.'s systems change the parses and keep their accuracy, on the dev splits."""

import os
from dataclasses import replace
from pathlib import Path

import pytest

from project.benchmark import clark
from project.evaluate import predict, scores
from project.tasks import load_task, ud_task

DATA = os.environ.get("WEAKCCG_DATA")
pytestmark = pytest.mark.skipif(not DATA, reason="WEAKCCG_DATA does not name the folder of corpora")


def without_and_with(task, system, measure):
    nlp = clark.trained(task, clark.PAPERS / f"clark-{system}.cfg")
    return [scores(nlp, predict(nlp, task.gold))[measure] for _ in clark.without_and_with(nlp)]


def test_german_with_ngrams():
    plain, fixed = without_and_with(load_task("pmb-de", Path(DATA), "dev"), "ngrams", "ccg_uas")
    assert plain != fixed >= 0.92


def test_welsh_with_reranked_conjuncts():
    task = ud_task("ud-cy", Path(DATA), "dev", language="cy", trees=20)
    task = replace(task, raw=task.raw[:200], gold=task.gold[:100])
    plain, reranked = without_and_with(task, "coordination", "dep_uas")
    assert plain != reranked >= 0.74
