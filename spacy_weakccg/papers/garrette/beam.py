"""Beam decoding for a model that sees the two tags before a token (Garrette §2.7)."""

from typing import NamedTuple

import numpy as np

from ...core.compute import kernel
from ...core.table import Table
from ...lexicon.regression import softmax


class Histories(NamedTuple):
    """What earlier tags add to a token's scores. Tag T stands before the sentence."""

    previous: np.ndarray  # float32[T + 1, T]
    #: int64[pairs], rising: `second_last * (T + 1) + last`, for the pairs that add anything.
    pairs: np.ndarray
    previous_two: np.ndarray  # float32[pairs, T]


@kernel
def beam_marginals(
    candidates: Table, scores: np.ndarray, starts: np.ndarray, histories: Histories, width: int
) -> np.ndarray:
    """float32[entries of `candidates`]: P(tag | sentence), given `scores`, float32[tokens, T].

    A state is a token's tag and the one before, and each token keeps its `width` likeliest. One
    that falls off the beam keeps the probability that it had then, so no candidate ends with none.
    The result is exact when nothing falls off.
    """
    offsets, tags, _ = candidates
    length, edge = scores.shape
    result = np.zeros(len(tags), np.float32)
    # For each token: its states' entries, and the share of each that came from each earlier state.
    sizes, entries = np.zeros(length, np.int64), np.zeros((length, width), np.int64)
    sources, kept = np.zeros((length, width, width), np.float32), np.zeros(length)
    # How much of a token's probability fell off the beam, by the earlier state that it came from.
    lost = np.zeros((length, width))
    last, second_last = np.empty(width, np.int64), np.empty(width, np.int64)
    earlier, forward, backward = np.empty(width, np.int64), np.empty(width), np.empty(width)
    flows, merged = np.empty((width, edge)), np.empty((width, edge))
    local = np.empty(edge, np.float32)
    for s in range(len(starts) - 1):
        size, last[0], second_last[0], forward[0] = 1, edge, edge, 1.0
        for i in range(starts[s], starts[s + 1]):
            first, count = offsets[i], offsets[i + 1] - offsets[i]
            total = 0.0
            for state in range(size):
                _predict(scores[i], histories, second_last[state], last[state], local)
                # States that end in one tag have the same successors: the first collects them.
                earlier[state], leader = last[state], 0
                while last[leader] != last[state]:
                    leader += 1
                merged[state, :count] = 0
                for c in range(count):
                    flows[state, c] = forward[state] * local[tags[first + c]]
                    merged[leader, c] += flows[state, c]
                    total += flows[state, c]

            for new in range(width):
                leader, c = _heaviest(merged, size, count)
                mass = merged[leader, c]
                if mass == 0:
                    break
                for state in range(size):
                    if earlier[state] == earlier[leader]:
                        sources[i, new, state], flows[state, c] = flows[state, c] / mass, 0
                second_last[new], last[new] = earlier[leader], tags[first + c]
                entries[i, new], forward[new], merged[leader, c] = first + c, mass / total, 0
                sizes[i] += 1
                kept[i] += mass / total
            for state in range(size):
                for c in range(count):
                    result[first + c] += merged[state, c] / total
                    lost[i, state] += flows[state, c] / total
            size = sizes[i]

        backward[:size] = forward[:size] / forward[:size].sum()
        for i in range(starts[s + 1] - 1, starts[s] - 1, -1):
            forward[:] = lost[i]
            for state in range(sizes[i]):
                mass = kept[i] * backward[state]
                result[entries[i, state]] += mass
                for source in range(width):
                    forward[source] += mass * sources[i, state, source]
            forward, backward = backward, forward
    return result


@kernel
def _predict(
    scores: np.ndarray, histories: Histories, second_last: int, last: int, result: np.ndarray
) -> None:
    """Fill `result`, float32[T], with P(tag | the token's scores and the two tags before it)."""
    previous, pairs, previous_two = histories
    for t in range(len(result)):
        result[t] = scores[t] + previous[last, t]
    key = second_last * len(previous) + last
    pair = np.searchsorted(pairs, key)
    if pair < len(pairs) and pairs[pair] == key:
        for t in range(len(result)):
            result[t] += previous_two[pair, t]
    softmax(result)


@kernel
def _heaviest(matrix: np.ndarray, height: int, width: int) -> tuple[int, int]:
    """The row and column of the greatest value in `matrix[:height, :width]`."""
    best_row, best_column = 0, 0
    for row in range(height):
        for column in range(width):
            if matrix[row, column] > matrix[best_row, best_column]:
                best_row, best_column = row, column
    return best_row, best_column
