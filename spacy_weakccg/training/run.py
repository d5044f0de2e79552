"""What the components of one pipeline share while spaCy initialises them, one after another."""

from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from spacy.language import Language

from .inputs import Files
from .reader import Reader
from .tasks import Task


@dataclass
class TrainingRun:
    reader: Reader = field(default_factory=Reader)
    #: Those that were planned for the whole pipeline, until their components take them.
    tasks: dict[str, Task] = field(default_factory=dict)
    #: The files and seed of a component that has trained before its turn, as another needed it.
    trained_early: dict[str, tuple[Files, int]] = field(default_factory=dict)


_RUNS: WeakKeyDictionary[Language, TrainingRun] = WeakKeyDictionary()


def training_run(nlp: Language) -> TrainingRun:
    return _RUNS.setdefault(nlp, TrainingRun())


def end_training_run(nlp: Language) -> None:
    _RUNS.pop(nlp, None)
