"""Accuracy with the default settings, on the dev splits of the corpora in WEAKCCG_DATA."""

import os
from pathlib import Path

import pytest

from project.tasks import load_task
from spacy_weakccg.pipeline.corpus import example

DATA = os.environ.get("WEAKCCG_DATA")
pytestmark = pytest.mark.skipif(not DATA, reason="WEAKCCG_DATA does not name the folder of corpora")


def scores(nlp, task):
    return nlp.evaluate([example(sentence, nlp.vocab) for sentence in task.gold])


def test_malagasy_tags(blank):
    task, nlp = load_task("mlg", Path(DATA), "dev"), blank("weak_tagger", lang="xx")
    nlp.get_pipe("weak_tagger").fit(task.raw, task.pos_dict)
    assert scores(nlp, task)["tag_acc"] >= 0.86


def test_english_supertags_and_heads(blank):
    task = load_task("pmb-en", Path(DATA), "dev")
    nlp = blank("weak_supertagger", "weak_ccg_parser", lang="xx")
    for _, pipe in nlp.pipeline:
        pipe.fit(task.raw, task.ccg_dict)
    with nlp.select_pipes(enable="weak_supertagger"):
        assert scores(nlp, task)["supertag_acc"] >= 0.80
    assert scores(nlp, task)["ccg_uas"] >= 0.92


def test_wolof_trees_from_a_word_list(blank):
    task = load_task("ud-wo", Path(DATA), "dev")
    nlp = blank("weak_tagger", "weak_ccg_parser", lang="xx")
    nlp.get_pipe("weak_tagger").fit(task.raw, task.pos_dict)
    nlp.get_pipe("weak_ccg_parser").fit(task.raw)
    assert scores(nlp, task)["dep_uas"] >= 0.6
