"""Garrette's Bayesian PCFG (§4.2.1): a weight for each item of a forest, from Dirichlet priors."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol

import numpy as np

from ..core.compute import in_parallel, in_shards, inlined, slices, summed, thread_count
from ..core.dirichlet import Dirichlets
from ..grammar.priors import CategoryPrior, Complexity
from ..tagging.priors import EmissionPrior, LexiconEmissions, categories_of
from .chart import Weights
from .model import Model, Problem

BINARY, UNARY, TERMINAL = range(3)
#: The weight of a token's best candidate. It about offsets the productions that come with a token.
_LEAF_SCALE = 30.0


@dataclass(frozen=True)
class Events:
    """A generative model, as the outcomes of `dirichlets` that each item stands for.

    The lexicon's entries are the last outcomes, in order.
    """

    problem: Problem
    dirichlets: Dirichlets
    #: int[productions + categories, k]: the outcomes of each production and root; -1 for none.
    of_rules: np.ndarray
    #: int[categories]: the outcome that a category is a leaf.
    of_leaves: np.ndarray

    @cached_property
    def of_items(self) -> np.ndarray:
        """int[items, k]."""
        problem = self.problem
        leaves = np.full((len(problem.entries), self.of_rules.shape[1]), -1)
        leaves[:, 0] = self.of_leaves[problem.candidates.tags]
        leaves[:, 1] = self._first_entry + problem.entries
        return np.concatenate([self.of_rules, leaves]).astype(np.int32)

    @cached_property
    def _runs(self) -> np.ndarray:
        """The rules are the first run of items, and each token's candidates are one more."""
        return np.append(0, self.problem.first_leaf + self.problem.candidates.offsets)

    @property
    def _first_entry(self) -> int:
        return len(self.dirichlets.prior) - len(self.problem.lexicon.table.tags)

    def counts(self, items: np.ndarray) -> np.ndarray:
        """How often each outcome occurs, if each item occurs so often."""
        counts = np.zeros(len(self.dirichlets.prior) + 1)  # the last is for "none"
        _count_outcomes(self.of_items, items, counts)
        return counts[:-1]

    def tally(self, drawn: np.ndarray) -> np.ndarray:
        """How often each outcome occurs among some items. A negative one is none."""
        of_items, size = self.of_items, len(self.dirichlets.prior) + 1

        def count(part: np.ndarray) -> tuple[np.ndarray]:
            _tally(of_items, part, counts := np.zeros(size))
            return (counts,)

        # Whole numbers add up exactly, so the parts may depend on the threads.
        parts = np.array_split(drawn, min(thread_count(), len(slices(len(drawn)))))
        return summed(in_parallel(count, parts))[0][:-1]

    def weights(self, probabilities: np.ndarray) -> np.ndarray:
        """The weight of each item. Each token's candidates are scaled, against underflow."""
        weights = np.empty(self.problem.item_count)
        runs = self._runs
        in_shards(lambda a, b: _weigh(self.of_items, probabilities, runs, a, b, weights), runs)
        return weights

    def model(self, items: np.ndarray, sweeps: int = 1) -> Model:
        """The posterior mean, if each item occurs so often in each of `sweeps`."""
        problem, grammar = self.problem, self.problem.grammar
        counts, size = self.counts(items), len(grammar.categories)
        probabilities = np.append(self.dirichlets.mean(sweeps * counts), 1.0)
        rules = probabilities[self.of_rules].prod(axis=1)
        productions = len(grammar.productions)
        # Not from the emission prior, which may give a rare category the weight of a common one.
        uses = LexiconEmissions()(problem.evidence, problem.lexicon) + counts[self._first_entry :]
        tags = problem.lexicon.table.tags
        as_leaf = np.maximum(np.bincount(tags, uses, size) / uses.sum(), 1e-12)
        joint = probabilities[self._first_entry : -1] * as_leaf[tags] + 1e-30
        as_parent = np.bincount(grammar.parent, items[:productions], size)
        outside = as_leaf + (as_parent + 0.1) / len(problem.text.words)
        return Model(
            Weights(rules[:productions], rules[productions:] * grammar.roots, outside),
            probabilities[self.of_leaves] / as_leaf,
            problem.lexicon.reweighted(joint),
        )


