"""Huang, Zhang and Tan's table 2 on the UD treebanks: UAS with gold tags, on short sentences."""

import time
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from typing import NamedTuple, cast

from spacy.language import Language
from thinc.api import Config

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.progress import logger
from spacy_weakccg.documents.corpus import annotated_doc
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.pipeline.parser import WeakParser
from spacy_weakccg.training.inputs import PARSER
from spacy_weakccg.workflow.config import blank_pipeline, read_config

from ..assets import verify
from ..markdown import percent, table
from ..tasks import TREEBANKS, ud_sentences
from .pos import PAPERS

TASKS = [f"ud-{code}" for code in TREEBANKS]
MODELS = ("1-em", "2-em-boundaries", "3-pitman-yor", "4-pitman-yor-boundaries")
LENGTHS = (10, 20)


class Run(NamedTuple):
    #: By the most words in a sentence; None if no sentence is so short.
    uas: dict[int, float | None]
    seconds: float


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--tasks", nargs="+", choices=TASKS, default=TASKS, help="which rows to run")
    add("--models", nargs="+", choices=list(configs()), default=MODELS, help="which to train")
    add("--sentences", type=int, help="how much text to take short sentences from; by default, all")
    add("--seed", type=int, default=0, help="the first seed")
    add("--seeds", type=int, default=1, help="how many times to train each model")
    add("--settings", nargs="+", default=[""], help="of the estimator, a row each: a=1,b=2 a=3")


def configs() -> dict[str, Path]:
    paths = sorted(PAPERS.glob("induction-*.cfg"))
    return {path.stem.removeprefix("induction-"): path for path in paths}


def main(args: Namespace) -> None:
    if args.seeds < 1 or (args.sentences is not None and args.sentences < 1):
        raise WeakCCGError("--sentences and --seeds must be at least 1.")
    for name in args.tasks:
        verify(name, args.data)
    rows, seeds = [], range(args.seed, args.seed + args.seeds)
    for name in args.tasks:
        train, gold = ud_sentences(name.removeprefix("ud-"), args.data, args.split)
        for model, settings in product(args.models, args.settings):
            logger.info(f"Training {model} on {name}")
            config = with_estimator(configs()[model], settings)
            runs = [measure(config, train[: args.sentences], gold, seed) for seed in seeds]
            rows.append({"Task": name, "Model": model, "Settings": settings, **summary(runs)})
    print(table(rows))


def with_estimator(path: Path, settings: str) -> Config:
    """The config with some of its estimator's numbers changed, as in `sweeps=100,scale=10`."""
    config = read_config(path)
    estimator = config["components"][PARSER]["induction"]["estimator"]
    for setting in filter(None, settings.split(",")):
        name, _, value = setting.partition("=")
        try:
            estimator[name] = type(estimator[name])(value)
        except (KeyError, ValueError):
            names = ", ".join(name for name in estimator if not name.startswith("@"))
            raise WeakCCGError(
                f"'{setting}' is not NAME=NUMBER for a setting of {path.name}, which has {names}."
            ) from None
    return config


def measure(config: Config, train: Sequence[Sentence], gold: Sequence[Sentence], seed: int) -> Run:
    with TemporaryDirectory() as folder:
        config.to_disk(path := Path(folder, "config.cfg"))
        nlp = blank_pipeline([PARSER], "xx", path)
    start = time.perf_counter()
    cast(WeakParser, nlp.get_pipe(PARSER)).fit(map(_tags_only, train), seed=seed)
    seconds = time.perf_counter() - start
    return Run({length: attachment(nlp, gold, length) for length in LENGTHS}, seconds)


def summary(runs: Sequence[Run]) -> dict[str, str]:
    """Means over the seeds. A spread is the best seed's UAS less the worst's."""
    cells = {}
    for length in LENGTHS:
        scores = [score for run in runs if (score := run.uas[length]) is not None]
        cells[f"UAS, up to {length} words"] = percent(fmean(scores) if scores else None)
        cells[f"Spread, {length}"] = percent(max(scores) - min(scores) if scores[1:] else None)
    return {**cells, "Seconds": f"{fmean(run.seconds for run in runs):.1f}"}


def attachment(nlp: Language, gold: Sequence[Sentence], length: int) -> float | None:
    """UAS on the sentences of up to `length` words. Punctuation counts for neither."""
    short = [s for s in gold if sum(tag != "PUNCT" for tag in s.tags or ()) <= length]
    docs = nlp.pipe(annotated_doc(_tags_only(sentence), nlp.vocab) for sentence in short)
    correct = [
        token.head.i == head
        for sentence, doc in zip(short, docs)
        for token, head in zip(doc, sentence.heads or ())
        if token.pos_ != "PUNCT"
    ]
    return sum(correct) / len(correct) if correct else None


def _tags_only(sentence: Sentence) -> Sentence:
    return Sentence(sentence.words, tags=sentence.tags)
