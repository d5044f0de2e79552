"""Parsing on the PMB: Garrette's tables 4.2 to 4.5, the default, and the task of his own code.

The parts are `models` (tables 4.2 and 4.3), `brackets` (4.4), `kinds` (4.5) and `author` (1,000
English sentences, as his code had). The PMB has no trees, so a sentence's brackets are the spans
common to all derivations of its gold supertags. A bracketed sentence replaces its raw twin, and is
"set aside" if its brackets allow no parse in some stage of training.
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.progress import logger
from spacy_weakccg.errors import WeakCCGError

from ..assets import verify
from ..markdown import percent, table
from ..tasks import Task, bracketed_raw, load_task
from .brackets import KINDS, of_kind, with_brackets
from .pos import PAPERS
from .runner import Result, run
from .supertag import PMB

#: The last row of table 4.2 is the model of tables 4.4 and 4.5, and of the author's code.
MAIN_MODELS = ("3-emissions", "default")
#: The infinite model, and the same parser with the dictionary as it is given.
ON_REQUEST = {
    "infinite": PAPERS / "infinite.cfg",
    "parser-alone": Path(__file__).parent / "parser-alone.cfg",
}
SHARES = (20, 40, 60, 80, 100)
#: What Garrette's code was trained on, in the run that the manual reports.
AUTHOR_TASK, AUTHOR_SENTENCES = "pmb-en", 1000


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--tasks", nargs="+", choices=PMB, default=PMB, help="which rows to run")
    add("--only", choices=list(PARTS), help="leave out the other parts")
    add("--models", nargs="+", choices=[*configs(), *ON_REQUEST], help="for every part")
    add("--shares", type=int, nargs="+", default=SHARES, help="the percentages to bracket")
    add("--sentences", type=int, help="how much raw text to train on; by default, all")
    add("--seed", type=int, default=0, help="the first seed")
    add("--seeds", type=int, default=1, help="how many times to train each model")
    add("--in-process", action="store_true", help="run faster, and do not measure memory")


def configs() -> dict[str, Path | None]:
    paths = sorted(PAPERS.glob("parser-*.cfg"))
    return {**{path.stem.removeprefix("parser-"): path for path in paths}, "default": None}


def main(args: Namespace) -> None:
    if args.seeds < 1 or (args.sentences is not None and args.sentences < 1):
        raise WeakCCGError("--sentences and --seeds must be at least 1.")
    if not all(1 <= share <= 100 for share in args.shares):
        raise WeakCCGError("--shares are percentages, from 1 to 100.")
    if args.only == "author" and AUTHOR_TASK not in args.tasks:
        raise WeakCCGError(f"The author's code was run on {AUTHOR_TASK}; add it to --tasks.")
    for name in args.tasks:
        verify(name, args.data)
    for name in args.tasks:
        task = load_task(name, args.data, args.split)
        task = replace(task, raw=task.raw[: args.sentences])
        for part in [args.only] if args.only else PARTS:
            if rows := [{"Task": name, **row} for row in PARTS[part](task, args)]:
                print(table(rows), end="\n\n", flush=True)


def model_rows(task: Task, args: Namespace) -> Iterator[dict[str, str]]:
    for model in args.models or configs():
        yield {"Model": model, **_cells(_runs([task] * args.seeds, model, args), args)}


def bracket_rows(task: Task, args: Namespace) -> Iterator[dict[str, str]]:
    """No brackets; all those of some sentences (table 4.4a); some of every sentence's (4.4b)."""
    sentences = bracketed_raw(task.name, args.data)[: len(task.raw)]
    shares = [share / 100 for share in sorted(args.shares)]
    amounts = [(0.0, 0.0), *((share, 1.0) for share in shares), *((1.0, share) for share in shares)]
    seeds = range(args.seed, args.seed + args.seeds)
    for model in args.models or MAIN_MODELS:
        for of_sentences, of_brackets in dict.fromkeys(amounts):
            tasks = [with_brackets(task, sentences, of_sentences, of_brackets, s) for s in seeds]
            results = _runs(tasks, model, args)
            yield {
                "Model": model,
                "Sentences": f"{of_sentences:.0%}",
                "Brackets": f"{of_brackets:.0%}",
                "Bracketed": f"{fmean(len(each.brackets) for each in tasks):,.0f}",
                "Set aside": f"{fmean(result.set_aside for result in results):,.0f}",
                **_cells(results, args),
            }


def kind_rows(task: Task, args: Namespace) -> Iterator[dict[str, str]]:
    """Every sentence has its brackets of one category (table 4.5a), or of one level (4.5b)."""
    for kind in KINDS:
        sentences = of_kind(kind, task.name, args.data)[: len(task.raw)]
        annotated = with_brackets(task, sentences, 1, 1, args.seed)
        for model in args.models or MAIN_MODELS:
            results = _runs([annotated] * args.seeds, model, args)
            yield {
                "Model": model,
                "Kind": kind,
                "Brackets": f"{sum(len(sentence.brackets) for sentence in sentences):,}",
                "Set aside": f"{fmean(result.set_aside for result in results):,.0f}",
                **_cells(results, args),
            }


def author_rows(task: Task, args: Namespace) -> Iterator[dict[str, str]]:
    """Like for like with Garrette's code, which had less text and gave some sentences no tree."""
    if task.name != AUTHOR_TASK:
        return
    task = replace(task, raw=task.raw[:AUTHOR_SENTENCES])
    for model in args.models or MAIN_MODELS:
        results = _runs([task] * args.seeds, model, args)
        strict = percent(_mean(result.strict_uas for result in results))
        yield {"Model": model, "Fallbacks wrong": strict, **_cells(results, args)}
    for root, word in enumerate(["first", "second"]):
        yield {"Model": f"chain to the {word} word", "CCG UAS": percent(chain_uas(task.gold, root))}


PARTS = {"models": model_rows, "brackets": bracket_rows, "kinds": kind_rows, "author": author_rows}


def chain_uas(gold: Sequence[Sentence], root: int) -> float | None:
    """CCG UAS if every word hangs from its neighbour on the side of word number `root`, from 0."""
    right = []
    for sentence in gold:
        heads = {i: head for i, head in enumerate(sentence.ccg_heads or ()) if head is not None}
        words = list(heads)
        top = min(root, len(words) - 1)
        for at, word in enumerate(words):
            right.append(heads[word] == words[at + (at < top) - (at > top)])
    return _mean(right)


def _runs(tasks: Sequence[Task], model: str, args: Namespace) -> list[Result]:
    """There is a task for each seed."""
    results, config = [], (configs() | ON_REQUEST)[model]
    for seed, task in enumerate(tasks, args.seed):
        logger.info(f"Training {model} on {task.name}, {len(task.brackets):,} sentences bracketed")
        results.append(run(task, config=config, seed=seed, in_process=args.in_process))
    return results


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _cells(results: Sequence[Result], args: Namespace) -> dict[str, str]:
    """Means over the seeds. The spread is the best seed's CCG UAS less the worst's."""
    uas = [result.scores["ccg_uas"] for result in results if "ccg_uas" in result.scores]
    return {
        "CCG UAS": percent(_mean(uas)),
        "Spread": percent(max(uas) - min(uas) if len(uas) > 1 else None),
        "Supertags": percent(_mean(result.scores.get("supertag_acc") for result in results)),
        "Fallback": percent(_mean(result.scores.get("fallback") for result in results)),
        "Seconds": f"{fmean(result.seconds for result in results):.1f}",
        "Peak MB": "" if args.in_process else f"{max(r.megabytes for r in results):.0f}",
    }