@inlined
def _count_outcomes(of_items: np.ndarray, items: np.ndarray, counts: np.ndarray) -> None:
    for item in range(len(items)):
        for k in range(of_items.shape[1] if items[item] else 0):
            counts[of_items[item, k]] += items[item]


@inlined
def _tally(of_items: np.ndarray, drawn: np.ndarray, counts: np.ndarray) -> None:
    for item in drawn:
        for k in range(of_items.shape[1] if item >= 0 else 0):
            counts[of_items[item, k]] += 1


@inlined
def _weigh(
    of_items: np.ndarray,
    probabilities: np.ndarray,
    runs: np.ndarray,
    first: int,
    last: int,
    weights: np.ndarray,
) -> None:
    for run in range(first, last):
        top = 0.0
        for item in range(runs[run], runs[run + 1]):
            weight = 1.0
            for k in range(of_items.shape[1]):
                if of_items[item, k] >= 0:
                    weight *= max(probabilities[of_items[item, k]], 1e-12)
            weights[item], top = weight, max(top, weight)
        for item in range(runs[run], runs[run + 1] if run else 0):
            weights[item] *= _LEAF_SCALE / top


class GenerativeModel(Protocol):
    def __call__(self, problem: Problem) -> Events: ...


@dataclass(frozen=True)
class PCFG:
    """A category yields two children, one child or a word; simple children are likelier.

    category_prior: The mean for roots, and for each child of a production.
    emission_prior: The prior over each category's words.
    roots, binary, unary, kinds: The concentrations for the root, for each category's binary and
        unary productions, and for its choice among those two and a word.
    children: What a category's prior is spread over: the children that a rule combines into it,
        or, as published, all pairs. That wastes most of it, and so taxes rare categories.
    """

    category_prior: CategoryPrior = Complexity()
    emission_prior: EmissionPrior = LexiconEmissions(per_token=4.0)
    roots: float = 1.0
    binary: float = 10.0
    unary: float = 10.0
    kinds: float = 30.0
    children: Literal["combining", "all"] = "combining"

    def __call__(self, problem: Problem) -> Events:
        grammar, evidence, lexicon = problem.grammar, problem.evidence, problem.lexicon
        size = len(grammar.categories)
        prior = self.category_prior(categories_of(evidence), evidence.tag_counts)
        likely = np.array([*map(prior, grammar.categories), 1.0])  # the last is "no child"
        kind = np.where(grammar.right >= 0, BINARY, UNARY)
        concentrations = np.array([self.binary, self.unary])
        groups = 2 * grammar.parent + kind
        pseudo = concentrations[kind] * likely[grammar.left] * likely[grammar.right]
        totals, wanted = np.bincount(groups, pseudo, 2 * size), np.tile(concentrations, size)
        rest = np.maximum(wanted - totals, 0)
        if self.children == "combining":
            pseudo, rest = pseudo * wanted[groups] / totals[groups], np.zeros(2 * size)
        dirichlets, (productions, roots, kinds, _) = Dirichlets.joined(
            Dirichlets(groups, pseudo, rest),
            Dirichlets.around(np.zeros(size, int), likely[:-1] * grammar.roots, self.roots),
            Dirichlets.around(np.arange(3 * size) // 3, np.ones(3 * size), self.kinds),
            Dirichlets.of(lexicon.table.tags, self.emission_prior(evidence, lexicon)),
        )
        of_rules = np.concatenate(
            [
                np.stack([productions, kinds[3 * grammar.parent + kind]], axis=1),
                np.stack([roots, np.full(size, -1)], axis=1),
            ]
        )
        return Events(problem, dirichlets, of_rules, kinds[TERMINAL::3])
