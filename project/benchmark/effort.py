"""LAS on `field` against a linguist's effort, for hints and for trees, beside UDPipe 1.

Each point is a run of the `field` suite, or is read from `--runs`, where that suite leaves its own.
UDPipe has the same trees and nothing else, and learns its tokenizer from them too.
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from spacy_weakccg.formats.corpus import read_sentences

from ..field_tasks import FIELD, Given, tree_words, write_field_task
from ..markdown import table
from . import field
from .curves import plot, require_matplotlib
from .udpipe import load_udpipe, require_udpipe, train_udpipe

HINTS, TREES, UDPIPE = "Dictionary and hints", "Dictionary and trees", "UDPipe 1, trees alone"
#: For each curve and amount, the minutes that it takes and the LAS.
Points = Mapping[str, Mapping[int, tuple[float, float]]]


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--tasks", nargs="+", choices=FIELD, default=list(FIELD), help="the languages to average")
    add("--hints", nargs="*", type=int, default=[30, 100], help="the numbers of hints")
    add("--trees", nargs="*", type=int, default=[10, 100], help="the numbers of trees")
    add("--row-minutes", type=float, default=0.6, help="the assumed minutes for a row of hints")
    add("--word-minutes", type=float, default=0.2, help="those for a word of a tree")
    add("--plot", type=Path, default=Path("docs/effort.png"), help="the picture to write")
    field.add_run_arguments(parser)


def main(args: Namespace) -> None:
    require_matplotlib()

    def ours(given: Given) -> float:
        return fmean(field.measure(language, given, args)["LAS"] for language in args.tasks)

    def peer(language: str, trees: int) -> float:
        run = partial(_udpipe, language, trees, args)
        return field.cached(args, f"{language}-udpipe-trees{trees}", run)["LAS"]

    points = {HINTS: {n: (n * args.row_minutes, ours(Given(hints=n))) for n in [0, *args.hints]}}
    points |= {TREES: {0: points[HINTS][0]}, UDPIPE: {}}
    for n in args.trees:
        words = fmean(tree_words(language, n, args.data, args.split) for language in args.tasks)
        minutes = words * args.word_minutes
        points[TREES][n] = minutes, ours(Given(trees=n))
        points[UDPIPE][n] = minutes, fmean(peer(language, n) for language in args.tasks)
    rows = [
        {"Given": name, "Amount": str(n), "Minutes": f"{minutes:.0f}", "LAS": f"{las:.1f}"}
        for name, own in points.items()
        for n, (minutes, las) in own.items()
    ]
    print(table(rows))
    draw(points, args.row_minutes, args.word_minutes, args.plot)


def draw(points: Points, row_minutes: float, word_minutes: float, path: Path) -> None:
    curves = {
        name: {minutes / 60: las / 100 for minutes, las in own.values()}
        for name, own in points.items()
    }
    notes = {
        (minutes / 60, las / 100): f"{n} {'hints' if name == HINTS else 'trees'}"
        for name, own in points.items()
        for n, (minutes, las) in own.items()
        if n
    }
    effort = (
        f"Hours of work, assuming {row_minutes:g} minutes a hint and {word_minutes:g} a word of a "
        "tree"
    )
    plot(curves, "Trees from raw prose", path, (effort, "LAS (%)"), notes=notes)


def _udpipe(language: str, trees: int, args: Namespace) -> dict[str, float]:
    require_udpipe()
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_field_task(language, Given(False, trees), args.data, args.split, folder)
        model, output = folder / "model.udpipe", folder / "output.conllu"
        train_udpipe(list(read_sentences(folder / "trees.conllu")), model, tokenizer="")
        text = (folder / "input.txt").read_text(encoding="utf-8")
        output.write_text(load_udpipe(model, "tokenize")(text), encoding="utf-8")
        return field.udeval(folder / "gold.conllu", output)
