"""Correcting sentences in each order of `suggest --sentences`: LAS for the same number of words.

The treebank's trees for the picked sentences stand in for corrections.
"""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from spacy.language import Language

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.progress import logger
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.source import Source
from spacy_weakccg.workflow.picking import ORDERS, pick_sentences

from ..assets import verify
from ..evaluate import evaluate
from ..markdown import percent, table
from ..tasks import TREEBANKS, ud_sentences, ud_task, write_task
from ..train import train


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--languages", nargs="+", choices=TREEBANKS, default=["cy", "wo", "ug"])
    add("--orders", nargs="+", choices=ORDERS, default=list(ORDERS), help="which to compare")
    add("--words", type=int, default=600, help="how many words are corrected")
    add("--sentences", type=int, default=400, help="how much raw text to train on and pick from")
    add("--seeds", type=int, default=2, help="how many random orders to try")


def main(args: Namespace) -> None:
    if min(args.words, args.sentences, args.seeds) < 1:
        raise WeakCCGError("--words, --sentences and --seeds must be at least 1.")
    for language in args.languages:
        verify(f"ud-{language}", args.data)
    results = {language: measure(language, args) for language in args.languages}
    rows = []
    for order in results[args.languages[0]]:
        found = {language: result[order][0] for language, result in results.items()}
        cells = {
            name: percent(las) for name, las in (found | {"Mean": fmean(found.values())}).items()
        }
        trees = fmean(result[order][1] for result in results.values())
        rows.append({"Order": order, **cells, "Trees": f"{trees:.0f}"})
    print(table(rows))


def measure(language: str, args: Namespace) -> dict[str, tuple[float, int]]:
    """CoNLL LAS and the number of trees, by order. The treebank stands in for the corrections."""
    answers = ud_sentences(language, args.data, args.split)[0][: args.sentences]
    task = ud_task(f"ud-{language}", args.data, args.split, language=language, trees=0)
    with TemporaryDirectory() as name:
        folder = Path(name)

        def fit(trees: list[Sentence]) -> tuple[Language, float]:
            write_task(replace(task, raw=task.raw[: args.sentences], trees=trees), folder)
            nlp = train(folder, seed=0)
            return nlp, evaluate(nlp, task.gold)["conll_las"]

        first, las = fit([])
        results = {"no trees": (las, 0)}
        for order in args.orders:
            for seed in range(args.seeds if order == "random" else 1):
                blocks = pick_sentences(
                    first,
                    (Source(folder / "raw.txt", tokenized=True),),
                    [],
                    args.words,
                    order,
                    seed=seed,
                )
                # A sentence's ID is its line's number.
                trees = within([answers[int(block.id or 0) - 1] for block in blocks], args.words)
                label = f"{order}, seed {seed}" if order == "random" else order
                results[label] = fit(trees)[1], len(trees)
                logger.info(f"CoNLL LAS in {language}, {label}: {percent(results[label][0])}")
    return results


def within(sentences: list[Sentence], words: int) -> list[Sentence]:
    """The first sentences, as many as come nearest to so many words."""
    totals = [0, *accumulate(len(sentence.words) for sentence in sentences)]
    return sentences[: min(range(len(totals)), key=lambda n: abs(totals[n] - words))]
