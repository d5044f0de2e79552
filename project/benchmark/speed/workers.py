"""The `parse` command on two cores, and what the machine allows any program on two."""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from ...tasks import load_task
from .measure import Row, save_induced
from .prediction import prose_of

_WORDS = 500_000
_ROUNDS = 2
#: The steps of the plain loop, which the processes share.
_STEPS = 100_000_000


def two_workers(data: Path, split: str) -> list[Row]:
    """By the wall clock, from the start of the command to its end."""
    gold = load_task("ud-en", data, split).gold
    repeats = -(-_WORDS // sum(len(sentence.words) for sentence in gold))
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (text := folder / "in.txt").write_text(prose_of(gold) * repeats, "utf-8")
        parse = ["-m", "spacy", "weakccg", "parse", str(save_induced(folder, data, split))]
        parse += [str(text), "--output", str(folder / "out.conllu"), "--workers"]
        parses: dict[int, list[float]] = {1: [], 2: []}
        loops: dict[int, list[float]] = {1: [], 2: []}
        for count in (1, 2) * _ROUNDS:  # in turn, as the machine drifts
            parses[count].append(_seconds([*parse, str(count)], 1))
            loops[count].append(_seconds(["-c", f"for _ in range({_STEPS // count}): pass"], count))
    return [
        Row(
            f"Parsing {_WORDS:,} words, two workers",
            "one",
            "s",
            min(parses[2]),
            min(parses[1]),
            True,
        ),
        Row("A plain loop, two processes", "one", "s", min(loops[2]), min(loops[1]), True),
    ]


def _seconds(arguments: list[str], copies: int) -> float:
    start = time.perf_counter()
    for process in [subprocess.Popen([sys.executable, *arguments]) for _ in range(copies)]:
        if process.wait():
            raise subprocess.CalledProcessError(process.returncode, process.args)
    return time.perf_counter() - start
