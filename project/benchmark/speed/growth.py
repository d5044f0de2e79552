"""How time and memory grow with the text, in training and in parsing."""

import random
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from spacy_weakccg.cli import app

from ...tasks import load_task
from ..runner import in_child, peak_megabytes, run
from .measure import Row, save_induced


def more_text(data: Path, split: str) -> list[Row]:
    """All three components on Malagasy, with a tenth of the text and with all of it."""
    task = load_task("mlg-mapped", data, split)
    run(replace(task, raw=task.raw[:100]))  # so that neither run compiles
    small, large = run(replace(task, raw=task.raw[::10])), run(task)
    work = "Training on 500,000 tokens"
    return [
        Row(work, "50,000", "s", large.seconds, small.seconds),
        Row(work, "50,000", "peak MB", large.megabytes, small.megabytes),
    ]


def longer_stream(data: Path, split: str) -> list[Row]:
    """The longer stream repeats the shorter's sentences, so spaCy's vocabulary does not grow."""
    lines = [" ".join(sentence.words) + "\n" for sentence in load_task("ud-en", data, split).gold]
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        model = save_induced(folder, data, split)
        sizes = []
        for count in (10_000, 100_000):
            (folder / "in.txt").write_text(
                "".join(random.Random(0).choices(lines, k=count)), "utf-8"
            )
            sizes.append(in_child(_parse, model, folder / "in.txt", folder / f"{count}.conllu"))
    return [Row("Parsing 100,000 sentences", "10,000", "peak MB", sizes[1], sizes[0])]


def _parse(model: Path, text: Path, output: Path) -> float:
    app(
        ["parse", str(model), str(text), "--tokenized", "--output", str(output)],
        standalone_mode=False,
    )
    return peak_megabytes()
