"""Rules that train a linear model on its mistakes: the perceptron and MIRA (Clark et al. §4.2)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ...core.compute import kernel
from ...core.table import Table
from ...errors import WeakCCGError
from ...lexicon.regression import add_scores, support
from ..garrette.linear import set_weights


@dataclass(frozen=True)
class Perceptron:
    """The averaged perceptron: a mistake moves weight from the predicted tag to the right one."""

    epochs: int = 10

    def __post_init__(self) -> None:
        if self.epochs < 1:
            raise WeakCCGError("Perceptron needs at least 1 epoch.")

    def __call__(
        self, model: Model, features: Table, targets: Table, rng: np.random.Generator
    ) -> None:
        _train(model, features, targets, rng, self.epochs, _perceptron)


@dataclass(frozen=True)
class MIRA:
    """Averaged MIRA: a mistake lifts the right tag just clear of all that it failed to beat.

    epochs: The passes over the examples.
    margin: The lead that a step aims for.
    max_step: The most that one example changes a weight by.
    """

    epochs: int = 10
    margin: float = 4.0
    max_step: float = 1.0

    def __post_init__(self) -> None:
        if self.epochs < 1 or min(self.margin, self.max_step) <= 0:
            raise WeakCCGError("MIRA needs at least 1 epoch, and a margin and max_step above 0.")

    def __call__(
        self, model: Model, features: Table, targets: Table, rng: np.random.Generator
    ) -> None:
        rule = partial(_mira, margin=self.margin, max_step=self.max_step)
        _train(model, features, targets, rng, self.epochs, rule)


class _Run(NamedTuple):
    weights: Table
    #: float64[weights]: the sum of each change times the number of examples seen before it. The
    #: mean over all examples follows from this, with no need to visit a weight that stands still.
    delays: np.ndarray
    features: Table
    tags: np.ndarray  # int64[examples]
    importance: np.ndarray  # float64[examples]
    tag_count: int


def _train(
    model: Model,
    features: Table,
    targets: Table,
    rng: np.random.Generator,
    epochs: int,
    epoch: Callable[[_Run, np.ndarray, int], None],
) -> None:
    """Give the model the mean of its weights after each example. An example has its best tag."""
    weights, count = support(features, targets, model.get_dim("nI")), features.height
    importance = np.bincount(targets.rows, targets.weights, count)
    delays = np.zeros(len(weights.tags))
    run = _Run(weights, delays, features, targets.best(), importance, model.get_dim("nO"))
    for done in range(epochs):
        epoch(run, rng.permutation(count), done * count)
    set_weights(model, weights.reweighted(weights.weights - delays / (epochs * count)))


@kernel
def _perceptron(run: _Run, order: np.ndarray, seen: int) -> None:
    """One pass over the examples in `order`, int64[examples] (§4.2). A tie is a mistake."""
    scores, steps = np.empty(run.tag_count, np.float32), np.empty(run.tag_count)
    for position, row in enumerate(order):
        scores[:] = 0
        add_scores(run.weights, run.features, row, scores)
        own = scores[run.tags[row]]
        scores[run.tags[row]] = -np.inf
        if scores.max() >= own:
            steps[:] = 0
            steps[scores.argmax()], steps[run.tags[row]] = -1, 1
            _update(run, row, steps, seen + position)


@kernel
def _mira(run: _Run, order: np.ndarray, seen: int, margin: float, max_step: float) -> None:
    """As `_perceptron`, but all the tags that are not beaten share the loss (§4.2.1)."""
    scores, steps = np.empty(run.tag_count, np.float32), np.empty(run.tag_count)
    offsets, _, values = run.features
    for position, row in enumerate(order):
        scores[:] = 0
        add_scores(run.weights, run.features, row, scores)
        above = scores >= scores[run.tags[row]]
        rivals = above.sum() - 1
        if rivals:
            norm = (values[offsets[row] : offsets[row + 1]] ** 2).sum()
            gap = margin + scores.max() - scores[run.tags[row]]
            step = min(max_step, gap / (norm * (1 + 1 / rivals)))
            for tag in range(len(steps)):
                steps[tag] = -step / rivals * above[tag]
            steps[run.tags[row]] = step
            _update(run, row, steps, seen + position)


@kernel
def _update(run: _Run, row: int, steps: np.ndarray, seen: int) -> None:
    """Move the weights of one example's features by `steps`, float64[tags]."""
    (offsets, tags, values), features = run.weights, run.features
    for f in range(features.offsets[row], features.offsets[row + 1]):
        feature, scale = features.tags[f], features.weights[f] * run.importance[row]
        for w in range(offsets[feature], offsets[feature + 1]):
            change = scale * steps[tags[w]]
            values[w] += change
            run.delays[w] += seen * change
