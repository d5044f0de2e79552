"""The words and affixes of the user's trees, which fine-tuning gives embeddings."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain, repeat

import numpy as np

from ..core.text import Text, normalise


@dataclass(frozen=True)
class Lexical:
    names: list[str]

    @classmethod
    def of(cls, text: Text) -> "Lexical":
        """Those that occur twice or more. One token would only teach its own tree."""
        used = np.flatnonzero(text.counts)
        features = Text.of(_features(text.vocabulary[word]) for word in used.tolist())
        counts = np.bincount(features.words, np.repeat(text.counts[used], features.lengths))
        return cls([name for name, count in zip(features.vocabulary, counts) if count > 1])

    @cached_property
    def _index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.names)}

    def rows(self, text: Text) -> np.ndarray:
        """int32[tokens, features]: indices into `names`, or -1."""
        if not self.names:
            return np.zeros((len(text.words), 0), np.int32)
        used, types = np.unique(text.words, return_inverse=True)
        names = chain.from_iterable(_features(text.vocabulary[word]) for word in used.tolist())
        rows = np.fromiter(map(self._index.get, names, repeat(-1)), np.int32)
        return rows.reshape(len(used), -1)[types]


def _features(word: str) -> list[str]:
    word = normalise(word).lower()
    return [f"={word}", f"1{word[-1:]}", f"2{word[-2:]}", f"3{word[-3:]}", f"<{word[:2]}"]
