"""Train and score one task, in a process of its own so that time and memory are its alone."""

import re
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from logging.handlers import BufferingHandler
from multiprocessing import get_context
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from spacy.training import Example

from spacy_weakccg.core.progress import logger
from spacy_weakccg.pipeline.evaluation import listed_scores
from spacy_weakccg.training.inputs import PARSER

from ..evaluate import predict, scores, strict_ccg_uas
from ..markdown import percent
from ..tasks import Task, write_task
from ..train import train

Value = TypeVar("Value")


@dataclass(frozen=True)
class Result:
    #: Shares from 0 to 1, by the names in `evaluate.HEADINGS` and those of `split_scores`.
    scores: dict[str, float]
    #: Wall-clock time of training, reading the files included.
    seconds: float
    #: The process's peak by the end of training, imports included.
    megabytes: float
    #: How many bracketed sentences some stage of training had to use raw.
    set_aside: int = 0
    #: CCG UAS with every fallback tree counted wrong.
    strict_uas: float | None = None


def run(
    task: Task,
    *,
    config: Path | None = None,
    seed: int = 0,
    parser: bool = True,
    in_process: bool = False,
    encoder: str | None = None,
) -> Result:
    """Without `parser`, the parser is trained but disabled at prediction.

    `in_process` saves the start of an interpreter, but the memory is then that of all runs so far.
    """
    with TemporaryDirectory() as folder:
        write_task(task, Path(folder))
        args = Path(folder), task.without_raw(), config, seed, parser, encoder
        return _measure(*args) if in_process else in_child(_measure, *args)


def mean_row(name: str, results: list[Result], headings: dict[str, str]) -> dict[str, str]:
    """A table's row: the mean of each score that all the results have, and of their time."""

    def mean(score: str) -> float | None:
        is_scored = all(score in result.scores for result in results)
        return fmean(result.scores[score] for result in results) if is_scored else None

    return {
        "Task": name,
        **{heading: percent(mean(score)) for heading, score in headings.items()},
        "Seconds": f"{fmean(result.seconds for result in results):.0f}",
    }


def in_child(function: Callable[..., Value], *args: Any) -> Value:
    """Call a module-level function in a new interpreter."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        return pool.submit(function, *args).result()


def peak_megabytes() -> float:
    """This process's peak resident memory; NaN on Windows."""
    if sys.platform == "linux":  # where ru_maxrss would count the parent's memory too
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    if sys.platform == "darwin":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2
    return float("nan")


def split_scores(task: Task, examples: list[Example], layer: str = "tag") -> dict[str, float]:
    """Tag or supertag accuracy on listed and unlisted words, for any tagger.

    Without a word list, the words of the tagged sentences count as listed, as in table 2.6.
    """
    dictionary = task.pos_dict if layer == "tag" else task.ccg_dict
    listed = dictionary or {word for s in task.tagged + task.trees for word in s.words}
    found = listed_scores(examples, listed, layer)
    return {name: value for name, value in found.items() if value is not None}


def _measure(
    corpus: Path, task: Task, config: Path | None, seed: int, parser: bool, encoder: str | None
) -> Result:
    log = BufferingHandler(sys.maxsize)
    logger.addHandler(log)
    start = time.perf_counter()
    try:
        nlp = train(corpus, config, seed, encoder)
    finally:
        logger.removeHandler(log)
    seconds, megabytes = time.perf_counter() - start, peak_megabytes()
    for name in nlp.pipe_names:
        if not parser and nlp.get_pipe_meta(name).factory == PARSER:
            nlp.disable_pipe(name)
    examples = predict(nlp, task.gold)
    found = scores(nlp, examples)
    if "tag_acc" in found and (task.pos_dict or task.tagged or task.trees):
        found |= split_scores(task, examples)
    if "supertag_acc" in found:
        found |= split_scores(task, examples, "supertag")
    messages = "\n".join(record.getMessage() for record in log.buffer)
    set_aside = len(set(re.findall(r"brackets\.txt:\d+", messages)))
    strict = strict_ccg_uas(examples) if "ccg_uas" in found else None
    return Result(found, seconds, megabytes, set_aside, strict)
