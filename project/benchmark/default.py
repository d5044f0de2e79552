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
    parser.add_argument("--encoder", help="a pretrained encoder's name or folder, to learn from")


def main(args: Namespace) -> None:
    for name in args.tasks:
        verify(name, args.data)
    tasks = (load_task(name, args.data, args.split) for name in args.tasks)
    print(table([row(task, args.encoder) for task in tasks]))


def row(task: Task, encoder: str | None = None) -> dict[str, str]:
    alone = run(task, parser=False, encoder=encoder).scores if task.ccg_dict else {}
    result = run(task, encoder=encoder)
    return {
        "Task": task.name,
        **cells(result.scores),
        "Supertagger alone": percent(alone.get("supertag_acc")),
        "Seconds": f"{result.seconds:.1f}",
        "Peak MB": f"{result.megabytes:.0f}",
    }
