"""Accuracy with the default settings, on the dev splits of the corpora in WEAKCCG_DATA."""

import os
import random
from dataclasses import replace
from pathlib import Path

import pytest

from project.benchmark.review import corrections, official_scores
from project.evaluate import evaluate
from project.tasks import TREEBANKS, load_task, ud_sentences, write_task
from project.train import train
from spacy_weakccg.batch.stream import Options, parse_file
from spacy_weakccg.documents.corpus import example
from spacy_weakccg.formats.corpora.conllu import format_conllu

DATA = os.environ.get("WEAKCCG_DATA")
pytestmark = pytest.mark.skipif(not DATA, reason="WEAKCCG_DATA does not name the folder of corpora")


def scores(nlp, task):
    return nlp.evaluate([example(sentence, nlp.vocab) for sentence in task.gold])


def test_malagasy_tags(blank):
    task, nlp = load_task("mlg", Path(DATA), "dev"), blank("weak_tagger", lang="xx")
    nlp.get_pipe("weak_tagger").fit(task.raw[:5000], task.pos_dict)
    assert scores(nlp, task)["tag_acc"] >= 0.86


def test_english_supertags_and_heads(blank):
    task = load_task("pmb-en", Path(DATA), "dev")
    nlp = blank("weak_supertagger", "weak_ccg_parser", lang="xx")
    for _, pipe in nlp.pipeline:
        pipe.fit(task.raw, task.ccg_dict)
    with nlp.select_pipes(enable="weak_supertagger"):
        assert scores(nlp, task)["supertag_acc"] >= 0.80
    assert scores(nlp, task)["ccg_uas"] >= 0.92


def test_wolof_trees_from_a_word_list(blank, tmp_path):
    task = load_task("ud-wo", Path(DATA), "dev")
    nlp = blank("weak_tagger", "weak_ccg_parser", lang="xx")
    nlp.get_pipe("weak_tagger").fit(task.raw[:500], task.pos_dict)
    nlp.get_pipe("weak_ccg_parser").fit(task.raw[:500])
    assert scores(nlp, task)["dep_uas"] >= 0.6

    gold, parsed = Path(DATA, "ud", f"{TREEBANKS['wo']}-ud-dev.conllu"), tmp_path / "out.conllu"
    parse_file(nlp, gold, parsed, Options())
    assert official_scores(gold, parsed) == (1, pytest.approx(1, abs=0.005))
    plain, helped = corrections(nlp, task.gold[:100], labels=False)
    assert helped < 0.9 * plain


def test_correcting_our_own_output_improves_the_parser(tmp_path):
    data = Path(DATA)
    write_task(task := load_task("ud-cy", data, "dev"), tmp_path)
    before = train(tmp_path)
    parse_file(before, tmp_path / "raw.txt", tmp_path / "parsed.conllu", Options(tokenized=True))
    parsed = (tmp_path / "parsed.conllu").read_text().split("\n\n")
    truth, _ = ud_sentences("cy", data, "dev")
    with (tmp_path / "trees.conllu").open("w") as file:
        for number in random.Random(0).sample(range(len(truth)), 20):
            lines = format_conllu(replace(truth[number], fused=[])).splitlines()
            right = (line for line in lines if not line.startswith("#"))
            for row in (line.split("\t") for line in parsed[number].splitlines()):
                print(
                    *(next(right).split("\t")[:9] if row[1:] else []), row[-1], sep="\t", file=file
                )
            print(file=file)
    scores = [evaluate(nlp, task.gold)["dep_uas"] for nlp in (before, train(tmp_path))]
    assert scores[1] >= scores[0] + 0.01
