"""The supertag-context model, by Metropolis-Hastings over the PCFG's trees (Garrette §4.3.2)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from ....core.compute import random_streams
from ....core.dirichlet import Dirichlets
from ....core.progress import logger, progress
from ....errors import WeakCCGError
from ....parsing.forest import STEPS_PER_TOKEN, Forest, count_items, sample_trees
from ....parsing.model import Model, Problem
from ....parsing.nbest import best_k
from ....parsing.pcfg import PCFG, Events, GenerativeModel
from ....tagging.hmm import check_sweeps
from .model import Contexts, Neighbours
from .priors import CombiningContexts, ContextPrior

#: Keeps logarithms finite: a draw from a Dirichlet with a tiny pseudo-count can round to 0.
_SMALLEST = 1e-300


def context_chain(
    events: Events, prior: np.ndarray, rng: np.random.Generator
) -> Iterator[tuple[np.ndarray, int]]:
    """Each sweep's trees, and how many of them are proposals that it accepted.

    The chain starts from the best trees under the PCFG's prior mean. The PCFG proposes, so it
    cancels from the acceptance ratio and leaves the contexts.
    """
    forest, size = events.problem.forest, events.problem.item_count
    firsts, room = STEPS_PER_TOKEN * forest.starts[:-1], STEPS_PER_TOKEN * np.diff(forest.starts)
    weights = events.weights(events.dirichlets.mean())
    trees = best_k(forest, weights, 1)[0][0]
    while True:
        proposed = sample_trees(forest, weights, random_streams(rng, len(firsts)))
        gains = _log_ratios(forest, trees, proposed, prior, rng)
        gains = np.where(trees[firsts] < 0, np.inf, gains)  # any tree is better than none
        accepted = (proposed[firsts] >= 0) & (gains > -rng.standard_exponential(len(firsts)))
        trees = np.where(accepted.repeat(room), proposed, trees)
        yield trees, int(accepted.sum())
        counts = events.counts(count_items(forest, trees, size))
        weights = events.weights(events.dirichlets.sample(counts, rng))


def _log_ratios(
    forest: Forest,
    trees: np.ndarray,
    proposed: np.ndarray,
    prior: np.ndarray,
    rng: np.random.Generator,
) -> np.ndarray:
    """How much likelier each proposal's contexts are, under parameters drawn given `trees`.

    Only the outcomes that either tree uses are drawn; a Dirichlet lets the others be lumped.
    """
    old, new = Neighbours.of(forest, trees), Neighbours.of(forest, proposed)
    old_cells, new_cells = old.cells(prior.shape), new.cells(prior.shape)
    used = np.union1d(old_cells, new_cells)
    old_outcomes, new_outcomes = used.searchsorted(old_cells), used.searchsorted(new_cells)
    groups, pseudo, totals = used // prior.shape[-1], prior.take(used), prior.sum(axis=-1).ravel()
    rest = np.maximum(totals - np.bincount(groups, pseudo, len(totals)), 0)
    counts = np.bincount(old_outcomes.ravel(), minlength=len(used))
    logs = np.log(Dirichlets(groups, pseudo, rest).sample(counts, rng) + _SMALLEST)
    return new.totals(logs[new_outcomes], forest) - old.totals(logs[old_outcomes], forest)


@dataclass(frozen=True)
class ContextSampler:
    """Each constituent also generates the supertag on either side of it.

    model: The model without contexts, which proposes the trees.
    context_prior: Which supertags are likely beside which categories.
    burn_in, samples: The sweeps that are dropped, and those whose counts then give the model.
    nbest: How many of `model`'s best trees the contexts rerank at prediction.
    pool: Whether those counts are summed and not averaged, as in `TreeGibbs`.
    """

    model: GenerativeModel = PCFG()
    context_prior: ContextPrior = CombiningContexts()
    burn_in: int = 50
    samples: int = 50
    nbest: int = 50
    pool: bool = False

    def __post_init__(self) -> None:
        check_sweeps(self.burn_in, self.samples)
        if self.nbest < 1:
            raise WeakCCGError("nbest must be at least 1.")

    def __call__(self, problem: Problem, rng: np.random.Generator) -> tuple[Model, np.ndarray]:
        events, prior, forest = self.model(problem), self.context_prior(problem), problem.forest
        sweeps = progress(range(self.burn_in + self.samples), "Sampling trees in context")
        chain = zip(sweeps, context_chain(events, prior, rng))
        items, counts, accepted = np.zeros(problem.item_count), prior.flatten(), 0
        pooled = self.samples if self.pool else 1
        for _, (trees, moves) in islice(chain, self.burn_in, None):
            items += count_items(forest, trees, len(items)) / self.samples
            cells = Neighbours.of(forest, trees).cells(prior.shape)
            np.add.at(counts, cells, pooled / self.samples)
            accepted += moves
        if proposals := self.samples * forest.parsed.sum():
            logger.info(f"The contexts accepted {accepted / proposals:.1%} of the proposed trees")
        posterior = counts.reshape(prior.shape)
        table = np.log(posterior / posterior.sum(axis=-1, keepdims=True) + _SMALLEST)
        contexts = Contexts(self.nbest, table.astype(np.float32))
        return replace(events.model(items, pooled), contexts=contexts), items
