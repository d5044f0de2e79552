"""Supertagging on the PMB: each published learner and the default, without the parser."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from spacy_weakccg.core.progress import logger
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.training.inputs import SUPERTAGGER

from ..assets import verify
from ..markdown import percent, table
from ..tasks import TASKS, load_task
from .pos import PAPERS
from .runner import Result, run

PMB = [name for name in TASKS if name.startswith("pmb-")]
ACCURACIES = {
    "All": "supertag_acc",
    "Listed": "supertag_listed_acc",
    "Unlisted": "supertag_unlisted_acc",
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--tasks", nargs="+", choices=PMB, default=PMB)
    add("--models", nargs="+", choices=[*published(), "default"], help="by default, all")
    add("--seeds", type=int, default=3, help="how many times to train each model")
    add("--sentences", type=int, help="how much raw text to train on; by default, all")


def published() -> dict[str, Path]:
    configs = sorted(PAPERS.glob("supertagger-*.cfg"))
    return {path.stem.removeprefix("supertagger-"): path for path in configs}


def main(args: Namespace) -> None:
    if args.seeds < 1 or (args.sentences is not None and args.sentences < 1):
        raise WeakCCGError("--seeds and --sentences must be at least 1.")
    for name in args.tasks:
        verify(name, args.data)
    with TemporaryDirectory() as folder:
        # The default with no parser after it, so that the time is the supertagger's alone.
        default = Path(folder, "default.cfg")
        default.write_text(f'[nlp]\npipeline = ["{SUPERTAGGER}"]\n')
        configs = published() | {"default": default}
        for name in args.tasks:
            task = load_task(name, args.data, args.split)
            task = replace(task, raw=task.raw[: args.sentences])
            rows = []
            for model in args.models or configs:
                logger.info(f"Training {model} on {name}")
                results = [run(task, config=configs[model], seed=n) for n in range(args.seeds)]
                rows.append({"Task": name, "Model": model, **summary(results)})
            print(table(rows), end="\n\n", flush=True)


def summary(results: list[Result]) -> dict[str, str]:
    """The means over the seeds, and how far the best seed's accuracy is above the worst's."""
    row = {
        heading: percent(fmean(result.scores[name] for result in results))
        for heading, name in ACCURACIES.items()
        if name in results[0].scores
    }
    overall = [result.scores["supertag_acc"] for result in results]
    return row | {
        "Spread": percent(max(overall) - min(overall) if len(results) > 1 else None),
        "Seconds": f"{fmean(result.seconds for result in results):.1f}",
    }
