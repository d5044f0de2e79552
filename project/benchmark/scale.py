"""The cost of training at CCGbank's scale, on a generated corpus."""

from argparse import ArgumentParser, Namespace

from ..evaluate import cells
from ..generated import generated_task
from ..markdown import percent, table
from .runner import run


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--raw-tokens", type=int, default=150_000, help="how much text to make")


def main(args: Namespace) -> None:
    task = generated_task(args.raw_tokens)
    entries = task.ccg_dict or {}
    tokens = [word for sentence in task.raw for word in sentence]
    result = run(task)
    row = {
        "Categories": f"{len(set().union(*entries.values())):,}",
        "Listed words": f"{len(entries):,}",
        "Raw tokens": f"{len(tokens):,}",
        "Unlisted": percent(sum(word not in entries for word in tokens) / len(tokens)),
        **cells(result.scores),
        "Seconds": f"{result.seconds:.0f}",
        "Peak MB": f"{result.megabytes:.0f}",
    }
    print(table([row]))
