"""What the components of one pipeline share while they are trained, one call after another."""

from dataclasses import dataclass, field, fields, is_dataclass
from weakref import WeakKeyDictionary

import numpy as np
import srsly
from spacy.language import Language
from thinc.api import Model

from ..lexicon.evidence import counts_of
from ..parsing.analysis import Analyser
from ..universal.sample import Induction, Sample
from .lessons import Lesson
from .reader import Reader


@dataclass
class Workbench:
    reader: Reader = field(default_factory=Reader)
    #: Lessons that were planned for the whole pipeline, until their components take them.
    lessons: dict[str, Lesson] = field(default_factory=dict)
    #: The last induction's arguments, its result, and the state that it left its generator in.
    _induced: tuple[object, Analyser, object] | None = None

    def induce(self, induction: Induction, sample: Sample, rng: np.random.Generator) -> Analyser:
        """The supertagger and the parser ask for the same thing, so it is computed once."""
        key = (_settings(induction), _fingerprint(sample), rng.bit_generator.state)
        if self._induced is None or self._induced[0] != key:
            self._induced = key, induction(sample, rng), rng.bit_generator.state
        _, parser, rng.bit_generator.state = self._induced  # type: ignore[assignment]
        return parser


_BENCHES: WeakKeyDictionary[Language, Workbench] = WeakKeyDictionary()


def workbench(nlp: Language) -> Workbench:
    return _BENCHES.setdefault(nlp, Workbench())


def clear_workbench(nlp: Language) -> None:
    _BENCHES.pop(nlp, None)


def _settings(value: object) -> object:
    """Equal for equal configs, though each component has built a network of its own."""
    if isinstance(value, Model):
        return value.to_bytes()
    if is_dataclass(value):
        return type(value), [_settings(getattr(value, each.name)) for each in fields(value)]
    return repr(value)


def _fingerprint(sample: Sample) -> bytes:
    text = sample.text
    overrides = {word: dict(counts_of(entry)) for word, entry in sample.overrides.items()}
    arrays = [text.words, text.starts, text.upos, text.beliefs, *sample.constraints]
    return srsly.msgpack_dumps([list(text.vocabulary), arrays, list(sample.labels), overrides])
