"""Speed against accuracy for the beams and for cell pruning."""

import time
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from statistics import mean
from typing import Any

import spacy
from spacy.language import Language

from spacy_weakccg.parsing.search import Search
from spacy_weakccg.pipeline.corpus import bare_doc
from spacy_weakccg.pipeline.training import PARSER, SUPERTAGGER, Inputs, train_pipeline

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
    "Narrower beams": {"cells": 1.0, "widths": [4, 10], "beams": [1e-2, 1e-5]},
    **{f"Beams, `cells = {sure}`": {"cells": sure} for sure in (0.99, 0.95, 0.8)},
    "Default": {},
}


def add_arguments(parser: ArgumentParser) -> None:
    """It takes none of its own."""


def main(args: Namespace) -> None:
    tasks = [load_task(f"pmb-{code}", args.data, args.split) for code in ("en", "de", "it", "nl")]
    short = [(_trained(task), task.gold) for task in tasks]
    starter, long = train_pipeline(Inputs()), load_task("ud-en", args.data, args.split).gold
    rows = []
    for name, changes in SETTINGS.items():
        for nlp in (starter, *(nlp for nlp, _ in short)):
            nlp.get_pipe(PARSER).search = replace(Search(), **changes)
        scores = evaluate(starter, long)
        seconds = []
        for _ in range(3):
            docs, start = (
                [bare_doc(sentence, starter.vocab) for sentence in long],
                time.process_time(),
            )
            words = sum(map(len, starter.pipe(docs)))
            seconds.append(time.process_time() - start)
        rows.append(
            {
                "Search": name,
                "pmb CCG UAS": percent(mean(evaluate(*pair)["ccg_uas"] for pair in short)),
                "EWT UAS": percent(scores["dep_uas"]),
                "EWT fallback": percent(scores["fallback"]),
                "EWT words/CPU s": f"{words / min(seconds):,.0f}",
            }
        )
    print(table(rows))


def _trained(task: Task) -> Language:
    nlp = spacy.blank("xx")
    for name in (SUPERTAGGER, PARSER):
        nlp.add_pipe(name).fit(task.raw, task.ccg_dict)
    return nlp
