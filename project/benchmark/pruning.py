"""Speed against accuracy for the beams and for cell pruning."""

import time
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from statistics import mean
from typing import Any

import spacy
from spacy.language import Language

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.documents.corpus import bare_doc
from spacy_weakccg.parsing.search import Search
from spacy_weakccg.training.inputs import PARSER, SUPERTAGGER, Inputs
from spacy_weakccg.workflow.train import train_pipeline

from ..evaluate import evaluate
from ..markdown import percent, table
from ..tasks import Task, load_task

#: What each row changes in the default `Search`.
SETTINGS: dict[str, dict[str, Any]] = {
    "Hardly any pruning": {
        **{"ratios": [1e-5], "candidates": [20], "widths": [60], "beams": [0.0]},
        "cells": 1.0,
    },
    "Beams alone": {"cells": 1.0},
    "Beams, `beam_span = 10`": {"cells": 1.0, "beam_span": 10},
    "Beams, `punctuation = true`": {"cells": 1.0, "punctuation": True},
    "Beams, `widths = [4, 10]`, `beams = [0.01, 1e-5]`": {
        "cells": 1.0,
        "widths": [4, 10],
        "beams": [1e-2, 1e-5],
    },
    **{f"Beams, `cells = {sure}`": {"cells": sure} for sure in (0.99, 0.95, 0.8)},
}


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none of its own."""


def main(args: Namespace) -> None:
    tasks = [load_task(f"pmb-{code}", args.data, args.split) for code in ("en", "de", "it", "nl")]
    short = [(_trained(task), task.gold) for task in tasks]
    starter, long = train_pipeline(Inputs()), load_task("ud-en", args.data, args.split).gold
    searches = {name: replace(Search(), **changes) for name, changes in SETTINGS.items()}
    speeds = dict.fromkeys(searches, 0.0)
    for _ in range(7):  # in turn, so that a busy moment falls on all alike
        for name, search in searches.items():
            speeds[name] = max(speeds[name], _words_a_second(starter, search, long))
    rows = []
    for name, search in searches.items():
        for nlp in (starter, *(nlp for nlp, _ in short)):
            nlp.get_pipe(PARSER).search = search
        scores = evaluate(starter, long)
        rows.append(
            {
                "Search": name,
                "pmb CCG UAS": percent(mean(evaluate(*pair)["ccg_uas"] for pair in short)),
                "EWT UAS": percent(scores["dep_uas"]),
                "EWT fallback": percent(scores["fallback"]),
                "EWT words/CPU s": f"{speeds[name]:,.0f}",
            }
        )
    print(table(rows))


def _words_a_second(nlp: Language, search: Search, sentences: list[Sentence]) -> float:
    """Of the parser alone."""
    parser = nlp.get_pipe(PARSER)
    parser.search = search
    docs = list(nlp.pipe((bare_doc(s, nlp.vocab) for s in sentences), disable=[PARSER]))
    start = time.process_time()
    return sum(map(len, parser.pipe(docs))) / (time.process_time() - start)


def _trained(task: Task) -> Language:
    nlp = spacy.blank("xx")
    for name in (SUPERTAGGER, PARSER):
        nlp.add_pipe(name).fit(task.raw, task.ccg_dict)
    return nlp
