"""The whole job, by `train`, `parse` and udeval: from a published dictionary, or glossed text."""

import json
import os
import shlex
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory
from urllib.parse import quote

from spacy_weakccg.core.progress import logger
from spacy_weakccg.errors import WeakCCGError

from ..assets import verify_folder
from ..field_tasks import FIELD, INTERLINEAR, Given, sources, write_field_task
from ..markdown import table

GROUPS = {"field": list(FIELD), "interlinear": list(INTERLINEAR)}
METRICS = ("Words", "UPOS", "Lemmas", "UFeats", "UAS", "LAS", "MLAS", "BLEX")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    names = [*GROUPS, *FIELD, *INTERLINEAR]
    add("--tasks", nargs="+", choices=names, default=["field"], help="languages, or their groups")
    add("--trees", type=int, default=0, help="how many trees to give")
    add("--hints", type=int, default=0, help="how many of the commonest words to give hints for")
    add("--wrong", type=float, default=0.0, help="the share of the hints to make wrong")
    add("--no-dictionary", action="store_true")
    add_run_arguments(parser)


def add_run_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--runs", type=Path, help="a folder that keeps each result, so that none is run twice")
    add("--train", default="", help="further options of train, as in --train='--seed 1'")
    add("--keep", type=Path, help="a folder in which to leave each task's files, model and output")


def main(args: Namespace) -> None:
    languages = dict.fromkeys(name for asked in args.tasks for name in GROUPS.get(asked, [asked]))
    given = Given(not args.no_dictionary, args.trees, args.hints, args.wrong)
    results = {language: measure(language, given, args) for language in languages}
    for group, names in GROUPS.items():
        if results.keys() >= set(names):
            found = [results[name] for name in names]
            results[f"{group}, mean"] = {key: fmean(own[key] for own in found) for key in found[0]}
    rows = (
        {"Task": name} | {k: f"{v:.1f}" for k, v in own.items()} for name, own in results.items()
    )
    print(table(list(rows)))


def measure(language: str, given: Given, args: Namespace) -> dict[str, float]:
    name = f"{language}-hints{given.hints}-trees{given.trees}"
    name += f"-wrong{given.wrong}" * bool(given.wrong) + "-unlisted" * (not given.dictionary)
    name += f"-{quote(args.train, safe='')}" * bool(args.train)
    return cached(args, name, partial(_run, language, given, args))


def cached(args: Namespace, name: str, run: Callable[[], dict[str, float]]) -> dict[str, float]:
    if not getattr(args, "runs", None):
        return run()
    if not (file := args.runs / f"{args.split}-{name}.json").exists():
        result = run()
        args.runs.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(result), encoding="utf-8")
    return json.loads(file.read_text(encoding="utf-8"))


def _run(language: str, given: Given, args: Namespace) -> dict[str, float]:
    logger.info(f"Running {language}")
    for path in sources(language):
        verify_folder(path, args.data)
    with TemporaryDirectory() as scratch:
        (folder := Path(args.keep or scratch, language)).mkdir(parents=True, exist_ok=True)
        options = write_field_task(language, given, args.data, args.split, folder)
        options += ["--lang", "xx", *shlex.split(args.train)]
        model, output = str(folder / "model"), folder / "output.conllu"
        cost = run_command(folder / "train.log", "train", model, *options)
        [text] = folder.glob("input.*")
        output.unlink(missing_ok=True)
        run_command(folder / "parse.log", "parse", model, str(text), "--output", str(output))
        return udeval(folder / "gold.conllu", output) | cost


def udeval(gold: Path, found: Path) -> dict[str, float]:
    """F1 scores in percent; and the same over the single features of the aligned words."""
    from udtools.udeval import evaluate, load_conllu_file

    right, ours = load_conllu_file(gold), load_conllu_file(found)
    scores = evaluate(right, ours)
    wanted, given = (
        {
            (word.span.start, word.span.end, word.columns[1].lower(), feature)
            for word in corpus.words
            for feature in filter(None, word.columns[5].split("|"))
        }
        for corpus in (right, ours)
    )
    features = 2 * len(wanted & given) / max(len(wanted) + len(given), 1)
    return {name: 100 * scores[name].f1 for name in METRICS} | {"Feature F1": 100 * features}


def run_command(log: Path, *arguments: str) -> dict[str, float]:
    """What it cost, where the system tells."""
    with log.open("wb") as file:
        command = [sys.executable, "-m", "spacy", "weakccg", *arguments]
        process, cost = subprocess.Popen(command, stdout=file, stderr=file), {}
        if sys.platform == "linux":
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            cost = {"CPU s": usage.ru_utime + usage.ru_stime, "Peak MB": usage.ru_maxrss / 1024}
    if process.wait():
        raise WeakCCGError(f"{arguments[0]} failed:\n{log.read_text(encoding='utf-8')}")
    return cost
