"""What the plugin costs a new process."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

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


def _run(script: str) -> float:
    command = [sys.executable, "-c", script]
    return fastest(lambda: subprocess.run(command, check=True), 1, time.perf_counter)
