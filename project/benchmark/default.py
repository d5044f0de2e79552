"""The default config's accuracy, training time and memory."""

from argparse import ArgumentParser, Namespace

from ..assets import verify
from ..evaluate import cells
from ..markdown import percent, table
from ..tasks import TASKS, Task, load_task
from .prose import GROUPS
from .runner import run

#: The others have the `prose` suite.
OWN_TASKS = [name for name in TASKS if not any(name in group for group in GROUPS.values())]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--tasks",
        nargs="+",
        choices=OWN_TASKS,
        default=["mlg", "pmb-en"],
        metavar="TASK",
        help=f"any of {', '.join(OWN_TASKS)}; by default mlg and pmb-en",
    )


def main(args: Namespace) -> None:
    for name in args.tasks:
        verify(name, args.data)
    print(table([row(load_task(name, args.data, args.split)) for name in args.tasks]))


def row(task: Task) -> dict[str, str]:
    alone = run(task, parser=False).scores if task.ccg_dict else {}
    result = run(task)
    return {
        "Task": task.name,
        **cells(result.scores),
        "Supertagger alone": percent(alone.get("supertag_acc")),
        "Seconds": f"{result.seconds:.1f}",
        "Peak MB": f"{result.megabytes:.0f}",
    }
