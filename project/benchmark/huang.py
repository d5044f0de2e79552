"""Huang, Zhang and Tan's table 2 on the UD treebanks: UAS with gold tags, on short sentences."""

import time
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import cast

from spacy.language import Language

from spacy_weakccg.core.progress import logger
from spacy_weakccg.documents.corpus import annotated_doc
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.pipeline.parser import WeakParser
from spacy_weakccg.sentence import Sentence
from spacy_weakccg.training.inputs import PARSER
from spacy_weakccg.workflow.config import blank_pipeline

from ..assets import verify
from ..markdown import percent, table
from ..tasks import TREEBANKS, ud_sentences
from .pos import PAPERS

TASKS = [f"ud-{code}" for code in TREEBANKS]
MODELS = ("1-em", "2-em-boundaries", "3-pitman-yor", "4-pitman-yor-boundaries")
LENGTHS = (10, 20)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--tasks", nargs="+", choices=TASKS, default=TASKS)
    add("--models", nargs="+", choices=list(configs()), default=MODELS)
    add("--sentences", type=int, help="how much text to take short sentences from; by default, all")
    add("--seed", type=int, default=0)


def configs() -> dict[str, Path]:
    paths = sorted(PAPERS.glob("induction-*.cfg"))
    return {path.stem.removeprefix("induction-"): path for path in paths}


def main(args: Namespace) -> None:
    if args.sentences is not None and args.sentences < 1:
        raise WeakCCGError("--sentences must be at least 1.")
    for name in args.tasks:
        verify(name, args.data)
    rows = []
    for name in args.tasks:
        train, gold = ud_sentences(name.removeprefix("ud-"), args.data, args.split)
        for model in args.models:
            logger.info(f"Training {model} on {name}")
            cells = measure(configs()[model], train[: args.sentences], gold, args.seed)
            rows.append({"Task": name, "Model": model, **cells})
    print(table(rows))


def measure(
    config: Path, train: Sequence[Sentence], gold: Sequence[Sentence], seed: int
) -> dict[str, str]:
    nlp, start = blank_pipeline([PARSER], "xx", config), time.perf_counter()
    cast(WeakParser, nlp.get_pipe(PARSER)).fit(map(_tags_only, train), seed=seed)
    seconds = time.perf_counter() - start
    scores = {f"UAS, up to {n} words": percent(attachment(nlp, gold, n)) for n in LENGTHS}
    return {**scores, "Seconds": f"{seconds:.1f}"}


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
