"""What the plugin costs a new process."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy_weakccg.training.starter import starter_folder

from .measure import Row, fastest, save_models

_BLANK = "import spacy; spacy.blank('en')"
#: spaCy as it would be if the plugin were not installed: its entry points are not found.
_WITHOUT = (
    "import spacy, catalogue; found = catalogue.Registry._get_entry_points; "
    "catalogue.Registry._get_entry_points = lambda self: "
    "[point for point in found(self) if 'weakccg' not in point.value]; "
    "spacy.blank('en'); import sys; assert 'spacy_weakccg' not in sys.modules"
)


def start_up(data: Path, split: str) -> list[Row]:
    with TemporaryDirectory() as scratch:
        models = save_models(Path(scratch), data, split)
        scripts = {"blank": _BLANK, "without": _WITHOUT} | {
            name: f"import spacy; spacy.load({str(path)!r})('The dog chased a cat.')"
            for name, path in models.items()
        }
        seconds = dict.fromkeys(scripts, float("inf"))
        for _ in range(10):  # in turn, so that a busy moment falls on all alike
            for name, script in scripts.items():
                seconds[name] = min(seconds[name], _run(script))
    blank = seconds["blank"]
    return [
        *(
            Row(f"Load and parse, from {name}", "spacy.blank", "s", seconds[name], blank)
            for name in models
        ),
        Row("spacy.blank with the plugin", "without", "s", blank, seconds["without"]),
    ]


def compiling(data: Path, split: str) -> list[Row]:
    """`train` and then `parse` with no cache, less the same with the cache that they leave."""
    raw, words = (str(starter_folder() / name) for name in ("raw.txt", "pos-dict.tsv"))
    word_list, rows = ["--lang", "en", "--raw", raw, "--pos-dict", words], []
    for name, options in {"a POS word list": word_list, "the starter set": []}.items():
        with TemporaryDirectory() as scratch:
            cold, warm = (_train_and_parse(Path(scratch), run, options) for run in ("cold", "warm"))
        rows.append(Row(f"Compiling, from {name}", "a later run", "s", cold - warm, warm))
    return rows


def _train_and_parse(folder: Path, name: str, options: Sequence[str]) -> float:
    """The seconds that both take, with their cache in `folder`."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    model, start = str(folder / name), time.perf_counter()
    for arguments in (["train", model, *options], ["parse", model]):
        subprocess.run(
            [sys.executable, "-m", "spacy", "weakccg", *arguments],
            input=b"The dog chased a cat.",
            env=environment,
            capture_output=True,
            check=True,
        )
    return time.perf_counter() - start


def _run(script: str) -> float:
    command = [sys.executable, "-c", script]
    return fastest(lambda: subprocess.run(command, check=True), 1, time.perf_counter)
