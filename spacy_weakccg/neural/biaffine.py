"""An arc's score from the vectors of its two words: their product, and a term for their distance.

A word's vector is [as dependent, as head], and each half is RANK numbers and then a score for each
bucket of distance. A sentence of n words has a square of scores,
[n + 1 heads, n + 1 dependents], in which the root is head n.
"""

import numpy as np

from ..core.compute import inlined
from ..core.table import offsets_of

RANK = 64
#: The bucket of each distance. Those of arcs whose head is on the right come after the others.
_BUCKET = np.searchsorted([1, 2, 3, 4, 5, 7, 10, 14, 20, 30], np.arange(32))
_SIDE = int(_BUCKET[-1]) + 1
_ROOT = 2 * _SIDE
BUCKETS = _ROOT + 1
HALF = RANK + BUCKETS


def arc_scores(vectors: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """`vectors` is float32[tokens, 2 * HALF]."""
    squares = offsets_of((np.diff(starts) + 1) ** 2)
    scores = np.zeros(squares[-1], np.float32)
    _write_scores(vectors, starts, squares, scores)
    return scores


def buckets(heads: np.ndarray) -> np.ndarray:
    """Of each token's arc."""
    reach = heads - np.arange(len(heads))
    found = _BUCKET[np.minimum(np.abs(reach), len(_BUCKET) - 1)] + _SIDE * (reach > 0)
    return np.where(reach == 0, _ROOT, found)


@inlined
def _column(head: int, dependent: int) -> int:
    return RANK + _BUCKET[min(abs(head - dependent), len(_BUCKET) - 1)] + _SIDE * (head > dependent)


@inlined
def _write_scores(
    vectors: np.ndarray, starts: np.ndarray, squares: np.ndarray, scores: np.ndarray
) -> None:
    for s in range(len(starts) - 1):
        first, n = starts[s], starts[s + 1] - starts[s]
        for d in range(n):
            dependent = vectors[first + d]
            scores[squares[s] + n * (n + 1) + d] = dependent[RANK + _ROOT]
            for h in range(n):
                head, column, total = vectors[first + h, HALF:], _column(h, d), np.float32(0)
                for k in range(RANK):
                    total += dependent[k] * head[k]
                scores[squares[s] + h * (n + 1) + d] = total + dependent[column] + head[column]


@inlined
def backprop_arcs(
    vectors: np.ndarray, starts: np.ndarray, errors: np.ndarray, gradient: np.ndarray
) -> None:
    """Add to `gradient`, which is shaped as `vectors`, that which the scores' `errors` give."""
    square, least = 0, 1e-4 / len(vectors)  # the errors are of the loss per token
    for s in range(len(starts) - 1):
        first, n = starts[s], starts[s + 1] - starts[s]
        for d in range(n):
            dependent, d_dependent = vectors[first + d], gradient[first + d]
            d_dependent[RANK + _ROOT] += errors[square + n * (n + 1) + d]
            for h in range(n):
                error = errors[square + h * (n + 1) + d]
                if abs(error) > least:
                    head, d_head = vectors[first + h, HALF:], gradient[first + h, HALF:]
                    for k in range(RANK):
                        d_dependent[k] += error * head[k]
                    for k in range(RANK):
                        d_head[k] += error * dependent[k]
                    d_dependent[_column(h, d)] += error
                    d_head[_column(h, d)] += error
        square += (n + 1) * (n + 1)
