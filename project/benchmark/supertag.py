"""Supertagging on the PMB: each published learner and the default, without the parser.

A model is a config's name after `supertagger-`. Figures are means over the seeds, and a spread is
the best seed's accuracy less the worst's.
"""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy_weakccg.core.progress import logger
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.training.inputs import SUPERTAGGER

from ..assets import verify
from ..markdown import table
from ..tasks import TASKS
from .pmb import measure, pmb_task, summary, with_one_stop
from .pos import PAPERS

PMB = [name for name in TASKS if name.startswith("pmb-")]
#: These differ from another model only on its own text, or with tagged sentences.
ON_REQUEST = ("integer-program-recall", "factorial-cotraining", "factorial-bootstrapped")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--tasks", nargs="+", choices=PMB, default=PMB, help="which rows to run")
    add("--models", nargs="+", choices=[*published(), "default"], help="by default, most")
    add("--seeds", type=int, default=3, help="how many times to train each model")
    add("--sentences", type=int, help="how much raw text to train on; by default, all")
    add("--own-text", action="store_true", help="train on the words of the scored sentences")
    add("--one-stop", action="store_true", help="list the full stop with one category")
    add("--encoder", help="a pretrained encoder's name or folder, to learn from")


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
            task = pmb_task(name, args.data, args.split)
            raw = [sentence.words for sentence in task.gold] if args.own_text else task.raw
            task = replace(task, raw=raw[: args.sentences])
            if args.one_stop:
                task = with_one_stop(task, args.data)
            rows = []
            for model in args.models or [model for model in configs if model not in ON_REQUEST]:
                logger.info(f"Training {model} on {name}")
                results = [
                    measure(task, configs[model], n, args.encoder) for n in range(args.seeds)
                ]
                rows.append({"Task": name, "Model": model, **summary(results)})
            print(table(rows), end="\n\n", flush=True)
