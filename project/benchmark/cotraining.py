"""Ramanujam's co-training on the PMB, from a few tagged sentences and no dictionary."""

import random
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from thinc.api import Config

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.progress import logger
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.training.inputs import SUPERTAGGER

from ..assets import verify
from ..markdown import table
from ..tasks import Task
from .pmb import measure, pmb_task, summary, two_layers
from .supertag import PMB, published

#: Those after the first differ in their teacher alone.
MODELS = ("memm", "factorial-b", "factorial-cotraining", "factorial-bootstrapped")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--tasks", nargs="+", choices=PMB, default=PMB, help="which rows to run")
    add("--models", nargs="+", choices=MODELS, default=MODELS, help="which to train")
    add("--tagged", type=int, nargs="+", default=[25, 50, 100], help="how many gold sentences")
    add("--seeds", type=int, default=3, help="how many draws of those sentences to train on")


def main(args: Namespace) -> None:
    if min(args.seeds, *args.tagged) < 1:
        raise WeakCCGError("--seeds and --tagged must be at least 1.")
    for name in args.tasks:
        verify(name, args.data)
    with TemporaryDirectory() as folder:
        configs = published() | {"memm": _supervised(Path(folder, "memm.cfg"))}
        for name in args.tasks:
            task, rows = pmb_task(name, args.data, args.split), []
            pool = two_layers(name, args.data, "train")[::2]
            for size in args.tagged:
                draws = [from_sentences(task, pool, size, seed) for seed in range(args.seeds)]
                for model in args.models:
                    logger.info(f"Training {model} on {size} sentences of {name}")
                    runs = [measure(draw, configs[model], n) for n, draw in enumerate(draws)]
                    rows.append({"Task": name, "Tagged": str(size), "Model": model} | summary(runs))
            print(table(rows), end="\n\n", flush=True)


def from_sentences(task: Task, pool: list[Sentence], size: int, seed: int) -> Task:
    """So many of the `pool` in place of the dictionaries. A larger draw holds the smaller ones."""
    if size > len(pool):
        raise WeakCCGError(f"{task.name} has {len(pool):,} sentences to draw; lower --tagged.")
    tagged = random.Random(seed).sample(pool, len(pool))[:size]
    return replace(task, ccg_dict=None, second_dict=None, tagged=tagged)


def _supervised(path: Path) -> Path:
    """Write the config of model B's last stage, learning from the tagged sentences alone."""
    config = Config().from_disk(published()["factorial-b"])
    block = config["components"][SUPERTAGGER]
    block["learner"], block["last_stage"]["raw_weight"] = None, 0.0
    config.to_disk(path)
    return path
