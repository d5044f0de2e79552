"""Cell pruning by level tags, trained on the parser's own trees (Clark et al. §5.2).

A word's begin level is the length of the longest constituent that starts with it, and its end level
that of the longest that ends with it. Beyond the highest level, lengths are not told apart.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..core.compute import inlined
from ..core.table import Table
from ..core.text import Text
from ..lexicon.regression import fit_regression, probabilities
from .decode import NO_STEP, Trees
from .grammar import square_offsets

#: Tag k says "k + 1 words at most", and tag LEVELS "more than that".
LEVELS = 4
_WINDOW = (-2, -1, 0, 1, 2)
_PAIR_BITS = 14


@dataclass(frozen=True)
class LevelTagger:
    """Two regressions from the likeliest categories around a word."""

    begin: Table
    end: Table
    category_count: int

    @classmethod
    def fit(
        cls,
        text: Text,
        candidates: Table,
        trees: Trees,
        head_sides: np.ndarray,
        category_count: int,
        rng: np.random.Generator,
    ) -> "LevelTagger | None":
        """`trees` has no steps for a sentence without a parse. None if no sentence has one."""
        tokens = np.flatnonzero(np.repeat(trees.confidence > 0, text.lengths))
        if not len(tokens):
            return None
        features, width = _features(text, candidates, category_count)
        lengths = np.ones((2, len(tokens)), np.int64)
        _longest_constituents(trees.steps, head_sides, np.empty_like(tokens), lengths)
        features, fit = features.take(tokens), partial(fit_regression, penalty=2.0, epochs=4)
        begin, end = (
            fit(features, Table.from_tags(levels), width, LEVELS + 1, rng)
            for levels in np.minimum(lengths - 1, LEVELS)
        )
        return cls(begin, end, category_count)

    def mask(self, text: Text, candidates: Table, threshold: float) -> np.ndarray:
        """As `masks.span_mask`. A word gets the lowest level that is `threshold` sure to hold."""
        features, _ = _features(text, candidates, self.category_count)
        limits = []
        for weights in (self.begin, self.end):
            sure = probabilities(weights, features, LEVELS + 1)[:, :-1].cumsum(axis=1) >= threshold
            limits.append(np.where(sure[:, -1], sure.argmax(axis=1) + 1, len(text.words)))
        mask = np.empty(square_offsets(text.starts)[-1], np.float32)
        _allow_cells(text.starts, limits[0], limits[1], mask)
        return mask

    def to_state(self) -> list[Any]:
        return [list(self.begin), list(self.end), self.category_count]

    @classmethod
    def from_state(cls, state: list[Any]) -> "LevelTagger":
        return cls(Table(*state[0]), Table(*state[1]), state[2])


def _features(text: Text, candidates: Table, category_count: int) -> tuple[Table, int]:
    """Saved weights depend on these features exactly as they are."""
    best, size = np.append(candidates.best(), category_count), category_count + 1
    around = [best[text.neighbours(distance)] for distance in _WINDOW]
    columns = [categories + place * size for place, categories in enumerate(around)]
    first_pair = len(_WINDOW) * size + 1
    for place in (1, 2):
        pair = (around[place] * 7919 + around[place + 1]) % (1 << _PAIR_BITS)
        columns.append(first_pair + (place - 1 << _PAIR_BITS) + pair)
    columns.append(np.full(len(text.words), first_pair - 1))  # the bias
    features = np.stack(columns, axis=1).astype(np.int32).ravel()
    offsets = np.arange(len(text.words) + 1) * len(columns)
    return Table(offsets, features, np.ones(len(features), "f")), first_pair + (2 << _PAIR_BITS)


@inlined
def _longest_constituents(
    steps: np.ndarray, head_sides: np.ndarray, starts: np.ndarray, lengths: np.ndarray
) -> None:
    """`lengths` is int64[2, tokens]: of the longest that each token begins, and ends.

    `starts` is a stack.
    """
    end = top = 0
    for step in steps:
        if step < 0:
            starts[top], top, end = end, top + 1, end + 1
        elif step != NO_STEP and head_sides[step] >= 0:
            top -= 1
            lengths[0, starts[top - 1]] = lengths[1, end - 1] = end - starts[top - 1]


@inlined
def _allow_cells(starts: np.ndarray, begin: np.ndarray, end: np.ndarray, mask: np.ndarray) -> None:
    cell = 0
    for s in range(len(starts) - 1):
        first, n = starts[s], starts[s + 1] - starts[s]
        for i in range(n + 1):
            for j in range(n + 1):
                mask[cell] = i < j and j - i <= min(begin[first + i], end[first + j - 1])
                cell += 1
        mask[cell - n * (n + 1) - 1] = 1  # the whole sentence
