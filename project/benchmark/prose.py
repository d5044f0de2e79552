"""From raw prose to tokens, sentences and trees, in several scripts.

The task `published` needs `lt-expand`.
"""

import time
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy_weakccg.core.progress import logger
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.workflow.raw_scores import raw_scores

from ..assets import verify
from ..markdown import table
from ..tasks import TASKS, Task, load_task, write_task
from ..train import segmenter, train
from .runner import Result, in_child, mean_row, peak_megabytes

GROUPS = {
    kind: [name for name in TASKS if name.partition("-")[0] == kind]
    for kind in ("prose", "scripts", "published")
}
SCORES = {
    "Tokens": "tokens_f",
    "Words": "words_f",
    "Sentences": "sents_f",
    "UPOS": "upos_f",
    "UAS": "uas_f",
    "LAS": "las_f",
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    names = list(dict.fromkeys([*GROUPS, *(name for group in GROUPS.values() for name in group)]))
    add("--tasks", nargs="+", choices=names, default=list(GROUPS), help="tasks, or groups of them")
    add("--paragraphs", type=int, help="how much raw text to train on; by default, all")
    add("--config", type=Path, help="settings in place of the defaults")
    add("--seed", type=int, default=0, help="of all random choices")


def main(args: Namespace) -> None:
    if args.paragraphs is not None and args.paragraphs < 1:
        raise WeakCCGError("--paragraphs must be at least 1.")
    names = dict.fromkeys(name for asked in args.tasks for name in GROUPS.get(asked, [asked]))
    for name in names:
        verify(name, args.data)
    print(table(rows({name: _run(name, args) for name in names})))


def rows(results: dict[str, Result]) -> list[dict[str, str]]:
    """A row for each task, and the mean of each group that was run in full."""
    found = []
    for kind, names in GROUPS.items():
        found += [mean_row(name, [results[name]], SCORES) for name in names if name in results]
        if len(names) > 1 and results.keys() >= set(names):
            found.append(mean_row(f"{kind}, mean", [results[name] for name in names], SCORES))
    return found


def measure(corpus: Path, task: Task, config: Path | None = None, seed: int = 0) -> Result:
    """`scripts` is cut from the universal parser's sources, so only its segmenting is scored."""
    is_segmenting = task.name in GROUPS["scripts"]
    start = time.perf_counter()
    nlp = segmenter(corpus, config) if is_segmenting else train(corpus, config, seed)
    seconds, megabytes = time.perf_counter() - start, peak_megabytes()
    scores = raw_scores(nlp, task.gold, task.gold_prose)
    if is_segmenting:
        scores = {name: scores[name] for name in ("tokens_f", "sents_f")}
    return Result(scores, seconds, megabytes)


def _run(name: str, args: Namespace) -> Result:
    logger.info(f"Running {name}")
    task = load_task(name, args.data, args.split)
    with TemporaryDirectory() as folder:
        write_task(replace(task, prose=task.prose[: args.paragraphs]), Path(folder))
        return in_child(measure, Path(folder), task.without_raw(), args.config, args.seed)
