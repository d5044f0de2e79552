"""CoNLL LAS against the number of trees, for the product, UDPipe 1 and spaCy."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from pathlib import Path
from statistics import fmean

import srsly

from spacy_weakccg.core.progress import logger

from ..assets import verify
from ..markdown import percent, table
from ..tasks import TREEBANKS, ud_task
from .curves import plot, require_matplotlib
from .peer import run_spacy
from .runner import Result, run
from .udpipe import run_udpipe

SYSTEMS = {"ours": "spacy-weakccg", "udpipe": "UDPipe 1", "spacy": "spaCy"}
SCORES = {"UPOS": "tag_acc", "UAS": "dep_uas", "CoNLL LAS": "conll_las"}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--languages", nargs="+", choices=TREEBANKS, default=list(TREEBANKS))
    add("--systems", nargs="+", choices=SYSTEMS, default=list(SYSTEMS), help="which to compare")
    add("--trees", nargs="+", type=int, default=[0, 10, 30, 100, 300, 1000])
    add("--sentences", type=int, help="how much raw text to train on; by default, all")
    add("--plot", type=Path, default=Path("metrics/trees.png"), help="the picture to write")
    add("--runs", type=Path, help="a folder that keeps each run's scores, so that it is made once")


def main(args: Namespace) -> None:
    require_matplotlib()
    for language in args.languages:
        verify(f"ud-{language}", args.data)
    results = {
        system: {
            count: [_kept(system, language, count, args) for language in args.languages]
            for count in args.trees
            if count or system == "ours"  # the peers can learn from nothing but trees
        }
        for system in args.systems
    }

    def means(system: str, score: str) -> dict[int, float]:
        return {n: fmean(r.scores[score] for r in runs) for n, runs in results[system].items()}

    rows = [
        {"Measure": measure, "System": SYSTEMS[system]}
        | {f"{count:,}": percent(means(system, score).get(count)) for count in args.trees}
        for measure, score in SCORES.items()
        for system in results
    ]
    print(table(rows))
    curves = {
        SYSTEMS[system]: {args.trees.index(n): las for n, las in means(system, "conll_las").items()}
        for system in results
    }
    title = f"Parsing by the number of trees: {', '.join(args.languages)}"
    ticks = [f"{count:,}" for count in args.trees]
    plot(curves, title, args.plot, axes_labels=("Trees", "CoNLL LAS (%)"), ticks=ticks)


def _kept(system: str, language: str, count: int, args: Namespace) -> Result:
    file = args.runs and args.runs / f"{system}-{language}-{count}-{args.split}.json"
    if file and file.exists():
        return Result(**srsly.read_json(file))
    logger.info(f"Running {SYSTEMS[system]} on {language} with {count:,} trees")
    task = ud_task(f"ud-{language}", args.data, args.split, language=language, trees=count)
    if system == "ours":
        result = run(replace(task, raw=task.raw[: args.sentences]))
    else:
        result = run_udpipe(task) if system == "udpipe" else run_spacy(task, ["tagger", "parser"])
    if file:
        args.runs.mkdir(parents=True, exist_ok=True)
        srsly.write_json(file, asdict(result))
    return result
