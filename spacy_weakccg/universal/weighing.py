"""Hints as weights on labelled arcs, so that they move heads and labels together.

A labelled tree weighs the product, over its words, of exp(arc's score) * P(relation | arc) * the
hints' factor for that relation on that side. Summing out the relation leaves a weight for each arc.
What a marker says of its head's relation concerns two arcs at once, which no chart of single arcs
holds: markers find their heads first, and those are then weighed as if they were hinted themselves.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..core.table import offsets_of, ranges
from ..parsing.grammar import square_offsets
from .eisner import best_heads
from .labels import RELATIONS

#: From dependents and their heads to float32[arcs, relations], the probability of each relation.
Labeller = Callable[[np.ndarray, np.ndarray], np.ndarray]

MARKERS = [RELATIONS.index("case"), RELATIONS.index("mark")]
#: An arc whose score is so far below its word's best is not labelled, and gets the least factor.
_MARGIN = 10.0
#: So many words are weighed at once, which bounds the memory.
_CHUNK = 1000


class Factors(NamedTuple):
    """What the hints say of each token of a text. The root's relation is number 0.

    After the relations, the tables may have columns for subtypes, which move no head.
    """

    #: int64[tokens]: each token's row of the tables.
    rows: np.ndarray
    #: float32[rows, the head is on the right, relations]: for the token's own relation.
    own: np.ndarray
    #: float32[rows, relations]: for its head's relation, where its own is one of `MARKERS`.
    marked: np.ndarray

    def marking(self, heads: np.ndarray, labeller: Labeller) -> "Factors":
        """With what the markers say of these heads of theirs among the heads' `own` factors."""
        words = np.flatnonzero((self.marked != 1).any(axis=1)[self.rows])
        words = words[heads[words] != words]
        if len(words):
            likely = labeller(words, heads[words])
            weights = likely * self.of(words, heads[words])[:, : likely.shape[1]]
            words = words[2 * weights[:, MARKERS].sum(axis=1) > weights.sum(axis=1)]
        hosts, host_of = np.unique(heads[words], return_inverse=True)
        said = np.ones((len(hosts), self.marked.shape[1]), np.float32)
        np.minimum.at(said, host_of, self.marked[self.rows[words]])
        rows = self.rows.copy()
        rows[hosts] = len(self.own) + np.arange(len(hosts))
        own = np.concatenate([self.own, self.own[self.rows[hosts]] * said[:, None]])
        return Factors(rows, own, np.ones_like(own[:, 0]))

    def of(self, words: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """float32[arcs, relations]"""
        return self.own[self.rows[words], (heads > words).astype(np.int64)]


def weighed_arcs(
    scores: np.ndarray, starts: np.ndarray, factors: Factors, labeller: Labeller
) -> np.ndarray:
    """`scores`, which are laid out as in `eisner`, with the hints' log weights added."""
    weighed = scores.copy()
    hinted = np.flatnonzero((factors.own != 1).any(axis=(1, 2))[factors.rows])
    _weigh(weighed, scores, starts, hinted, factors, labeller)
    if (factors.marked != 1).any():
        second = factors.marking(best_heads(weighed, starts), labeller)
        hosts = np.flatnonzero(second.rows != factors.rows)
        _weigh(weighed, scores, starts, hosts, second, labeller)
    return weighed


def _weigh(
    weighed: np.ndarray,
    scores: np.ndarray,
    starts: np.ndarray,
    hinted: np.ndarray,
    factors: Factors,
    labeller: Labeller,
) -> None:
    """Write the arcs to each of the `hinted` words."""
    squares, least = square_offsets(starts), factors.own.min(axis=(1, 2))
    for chunk in range(0, len(hinted), _CHUNK):
        words = hinted[chunk : chunk + _CHUNK]
        sentences = np.searchsorted(starts, words, side="right") - 1
        sizes = starts[sentences + 1] - starts[sentences] + 1
        columns = squares[sentences] + words - starts[sentences]
        places, edges = ranges(np.zeros_like(sizes), sizes), offsets_of(sizes)[:-1]
        words, first, size = (x.repeat(sizes) for x in (words, starts[sentences], sizes))
        cells = columns.repeat(sizes) + places * size
        is_root, is_loop = places == size - 1, first + places == words
        own = np.where(is_loop, -np.inf, scores[cells])
        near = (own > np.maximum.reduceat(own, edges).repeat(sizes) - _MARGIN) & ~is_root
        rows, dependents, heads = factors.rows[words], words[near], (first + places)[near]
        weights = np.where(is_root, factors.own[rows, 0, 0], least[rows])
        if near.any():
            likely = labeller(dependents, heads)
            allowed = likely * factors.of(dependents, heads)[:, : likely.shape[1]]
            weights[near] = allowed[:, 1:].sum(axis=1) / likely[:, 1:].sum(axis=1)
        weighed[cells] = scores[cells] + np.log(weights)
