"""Clark et al.'s systems change the parses and keep their accuracy, on the dev splits."""

import os
import re
from dataclasses import replace
from pathlib import Path

import pytest

from project.benchmark import clark
from project.evaluate import predict, scores
from project.tasks import load_task, ud_sentences, ud_task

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


def test_english_with_facts(caplog):
    task = ud_task("ud-en", Path(DATA), "dev", language="en", trees=10)
    task = replace(task, raw=task.raw[:500], gold=task.gold[:200])
    facts = clark.stand_in_facts(ud_sentences("en", Path(DATA), "dev")[0][:500])
    with caplog.at_level("INFO", "spacy.weakccg"):
        nlp = clark.trained_on_facts(task, facts)
    assert re.search(r"Retraining with [1-9]\d* constrained trees", caplog.text)
    assert scores(nlp, predict(nlp, task.gold))["dep_uas"] >= 0.76
