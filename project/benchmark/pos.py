"""Malagasy tagging: Garrette's table 2.6, the default and spaCy, and accuracy by the hour.

The ablation trains each config on two hours of word list, of sentences, and of both; its row with
the analyser needs `flookup`. Without a word list, the tagged words count as listed. The curves give
the accuracy after each half hour. The dev split withholds every fourth tagged sentence.
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from spacy_weakccg.core.progress import logger
from spacy_weakccg.errors import InputError, WeakCCGError

from ..assets import verify
from ..markdown import percent, table
from ..tasks import MLG_RAW_TOKENS, MLG_STAGES, Task, malagasy_task
from .curves import Curves, plot, require_matplotlib
from .peer import EPOCHS, run_spacy
from .runner import Result, run

PAPERS = Path(__file__).parents[2] / "configs" / "papers"
DEFAULT = Path(__file__).parent / "tagger-alone.cfg"
#: The configs of the table's columns. Column 4 is column 3 with one more input.
COLUMNS = "tagger-[0-3]-*.cfg"
#: Further inputs for the last config: that of column 4, and that of the best result in §2.8.
EXTRAS = {"external_dict": "dict.txt", "fst": "fst/mlg-20.fst"}
#: Half hours of listing words, and of tagging sentences. The table gives two hours to each.
ANNOTATIONS = {"types": (4, 0), "tokens": (0, 4), "both": (4, 4)}
STAGES = range(1, MLG_STAGES + 1)
PARTS = ("ablation", "curves")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--only", choices=PARTS, help="leave out the other part")
    add("--models", nargs="+", metavar="CONFIG", help="only these configs' rows, as tagger-2-lp")
    add("--plot", type=Path, default=Path("metrics/pos.png"), help="the picture to write")
    add("--stages", type=int, nargs="+", choices=STAGES, default=STAGES, help="half hours to plot")
    add("--raw-tokens", type=int, default=MLG_RAW_TOKENS, help="how much raw text to train on")
    add("--epochs", type=int, default=EPOCHS, help="how long spaCy's tagger trains")


def main(args: Namespace) -> None:
    verify("mlg", args.data)
    if args.only != "ablation":
        require_matplotlib()
    runs = Runs(args)
    if args.only != "curves":
        print(table(list(ablation(runs))), end="\n\n", flush=True)
    if args.only != "ablation":
        curves = learning_curves(runs, sorted(set(args.stages)))
        print(table(by_hour(curves)))
        plot(curves, f"Malagasy, {args.split} set", args.plot)
        print(f"\nWrote the plot to {args.plot}")


class Runs:
    """Trains on so many half hours of words and of sentences. The two parts share some runs."""

    def __init__(self, args: Namespace) -> None:
        self.args = args
        self.default, self.spacy = cache(self._default), cache(self._spacy)

    def published(self, config: Path, words: int, sentences: int, extra: str = "") -> Result:
        task = self._task(config.stem, words, sentences)
        if extra:
            setattr(task, extra, self.args.data / "malagasy" / EXTRAS[extra])
        return run(task, config=config)

    def _default(self, words: int, sentences: int) -> Result:
        return run(self._task("the default", words, sentences), config=DEFAULT)

    def _spacy(self, sentences: int) -> Result:
        return run_spacy(self._task("spaCy", 0, sentences), epochs=self.args.epochs)

    def _task(self, model: str, words: int, sentences: int) -> Task:
        args = self.args
        task = malagasy_task(
            args.data, args.split, words=words, sentences=sentences, raw_tokens=args.raw_tokens
        )
        logger.info(f"Training {model} on {task.name}")
        return task


def ablation(runs: Runs) -> Iterator[dict[str, str]]:
    if not (configs := sorted(PAPERS.glob(COLUMNS))):
        raise InputError(PAPERS, None, f"there is no {COLUMNS} here; restore the published configs")
    if chosen := runs.args.models:
        if unknown := sorted(set(chosen) - {config.stem for config in configs}):
            names = ", ".join(config.stem for config in configs)
            raise WeakCCGError(f"--models has no '{unknown[0]}'; use {names}.")
        configs = [config for config in configs if config.stem in chosen]
    for annotation, (words, sentences) in ANNOTATIONS.items():
        for config in configs:
            # Column 0 is supervised, so a word list alone teaches it nothing.
            if sentences or not config.match("tagger-0-*"):
                yield _row(annotation, config.stem, runs.published(config, words, sentences))
        if chosen:
            continue
        for extra in EXTRAS:
            result = runs.published(configs[-1], words, sentences, extra)
            yield _row(annotation, f"{configs[-1].stem} + {extra}", result)
        yield _row(annotation, "default", runs.default(words, sentences))
        if not words:
            yield _row(annotation, "spaCy", runs.spacy(sentences))


def learning_curves(runs: Runs, stages: list[int]) -> Curves:
    results = {
        "Word list": {n: runs.default(n, 0) for n in stages},
        "Sentences": {n: runs.default(0, n) for n in stages},
        "Half and half": {n: runs.default(n // 2, n // 2) for n in stages if n % 2 == 0},
        "spaCy on the sentences": {n: runs.spacy(n) for n in stages},
    }
    return {
        label: {stage / 2: result.scores["tag_acc"] for stage, result in points.items()}
        for label, points in results.items()
        if points
    }


def by_hour(curves: Curves) -> list[dict[str, str]]:
    return [
        {"Hours": f"{hours:g}"} | {label: percent(curves[label].get(hours)) for label in curves}
        for hours in sorted({hours for points in curves.values() for hours in points})
    ]


def _row(annotation: str, model: str, result: Result) -> dict[str, str]:
    return {
        "Annotation": annotation,
        "Model": model,
        "All": percent(result.scores["tag_acc"]),
        "Listed": percent(result.scores.get("tag_listed_acc")),
        "Unlisted": percent(result.scores.get("tag_unlisted_acc")),
        "Seconds": f"{result.seconds:.1f}",
        "Peak MB": f"{result.megabytes:.0f}",
    }
