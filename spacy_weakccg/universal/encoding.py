"""How a text is shown to a pretrained encoder: as its words, or as their glosses."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..core.text import Text, normalise
from ..encoders import Encoder, gloss_words
from ..errors import FilePath, WeakCCGError
from .encoder_head import Scaling


class Pretrained(NamedTuple):
    """The encoder that the user asked for."""

    encoder: Encoder
    #: The file of its head, if that is not the shipped one.
    head: FilePath | None = None
    #: Whether the pipeline predicts with it too.
    keep: bool = False
    #: The gloss of each word that a bilingual dictionary lists.
    senses: Mapping[str, str] = {}


@dataclass
class Encoding:
    """From a text to the `encoder` block. A saved one loads its encoder when it is first called."""

    name: str
    fingerprint: str
    scaling: Scaling
    #: None if words are read. Otherwise the gloss of each word, for a token that has none itself.
    senses: Mapping[str, str] | None
    encoder: Encoder | None = field(default=None, repr=False)

    @classmethod
    def of(cls, encoder: Encoder, text: Text, senses: Mapping[str, str] | None) -> "Encoding":
        scaling = Scaling.of(encoder.vectors(_lines(text, senses)))
        return cls(encoder.name, encoder.fingerprint, scaling, senses, encoder)

    def __call__(self, text: Text) -> np.ndarray:
        self.encoder = self.encoder or self._load()
        return self.scaling.block(self.encoder.vectors(_lines(text, self.senses)))

    def _load(self) -> Encoder:
        needs = f"This pipeline was trained with --keep-encoder, and needs {self.name}"
        try:
            encoder = Encoder.load(self.name, remember=False)
        except WeakCCGError as error:
            raise WeakCCGError(f"{needs}. {error}") from error
        if encoder.fingerprint != self.fingerprint:
            raise WeakCCGError(f"{needs} as it was then. Restore that version, or retrain.")
        return encoder

    def to_state(self) -> list[Any]:
        return [self.name, self.fingerprint, list(self.scaling), self.senses]

    @classmethod
    def from_state(cls, state: list[Any]) -> "Encoding":
        name, fingerprint, scaling, senses = state
        return cls(name, fingerprint, Scaling(*scaling), senses)


def senses_in(text: Text) -> dict[str, str]:
    """Each glossed word's commonest gloss."""
    if not text.glosses:
        return {}
    pairs = Counter(zip(text.words.tolist(), text.glosses.words.tolist()))
    words, glosses = text.vocabulary, text.glosses.vocabulary
    rising = reversed(pairs.most_common())
    return {normalise(words[w]): glosses[g] for (w, g), _ in rising if glosses[g]}


def glosses_in(text: Text, senses: Mapping[str, str]) -> list[str]:
    """Each token's own gloss, or else its word's, or else ""."""
    words = (normalise(text.vocabulary[word]) for word in text.words.tolist())
    listed = [senses.get(word) or senses.get(word.lower(), "") for word in words]
    if not text.glosses:
        return listed
    own = (text.glosses.vocabulary[gloss] for gloss in text.glosses.words.tolist())
    return [first or second for first, second in zip(own, listed)]


def _lines(text: Text, senses: Mapping[str, str] | None) -> list[list[str]]:
    words = [normalise(text.vocabulary[word]) for word in text.words.tolist()]
    if senses is not None:
        glosses = glosses_in(text, senses)
        fit = gloss_words(glosses)
        words = [own if gloss else word for word, gloss, own in zip(words, glosses, fit)]
    return [words[start:end] for start, end in pairwise(text.starts.tolist())]
