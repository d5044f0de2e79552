"""A linear model with sparse weights as a thinc layer, and the rules that train it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from thinc.api import Model

from ...core.compute import kernel
from ...core.table import Table
from ...errors import WeakCCGError
from ...lexicon.regression import add_scores, fit_regression, support

#: A table's three arrays. Only the last ever has a gradient.
_PARAMS = ("offsets", "tags", "W")


def sparse_linear() -> Model:
    """From a `Table` of features to float32[examples, tags].

    Set the dimensions `nI` and `nO`, and initialize it with tables of features and targets: a
    feature has a weight for each tag that it shares an example with.
    """
    dims, params = dict.fromkeys(("nI", "nO")), dict.fromkeys(_PARAMS)
    return Model("sparse_linear", _forward, init=_init, dims=dims, params=params)


def get_weights(model: Model) -> Table:
    return Table(*map(model.get_param, _PARAMS))


def set_weights(model: Model, weights: Table) -> None:
    for name, array in zip(_PARAMS, weights):
        model.set_param(name, array)


class TrainingRule(Protocol):
    def __call__(
        self, model: Model, features: Table, targets: Table, rng: np.random.Generator
    ) -> None:
        """Train a model that has its dimensions. An example weighs what its targets sum to."""


@dataclass(frozen=True)
class MaxEnt:
    """Maximum entropy: `epochs` passes that lower the cross-entropy plus an L2 `penalty`."""

    penalty: float = 1.0
    epochs: int = 4

    def __post_init__(self) -> None:
        if self.epochs < 1 or self.penalty < 0:
            raise WeakCCGError("MaxEnt needs at least 1 epoch, and a penalty of 0 or more.")

    def __call__(
        self, model: Model, features: Table, targets: Table, rng: np.random.Generator
    ) -> None:
        sizes = model.get_dim("nI"), model.get_dim("nO")
        weights = fit_regression(
            features, targets, sizes[0], sizes[1], rng, penalty=self.penalty, epochs=self.epochs
        )
        set_weights(model, weights)


def _init(model: Model, X: Table, Y: Table) -> None:
    set_weights(model, support(X, Y, model.get_dim("nI")))


def _forward(
    model: Model, features: Table, is_train: bool
) -> tuple[np.ndarray, Callable[[np.ndarray], None]]:
    weights = get_weights(model)

    def backprop(gradient: np.ndarray) -> None:
        entries = weights.entries_of(features.tags)
        uses = np.repeat(np.arange(len(features.tags)), weights.lengths[features.tags])
        terms = features.weights[uses] * gradient[features.rows[uses], weights.tags[entries]]
        model.inc_grad("W", np.bincount(entries, terms, len(weights.tags)).astype(np.float32))

    return _scores(weights, features, model.get_dim("nO")), backprop


@kernel
def _scores(weights: Table, features: Table, tag_count: int) -> np.ndarray:
    """float32[examples, tags]."""
    scores = np.zeros((len(features.offsets) - 1, tag_count), np.float32)
    for row in range(len(scores)):
        add_scores(weights, features, row, scores[row])
    return scores
