"""What the dictionary says of each word, as a block of the network's input.

The shipped weights depend on these columns exactly as they are.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..core.text import Text, normalise
from ..grammar.relations import UPOS

_VALUES = {
    "Case": "Nom Acc Gen Dat Loc Ins Abl Erg",
    "Number": "Sing Plur",
    "Person": "1 2 3",
    "Gender": "Masc Fem Neut",
    "VerbForm": "Fin Inf Part Conv Vnoun",
    "Tense": "Past Pres Fut",
    "Mood": "Imp",
    "Voice": "Pass",
    "PronType": "Prs Dem Int Rel Art",
    "Poss": "Yes",
    "Polarity": "Neg",
}
#: The features that the network reads in an entry, and guesses for a token.
MORPHOLOGY = [f"{name}={value}" for name, values in _VALUES.items() for value in values.split()]
#: A word's tags, whether it is listed, its analyses' features, and its gloss's tag probabilities.
WORD_COLUMNS = len(UPOS) + 1 + len(MORPHOLOGY) + len(UPOS)
#: After those come the `missing_classes`.
COLUMNS = WORD_COLUMNS + len(UPOS)
#: A class with this share of the tokens is fully in use.
_IN_USE = 0.005
#: A text of fewer tokens may lack a class by chance.
_TELLING = 1000


@dataclass(frozen=True)
class Entries:
    words: list[str]
    #: int32[words]: each one's row. Few rows differ, so each is held once.
    numbers: np.ndarray
    #: float16[rows, WORD_COLUMNS]
    rows: np.ndarray
    #: `missing_classes` of the text that the parser learned from.
    missing: np.ndarray

    @classmethod
    def of(cls, words: list[str], columns: np.ndarray) -> "Entries":
        """`columns` are the words' `word_columns`."""
        halves, kinds = columns.astype(np.float16), dict[bytes, int]()
        numbers = np.array([kinds.setdefault(row.tobytes(), len(kinds)) for row in halves], "i4")
        rows = halves[np.unique(numbers, return_index=True)[1]]
        return cls(words, numbers, rows, np.zeros(len(UPOS), np.float32))

    def beside(self, text: Text) -> "Entries":
        """With the classes that the tagger leaves out of this text."""
        upos = text.upos if text.beliefs is None else text.beliefs.argmax(axis=1)
        weight = np.float32(min(len(upos) / _TELLING, 1))
        return replace(self, missing=missing_classes(upos) * weight)

    @cached_property
    def _index(self) -> dict[str, int]:
        return dict(zip(self.words, self.numbers.tolist()))

    @cached_property
    def table(self) -> np.ndarray:
        """float32[rows + 1, COLUMNS]; the last is an unlisted word's. With no words, no columns."""
        rows = np.pad(self.rows, ((0, 1), (0, 0)))
        table = np.hstack([rows, np.tile(self.missing, (len(rows), 1))], dtype=np.float32)
        return table if self.words else table[:, :0]

    def find(self, text: Text) -> np.ndarray:
        """Each token's row of `table`: that of its word, or else of that in small letters."""
        get, found = self._index.get, np.full(len(text.vocabulary), -1)
        if self.words:
            used = np.flatnonzero(text.counts)
            words = (normalise(text.vocabulary[word]) for word in used.tolist())
            found[used] = [get(word, get(word.lower(), -1)) for word in words]
        return found[text.words]

    def to_state(self) -> list[Any]:
        return [self.words, self.numbers, self.rows, self.missing]

    @classmethod
    def from_state(cls, state: list[Any] | None) -> "Entries":
        return cls(*state) if state else NO_ENTRIES


NO_ENTRIES = Entries.of([], np.zeros((0, WORD_COLUMNS)))


def word_columns(tags: np.ndarray, features: np.ndarray, glosses: np.ndarray) -> np.ndarray:
    """float32[words, WORD_COLUMNS], from a row of each for each word. A row of zeros is silent."""
    columns = [tags, tags.any(axis=1, keepdims=True), features, glosses]
    return np.concatenate(columns, axis=1, dtype=np.float32)


def missing_classes(upos: np.ndarray) -> np.ndarray:
    """float32[UPOS]: 1 for a class that the tagger never gives, whose words must hide in others."""
    shares = np.bincount(upos, minlength=len(UPOS)) / max(len(upos), 1)
    return np.maximum(1 - shares / _IN_USE, 0).astype(np.float32)


@lru_cache(1 << 12)
def morphology_of(features: str) -> np.ndarray:
    """bool[MORPHOLOGY], from `Case=Acc,Nom|Number=Sing`. Do not change it."""
    pairs = (feature.partition("=") for feature in features.split("|"))
    own = {f"{name}={value}" for name, _, values in pairs for value in values.split(",")}
    return np.array([feature in own for feature in MORPHOLOGY])
