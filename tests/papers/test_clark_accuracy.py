"""Clark et al.'s systems, each held to the same parser without it, on the dev splits."""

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


def without_and_with(task, system):
    nlp = clark.trained(task, clark.PAPERS / f"clark-{system}.cfg")
    return nlp, [predict(nlp, task.gold) for _ in clark.without_and_with(nlp)]


@pytest.fixture(scope="module")
def german():
    nlp, sides = without_and_with(load_task("pmb-de", Path(DATA), "dev"), "ngrams")
    return [scores(nlp, examples)["ccg_uas"] for examples in sides]


@pytest.mark.xfail(reason="they cost 0.4 points", raises=AssertionError, strict=True)
def test_ngrams_do_german_no_harm(german):
    plain, fixed = german
    assert fixed >= plain


def test_ngrams_cost_german_no_more_than_is_known(german):
    plain, fixed = german
    assert plain >= 0.92 and plain != fixed >= plain - 0.005


@pytest.mark.xfail(reason="it costs 0.04 points", raises=AssertionError, strict=True)
def test_welsh_with_reranked_conjuncts():
    task = ud_task("ud-cy", Path(DATA), "dev", language="cy", trees=20)
    task = replace(task, raw=task.raw[:200], gold=task.gold[:100])
    nlp, sides = without_and_with(task, "coordination")
    plain, reranked = (scores(nlp, examples)["dep_uas"] for examples in sides)
    assert reranked > plain >= 0.74
    before, after = (clark.conjunct_scores(examples)["F1"] for examples in sides)
    assert after >= before


@pytest.mark.xfail(reason="they cost 0.3 points", raises=AssertionError, strict=True)
def test_english_with_facts(caplog):
    task = ud_task("ud-en", Path(DATA), "dev", language="en", trees=10)
    task = replace(task, raw=task.raw[:500], gold=task.gold[:200])
    facts = clark.stand_in_facts(ud_sentences("en", Path(DATA), "dev")[0][:500])
    with caplog.at_level("INFO", "spacy.weakccg"):
        sides = [clark.trained_on_facts(task, known) for known in ([clark.NO_FACT], facts)]
    assert re.search(r"Retraining with [1-9]\d* constrained trees", caplog.text)
    plain, retrained = (scores(nlp, predict(nlp, task.gold))["dep_uas"] for nlp in sides)
    assert retrained >= plain >= 0.76
