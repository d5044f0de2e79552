"""Parsing on the PMB: Garrette's tables 4.2 and 4.3, the default, and the brackets of table 4.4."""

import random
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from spacy_weakccg.core.progress import logger
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.sentence import Sentence

from ..assets import verify
from ..markdown import percent, table
from ..tasks import Task, bracketed_raw, load_task
from .pos import PAPERS
from .runner import Result, run
from .supertag import PMB

PARTS = ("models", "brackets")
#: Table 4.4 adds brackets to the last row of table 4.2.
BRACKET_MODELS = ("3-emissions", "default")
SHARES = (20, 40, 60, 80, 100)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--tasks", nargs="+", choices=PMB, default=PMB)
    add("--only", choices=PARTS, help="leave out the other part")
    add("--models", nargs="+", choices=list(configs()), help="for both parts")
    add("--shares", type=int, nargs="+", default=SHARES, help="the percentages to bracket")
    add("--sentences", type=int, help="how much raw text to train on; by default, all")
    add("--seed", type=int, default=0)


def configs() -> dict[str, Path | None]:
    paths = sorted(PAPERS.glob("parser-*.cfg"))
    return {**{path.stem.removeprefix("parser-"): path for path in paths}, "default": None}


def main(args: Namespace) -> None:
    if args.sentences is not None and args.sentences < 1:
        raise WeakCCGError("--sentences must be at least 1.")
    if not all(1 <= share <= 100 for share in args.shares):
        raise WeakCCGError("--shares are percentages, from 1 to 100.")
    for name in args.tasks:
        verify(name, args.data)
    for name in args.tasks:
        task = load_task(name, args.data, args.split)
        task = replace(task, raw=task.raw[: args.sentences])
        if args.only != "brackets":
            print(table(list(model_rows(task, args))), end="\n\n", flush=True)
        if args.only != "models":
            print(table(list(bracket_rows(task, args))), end="\n\n", flush=True)


def model_rows(task: Task, args: Namespace) -> Iterator[dict[str, str]]:
    for model in args.models or configs():
        yield {"Task": task.name, "Model": model, **_cells(_run(task, model, args.seed))}


def bracket_rows(task: Task, args: Namespace) -> Iterator[dict[str, str]]:
    """No brackets; all those of some sentences (table 4.4a); some of every sentence's (4.4b)."""
    sentences = bracketed_raw(task.name, args.data)[: len(task.raw)]
    shares = [share / 100 for share in sorted(args.shares)]
    amounts = [(0.0, 0.0), *((share, 1.0) for share in shares), *((1.0, share) for share in shares)]
    for model in args.models or BRACKET_MODELS:
        for of_sentences, of_brackets in dict.fromkeys(amounts):
            annotated = with_brackets(task, sentences, of_sentences, of_brackets, args.seed)
            result = _run(annotated, model, args.seed)
            yield {
                "Task": task.name,
                "Model": model,
                "Sentences": f"{of_sentences:.0%}",
                "Brackets": f"{of_brackets:.0%}",
                "Bracketed": f"{len(annotated.brackets):,}",
                "Set aside": f"{result.set_aside:,}",
                **_cells(result),
            }


def with_brackets(
    task: Task, sentences: Sequence[Sentence], of_sentences: float, of_brackets: float, seed: int
) -> Task:
    """The task with `sentences` as its text, of which a random share keep a share of brackets.

    Under one seed, a larger share holds all that a smaller one does.
    """
    rng = random.Random(seed)
    raw, bracketed = [], []
    for sentence in sentences:
        spans = [span for span in sentence.brackets if rng.random() < of_brackets]
        if rng.random() < of_sentences and spans:
            bracketed.append(replace(sentence, brackets=spans))
        else:
            raw.append(sentence.words)
    return replace(task, raw=raw, brackets=bracketed)


def _run(task: Task, model: str, seed: int) -> Result:
    logger.info(f"Training {model} on {task.name}, {len(task.brackets):,} sentences bracketed")
    return run(task, config=configs()[model], seed=seed)


def _cells(result: Result) -> dict[str, str]:
    return {
        "CCG UAS": percent(result.scores.get("ccg_uas")),
        "Supertags": percent(result.scores.get("supertag_acc")),
        "Fallback": percent(result.scores.get("fallback")),
        "Seconds": f"{result.seconds:.1f}",
        "Peak MB": f"{result.megabytes:.0f}",
    }
