"""A row of the table, the clock, and the models that the measures share."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import NamedTuple

import spacy
from spacy.language import Language

from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.workflow.train import train_pipeline

from ...tasks import load_task

_shared = ContextVar[Path | None]("shared", default=None)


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


@contextmanager
def sharing_models(folder: Path) -> Iterator[None]:
    """Meanwhile every measure keeps its models here, so that each is trained once."""
    folder.mkdir(parents=True, exist_ok=True)
    before = _shared.set(folder)
    try:
        yield
    finally:
        _shared.reset(before)


def saved(folder: Path, name: str, save: Callable[[Path], object]) -> Path:
    """Where a model is: in `folder`, unless models are shared. `save` makes it if it is missing."""
    path = (_shared.get() or folder) / name
    if not path.exists():
        save(unfinished := path.with_name(f"{name}.partial"))
        unfinished.rename(path)
    return path


def save_models(folder: Path, data: Path, split: str) -> dict[str, Path]:
    """The default pipeline both ways: induced from EWT's word list, and from a CCG dictionary."""
    return {
        "a POS word list": save_induced(folder, data, split),
        "the starter set": saved(
            folder, "starter", lambda path: _save(train_pipeline(Inputs()), path)
        ),
    }


def save_induced(folder: Path, data: Path, split: str) -> Path:
    return saved(folder, f"induced-{split}", partial(_induce, data, split))


def _induce(data: Path, split: str, path: Path) -> None:
    task, nlp = load_task("ud-en", data, split), spacy.blank("xx")
    nlp.add_pipe("weak_tagger").fit(task.raw, task.pos_dict)
    for name in ("weak_supertagger", "weak_ccg_parser"):
        nlp.add_pipe(name).fit(task.raw)
    _save(nlp, path)


def _save(nlp: Language, path: Path) -> None:
    nlp("Compile what prediction needs, before anything is timed.").copy()
    nlp.to_disk(path)
