"""From a dictionary as it is published to a UD parser: headwords, and Apertium's lexicons.

The `apertium` tasks need `lt-expand`.
"""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from spacy_weakccg.core.progress import logger
from spacy_weakccg.errors import WeakCCGError

from ..assets import verify
from ..markdown import table
from ..tasks import TASKS, load_task
from .runner import Result, mean_row, run

HEADWORDS = [name for name in TASKS if name.startswith("headwords-")]
OWN_TASKS = HEADWORDS + [name for name in TASKS if name.startswith("apertium-")]
SCORES = {"UPOS": "pos_acc", "UAS": "dep_uas", "CoNLL LAS": "conll_las"}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--tasks", nargs="+", choices=OWN_TASKS, default=OWN_TASKS, help="which rows to run")
    add("--sentences", type=int, help="how much raw text to train on; by default, all")
    add("--config", type=Path, help="settings in place of the defaults")
    add("--seed", type=int, default=0, help="of all random choices")


def main(args: Namespace) -> None:
    if args.sentences is not None and args.sentences < 1:
        raise WeakCCGError("--sentences must be at least 1.")
    for name in args.tasks:
        verify(name, args.data)
    print(table(rows({name: _run(name, args) for name in args.tasks})))


def rows(results: dict[str, Result]) -> list[dict[str, str]]:
    """A row for each task, and the mean of the headword tasks if all of them were run."""
    groups = {name: [results[name]] for name in HEADWORDS if name in results}
    if len(groups) == len(HEADWORDS):
        groups["headwords, mean"] = [results[name] for name in HEADWORDS]
    groups |= {name: [result] for name, result in results.items()}
    return [_row(name, group) for name, group in groups.items()]


def _row(name: str, results: list[Result]) -> dict[str, str]:
    megabytes = fmean(result.megabytes for result in results)
    return mean_row(name, results, SCORES) | {"Peak MB": f"{megabytes:.0f}"}


def _run(name: str, args: Namespace) -> Result:
    logger.info(f"Running {name}")
    task = load_task(name, args.data, args.split)
    return run(replace(task, raw=task.raw[: args.sentences]), config=args.config, seed=args.seed)
