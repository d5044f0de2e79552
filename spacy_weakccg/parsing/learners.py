"""Gibbs sampling (Garrette §4.2.2) and inside-outside EM over packed forests."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..core.compute import random_streams
from ..core.progress import progress
from ..tagging.hmm import check_sweeps
from .forest import expected_items, sample_with_items
from .model import Model, Problem
from .pcfg import PCFG, Events, GenerativeModel


def gibbs_chain(
    events: Events, rng: np.random.Generator
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The trees and items of sweep after sweep. The first are drawn under the prior's mean."""
    forest, probabilities = events.problem.forest, events.dirichlets.mean()
    while True:
        streams = random_streams(rng, len(forest.starts) - 1)
        trees, drawn = sample_with_items(forest, events.weights(probabilities), streams)
        yield trees, drawn
        probabilities = events.dirichlets.sample(events.tally(drawn), rng)


@dataclass(frozen=True)
class TreeGibbs:
    """Samples trees and parameters in turn.

    burn_in, samples: The sweeps that are dropped, and those whose counts then give the model.
    pool: Whether those counts are summed, as in the thesis, and not averaged. The prior is added
        to either, so it weighs `samples` times less in a pool.
    """

    model: GenerativeModel = PCFG()
    burn_in: int = 2
    samples: int = 8
    pool: bool = False

    def __post_init__(self) -> None:
        check_sweeps(self.burn_in, self.samples)

    def __call__(self, problem: Problem, rng: np.random.Generator) -> tuple[Model, np.ndarray]:
        events = self.model(problem)
        sweeps = progress(range(self.burn_in + self.samples), "Sampling trees")
        items = np.zeros(problem.item_count)
        for _, (_, drawn) in islice(zip(sweeps, gibbs_chain(events, rng)), self.burn_in, None):
            np.add.at(items, drawn[drawn >= 0], 1.0)
        items /= self.samples
        return events.model(items, self.samples if self.pool else 1), items


@dataclass(frozen=True)
class InsideOutside:
    """EM, with the prior's pseudo-counts added in each of the `iterations`."""

    model: GenerativeModel = PCFG()
    iterations: int = 10

    def __call__(self, problem: Problem, rng: np.random.Generator) -> tuple[Model, np.ndarray]:
        events = self.model(problem)
        items = np.zeros(problem.item_count)
        for _ in progress(range(self.iterations), "Inside-outside"):
            weights = events.weights(events.dirichlets.mean(events.counts(items)))
            items, _ = expected_items(problem.forest, weights)
        return events.model(items), items
