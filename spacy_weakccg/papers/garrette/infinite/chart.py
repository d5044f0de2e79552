"""The chart that a sentence's slices leave, and a tree drawn from it (Garrette §4.5.3)."""

from typing import NamedTuple

import numpy as np

from ....core.compute import inlined, kernel, uniform


class Sliced(NamedTuple):
    """A sentence of n tokens under P productions and C categories, the last the start symbol."""

    rules: np.ndarray  # int64[P, 3]: parent, left and right
    weights: np.ndarray  # float64[P]
    levels: np.ndarray  # float64[P]
    binary: np.ndarray  # int64: the binary productions, in falling order of level
    unary: np.ndarray  # int64: the unary ones, each after those that make its child
    leaves: np.ndarray  # float64[n, C]
    #: float64[n + 1, n + 1]: the span i:j may use the binary productions above this level.
    slices: np.ndarray
    #: float64[n + 1, n + 1]: a factor for every tree in which the span i:j is a constituent.
    factors: np.ndarray


@inlined
def _cell(i: int, j: int) -> int:
    return j * (j - 1) // 2 + i


@kernel
def reachable(sliced: Sliced) -> np.ndarray:
    """bool[cells, C]: the categories that the slices let down from the root (Algorithm 1)."""
    rules, (n, size) = sliced.rules, sliced.leaves.shape
    reached = np.zeros((n * (n + 1) // 2, size), np.bool_)
    reached[_cell(0, n), size - 1] = True
    for width in range(n, 0, -1):
        for i in range(n - width + 1):
            j = i + width
            cell = _cell(i, j)
            for p in sliced.unary[::-1]:
                reached[cell, rules[p, 1]] |= reached[cell, rules[p, 0]]
            for p in sliced.binary:
                if width == 1 or sliced.levels[p] <= sliced.slices[i, j]:
                    break
                if reached[cell, rules[p, 0]]:
                    for k in range(i + 1, j):
                        reached[_cell(i, k), rules[p, 1]] = True
                        reached[_cell(k, j), rules[p, 2]] = True
    return reached


@kernel
def inside(sliced: Sliced, reached: np.ndarray) -> np.ndarray:
    """float64[cells, C]: the weight of all subtrees of each reached category (§4.5.3)."""
    rules, n = sliced.rules, len(sliced.leaves)
    chart = np.zeros(reached.shape)
    for width in range(1, n + 1):
        for i in range(n - width + 1):
            j = i + width
            cell = _cell(i, j)
            if width == 1:
                for category in range(len(sliced.leaves[i])):
                    chart[cell, category] = sliced.leaves[i, category]
            for p in sliced.binary:
                if width == 1 or sliced.levels[p] <= sliced.slices[i, j]:
                    break
                if reached[cell, rules[p, 0]]:
                    total = 0.0
                    for k in range(i + 1, j):
                        total += chart[_cell(i, k), rules[p, 1]] * chart[_cell(k, j), rules[p, 2]]
                    weight = sliced.factors[i, j] * sliced.weights[p] / sliced.levels[p]
                    chart[cell, rules[p, 0]] += weight * total
            for p in sliced.unary:
                chart[cell, rules[p, 0]] += sliced.weights[p] * chart[cell, rules[p, 1]]
    return chart


@kernel
def _expand(
    sliced: Sliced, chart: np.ndarray, category: int, i: int, j: int, fraction: float
) -> tuple[int, int]:
    """The step and split at which the terms of a constituent's weight pass `fraction` of it."""
    rules, cell = sliced.rules, _cell(i, j)
    remaining = fraction * chart[cell, category]
    chosen = ~category, j
    if j - i == 1:
        remaining -= sliced.leaves[i, category]
    for p in sliced.unary:
        if rules[p, 0] == category and remaining >= 0 and chart[cell, rules[p, 1]] > 0:
            remaining -= sliced.weights[p] * chart[cell, rules[p, 1]]
            chosen = p, j
    for p in sliced.binary:
        if remaining < 0 or sliced.levels[p] <= sliced.slices[i, j]:
            break
        if rules[p, 0] == category:
            weight = sliced.factors[i, j] * sliced.weights[p] / sliced.levels[p]
            for k in range(i + 1, j):
                below = chart[_cell(i, k), rules[p, 1]] * chart[_cell(k, j), rules[p, 2]]
                if remaining >= 0 and below > 0:
                    remaining -= weight * below
                    chosen = p, k
    return chosen


@kernel
def sample_tree(sliced: Sliced, stream: np.ndarray) -> np.ndarray:
    """int64[steps, 3]: each production or `~category` of a tree with its span, from the root down.

    Empty if there is no tree. `stream` is one of `random_streams` (§4.5.3).
    """
    n, size = sliced.leaves.shape
    chart = inside(sliced, reachable(sliced))
    if not chart[_cell(0, n), size - 1] > 0:
        return np.zeros((0, 3), np.int64)
    pending, steps = [(size - 1, 0, n)], []
    while pending:
        category, i, j = pending.pop()
        step, k = _expand(sliced, chart, category, i, j, uniform(stream, 0))
        steps.append((step, i, j))
        if step >= 0:
            if k < j:
                pending.append((sliced.rules[step, 2], k, j))
            pending.append((sliced.rules[step, 1], i, k))
    return np.array(steps)
