"""The best tree in each chart, or the best fragments glued together."""

from typing import NamedTuple

import numpy as np

from ..core.compute import inlined, kernel
from ..core.table import ranges
from .chart import Batch, Beam, Chart, Weights, fill, new_chart, root_factor
from .forest import STEPS_PER_TOKEN
from .grammar import Tables

#: What each further fragment costs, as a factor.
_FRAGMENT = 1e-4
#: Fills the room that a tree does not use.
NO_STEP = np.iinfo(np.int32).max


class Trees(NamedTuple):
    """Sentence `s` has its steps (see `Grammar`) from `STEPS_PER_TOKEN * starts[s]` on."""

    starts: np.ndarray  # int64[sentences + 1]
    steps: np.ndarray  # int32[STEPS_PER_TOKEN * tokens]
    #: The tree's share of the weight of all trees in its chart; 0 if it is glued or missing.
    confidence: np.ndarray  # float64[sentences]

    @classmethod
    def empty(cls, starts: np.ndarray) -> "Trees":
        steps = np.full(STEPS_PER_TOKEN * starts[-1], NO_STEP, np.int32)
        return cls(starts, steps, np.zeros(len(starts) - 1))

    @property
    def leaves(self) -> np.ndarray:
        """The category of each token, if every sentence has a tree."""
        return ~self.steps[self.steps < 0]

    def update(self, other: "Trees") -> None:
        """Take the trees that `other` has for the same sentences."""
        found = other.confidence > 0
        np.copyto(self.confidence, other.confidence, where=found)
        room = STEPS_PER_TOKEN * np.diff(self.starts)
        np.copyto(self.steps, other.steps, where=found.repeat(room))

    def put(self, sentences: np.ndarray, trees: "Trees") -> None:
        """Replace the trees of some sentences."""
        places = ranges(self.starts[sentences], np.diff(trees.starts))
        self.steps.reshape(-1, STEPS_PER_TOKEN)[places] = trees.steps.reshape(-1, STEPS_PER_TOKEN)
        self.confidence[sentences] = trees.confidence

    def of(self, s: int) -> np.ndarray:
        steps = self.steps[STEPS_PER_TOKEN * self.starts[s] : STEPS_PER_TOKEN * self.starts[s + 1]]
        return steps[steps != NO_STEP]


def best_trees(batch: Batch, tables: Tables, weights: Weights, beam: Beam, glue: bool) -> Trees:
    trees = Trees.empty(batch.starts)
    _decode(new_chart(batch, tables, beam), batch, tables, weights, beam, glue, trees)
    return trees


@kernel
def _decode(
    chart: Chart,
    batch: Batch,
    tables: Tables,
    weights: Weights,
    beam: Beam,
    glue: bool,
    trees: Trees,
) -> None:
    for s in range(len(batch.starts) - 1):
        n = batch.starts[s + 1] - batch.starts[s]
        steps = trees.steps[
            STEPS_PER_TOKEN * batch.starts[s] : STEPS_PER_TOKEN * batch.starts[s + 1]
        ]
        fill(chart, batch, s, tables, weights, beam)
        root, best, total = -1, 0.0, 0.0
        for at in range(chart.cells[0, n, 0], chart.cells[0, n, 1]):
            node = chart.nodes[at]
            weight = weights.roots[node.category] * root_factor(batch, s, node.head)
            total += weight * node.inside
            if weight * node.best > best:
                root, best = at, weight * node.best
        if root >= 0 and total < np.inf:
            write_steps(chart.nodes, root, steps, 0)
            trees.confidence[s] = min(best / total, 1.0)
        elif glue:
            _glue(chart, n, weights, steps)


@inlined
def write_steps(nodes: np.ndarray, root: int, steps: np.ndarray, size: int) -> int:
    """Add the best derivation of a node to `steps[:size]`, and return the new size."""
    first, top = size, len(steps) - 1  # the far end of `steps` is the stack
    steps[top] = root
    while top < len(steps):
        node = nodes[steps[top]]
        steps[top] = NO_STEP
        top += 1
        steps[size] = node.item if node.item >= 0 else ~node.category
        size += 1
        for child in (node.left, node.right):
            if child >= 0:
                top -= 1
                steps[top] = child
    for k in range((size - first) // 2):
        steps[first + k], steps[size - 1 - k] = steps[size - 1 - k], steps[first + k]
    return size


@kernel
def _glue(chart: Chart, n: int, weights: Weights, steps: np.ndarray) -> None:
    """Cover the sentence with few and likely constituents, under the one most like a sentence."""
    score = np.empty(n + 1)  # of the best cover of the words from here on
    fragment, until = np.empty(n, np.int64), np.empty(n, np.int64)
    score[n] = 0
    for i in range(n - 1, -1, -1):
        score[i] = -np.inf
        for j in range(i + 1, n + 1):
            for at in range(chart.cells[i, j, 0], chart.cells[i, j, 1]):
                node = chart.nodes[at]
                merit = min(max(node.best * weights.outside[node.category], 1e-300), 1e300)
                total = np.log(merit * _FRAGMENT) + score[j]
                if total > score[i]:
                    score[i], fragment[i], until[i] = total, at, j
    i, main, best = 0, 0, -1.0
    while i < n:
        claim = (until[i] - i) * (weights.roots[chart.nodes[fragment[i]].category] + 0.01)
        if claim > best:
            main, best = i, claim
        i = until[i]
    glue_left, i, size, waiting = len(weights.productions), 0, 0, 0
    while i < n:
        size = write_steps(chart.nodes, fragment[i], steps, size)
        if i < main:
            waiting += 1
        else:  # the main fragment takes those before it, then each one after
            for _ in range(waiting if i == main else 1):
                steps[size] = glue_left + (i == main)
                size += 1
        i = until[i]
