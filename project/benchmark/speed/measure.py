"""A row of the table, and the clock."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import spacy

from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.workflow.train import train_pipeline

from ...tasks import load_task


class Row(NamedTuple):
    work: str
    against: str
    unit: str
    ours: float
    theirs: float
    #: Whether the ratio is theirs over ours, as it is for "times faster".
    inverted: bool = False
    megabytes: tuple[float, float] | None = None

    def cells(self) -> dict[str, str]:
        ratio = self.theirs / self.ours if self.inverted else self.ours / self.theirs
        return {
            "Work": self.work,
            "Against": self.against,
            "Unit": self.unit,
            "Ours": _number(self.ours),
            "Theirs": _number(self.theirs),
            "Ratio": _number(ratio),
            "Peak MB": " / ".join(f"{size:.0f}" for size in self.megabytes or ()),
        }


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"


def fastest(
    work: Callable[[], object], repeats: int, clock: Callable[[], float] = time.process_time
) -> float:
    """The least of several runs, in CPU seconds unless another clock is given."""
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def save_models(folder: Path, data: Path, split: str) -> dict[str, Path]:
    """The default pipeline both ways: induced from EWT's word list, and from a CCG dictionary."""
    task, induced = load_task("ud-en", data, split), spacy.blank("xx")
    induced.add_pipe("weak_tagger").fit(task.raw, task.pos_dict)
    for name in ("weak_supertagger", "weak_ccg_parser"):
        induced.add_pipe(name).fit(task.raw)
    models = {"a POS word list": induced, "the starter set": train_pipeline(Inputs())}
    for number, nlp in enumerate(models.values()):
        nlp("Compile what prediction needs, before anything is timed.")
        nlp.to_disk(folder / str(number))
    return {name: folder / str(number) for number, name in enumerate(models)}
