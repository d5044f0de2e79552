"""Collapsed Metropolis-Hastings over trees and their seating (Huang et al. §4.3)."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...core.compute import kernel, random_streams, uniform
from ...core.progress import logger, progress
from ...core.table import offsets_of
from ...errors import WeakCCGError
from ...parsing.forest import (
    STEPS_PER_TOKEN,
    Forest,
    inside,
    inside_buffer,
    sample_tree,
    sentence_of,
)
from .model import Choices
from .restaurants import (
    Restaurants,
    choose_table,
    predict,
    predictive,
    resample_parameters,
    seat,
    unseat,
)


class Chain(NamedTuple):
    """The state of the sampler. A sentence has room for `STEPS_PER_TOKEN` steps a token."""

    forest: Forest
    of_items: np.ndarray  # int64[items, 4]: outcomes, or -1
    #: Sentence `s` can use the items `items[item_starts[s]:item_starts[s + 1]]`.
    items: np.ndarray
    item_starts: np.ndarray
    restaurants: Restaurants
    trees: np.ndarray  # int64[steps]: the items of each tree, then -1
    seats: np.ndarray  # int64[steps, 4]: the table of each of their outcomes

    @classmethod
    def of(cls, choices: Choices, pseudo_count: float) -> "Chain":
        """With no trees yet."""
        forest, prior = choices.forest, choices.dirichlets(pseudo_count).prior
        items = [
            np.flatnonzero(np.bincount(forest.edges["item"][start:end]))
            for start, end in pairwise(forest.edge_starts)
        ]
        seats = np.zeros((STEPS_PER_TOKEN * forest.starts[-1], 4), np.int64)
        restaurants = Restaurants.empty(choices.groups, prior, seats.size)
        usable, starts = np.concatenate(items), offsets_of(map(len, items))
        no_trees = np.full(len(seats), -1)
        return cls(forest, choices.of_items, usable, starts, restaurants, no_trees, seats)


@dataclass(frozen=True)
class PitmanYor:
    """Every distribution of the model is a Pitman-Yor process. The last sweep gives the grammar.

    sweeps: How often each sentence's tree is redrawn.
    pseudo_count: Of each outcome, in the Dirichlet prior of the base distributions.
    shape, scale: Of the Gamma prior of each concentration.
    """

    sweeps: int = 400
    pseudo_count: float = 1.0
    shape: float = 10.0
    scale: float = 0.1

    def __post_init__(self) -> None:
        if min(self.sweeps, self.pseudo_count, self.shape, self.scale) <= 0:
            raise WeakCCGError("sweeps, pseudo_count, shape and scale must be above 0.")

    def __call__(self, choices: Choices, rng: np.random.Generator) -> np.ndarray:
        chain, streams = Chain.of(choices, self.pseudo_count), random_streams(rng, 1)
        rejected = 0
        for _ in progress(range(self.sweeps), "Sampling trees"):
            rejected += sweep(chain, streams)
            resample_parameters(chain.restaurants, self.shape, self.scale, streams)
        proposals = self.sweeps * (len(choices.forest.starts) - 1)
        logger.info(f"The sampler rejected {rejected / proposals:.1%} of the proposed trees")
        probabilities = np.empty(len(choices.groups))
        predict(chain.restaurants, probabilities)
        return probabilities


@kernel
def sweep(chain: Chain, streams: np.ndarray) -> int:
    """Propose a tree for each sentence in turn, and return how many were rejected (eq. 9, 10).

    The proposal holds the predictive probabilities fixed through a tree, where the model updates
    them at each outcome. The first sweep draws all its trees under the base distributions.
    `streams` is uint64[1].
    """
    forest, of_items, restaurants = chain.forest, chain.of_items, chain.restaurants
    sums, weights = inside_buffer(forest), np.zeros(len(of_items))
    probabilities = np.ones(len(restaurants.groups) + 1)  # the last is that of the outcome -1
    predict(restaurants, probabilities)
    rejected = 0
    for s in range(len(forest.starts) - 1):
        start, end = STEPS_PER_TOKEN * forest.starts[s], STEPS_PER_TOKEN * forest.starts[s + 1]
        tree, seats = chain.trees[start:end], chain.seats[start:end]
        old, old_seats = tree[tree >= 0], seats.copy()
        gain = -_leave(restaurants, of_items, old, old_seats)
        if len(old):
            predict(restaurants, probabilities)
        for item in chain.items[chain.item_starts[s] : chain.item_starts[s + 1]]:
            weight = 1.0
            for k in range(of_items.shape[1]):
                weight *= probabilities[of_items[item, k]]
            weights[item] = weight
        nodes, edges = sentence_of(forest, s)
        if inside(nodes, edges, weights, sums) > 0:
            new = tree[: sample_tree(nodes, edges, weights, sums, streams, 0, tree)]
            for k in range(len(new)):
                new[k] = edges[new[k]].item
            gain += _enter(restaurants, of_items, new, seats, streams)
            gain += np.log(weights[old]).sum() - np.log(weights[new]).sum()
            if len(old) == 0 or np.log(uniform(streams, 0)) < gain:
                continue
            _leave(restaurants, of_items, new, seats)
            rejected += 1
        tree[:] = -1
        tree[: len(old)], seats[:] = old, old_seats
        for step, item in enumerate(old):
            for k, outcome in enumerate(of_items[item]):
                if outcome >= 0:
                    seat(restaurants, outcome, seats[step, k])
    return rejected


@kernel
def _enter(
    restaurants: Restaurants,
    of_items: np.ndarray,
    tree: np.ndarray,
    seats: np.ndarray,
    streams: np.ndarray,
) -> float:
    """Seat a tree's outcomes at tables drawn into `seats`, and return their log probability."""
    total = 0.0
    for step, item in enumerate(tree):
        for k, outcome in enumerate(of_items[item]):
            if outcome >= 0:
                total += np.log(predictive(restaurants, outcome))
                seats[step, k] = choose_table(restaurants, outcome, uniform(streams, 0))
                seat(restaurants, outcome, seats[step, k])
    return total


@kernel
def _leave(
    restaurants: Restaurants, of_items: np.ndarray, tree: np.ndarray, seats: np.ndarray
) -> float:
    """Undo `_enter`, last outcome first, and return what it would under the present counts."""
    total = 0.0
    for step in range(len(tree) - 1, -1, -1):
        for k in range(of_items.shape[1] - 1, -1, -1):
            outcome = of_items[tree[step], k]
            if outcome >= 0:
                unseat(restaurants, outcome, seats[step, k])
                total += np.log(predictive(restaurants, outcome))
    return total
