"""Write a task's dictionaries, raw text and evaluation sentences to a folder."""

import shutil
from argparse import ArgumentParser
from pathlib import Path

from spacy_weakccg.cli.app import reporting
from spacy_weakccg.training.starter import starter_folder

from .assets import verify
from .tasks import SPLITS, load_task, write_task

STARTER = "starter"


def prepare(task: str, output: Path, data: Path, split: str) -> None:
    if task == STARTER:
        shutil.copytree(starter_folder(), output, dirs_exist_ok=True, copy_function=shutil.copyfile)
    else:
        verify(task, data)
        write_task(load_task(task, data, split), output)
    (output / "lang.txt").write_text("en\n" if task == STARTER else "xx\n")
    print(f"Wrote {task} to {output}")


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("task", help=f"{STARTER}, or a benchmark task")
    parser.add_argument("output", type=Path)
    parser.add_argument("--data", type=Path, default=Path("assets"), help="the folder of corpora")
    parser.add_argument("--split", choices=SPLITS, default="dev")
    with reporting():
        prepare(**vars(parser.parse_args()))
