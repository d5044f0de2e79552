"""Priors over the supertags on either side of a category (Garrette §4.3.1)."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ....errors import WeakCCGError
from ....grammar.priors import CategoryGrammar, CategoryPrior, combinability
from ....parsing.model import Problem
from ....tagging.priors import categories_of


class ContextPrior(Protocol):
    def __call__(self, problem: Problem) -> np.ndarray:
        """Pseudo-counts, [2, categories, supertags + 1], laid out as `Contexts.table` is."""


@dataclass(frozen=True)
class UniformContexts:
    """Any supertag may stand beside any category. `concentration` is in constituents a category."""

    concentration: float = 1000.0

    def __call__(self, problem: Problem) -> np.ndarray:
        shape = 2, len(problem.grammar.categories), len(problem.evidence.tags) + 1
        return _pseudo_counts(np.ones(shape), self.concentration)


@dataclass(frozen=True)
class CombiningContexts:
    """A supertag that combines with the category is `factor` times as likely as one that cannot."""

    factor: float = 1e5
    concentration: float = 1000.0

    def __call__(self, problem: Problem) -> np.ndarray:
        return _pseudo_counts(np.where(_combines(problem), self.factor, 1.0), self.concentration)


@dataclass(frozen=True)
class CategoryContexts:
    """As `CombiningContexts`, with each supertag also weighed by `category_prior`."""

    category_prior: CategoryPrior = CategoryGrammar()
    factor: float = 1e5
    concentration: float = 1000.0

    def __call__(self, problem: Problem) -> np.ndarray:
        evidence = problem.evidence
        supertags = categories_of(evidence)
        likely = np.array([*map(self.category_prior(supertags, evidence.tag_counts), supertags)])
        # The edge is no category, so it weighs as often as it comes: once a sentence.
        edge = likely.sum() * len(evidence.text) / len(evidence.text.words)
        weights = np.where(_combines(problem), self.factor, 1.0) * np.append(likely, edge)
        return _pseudo_counts(weights, self.concentration)


def _combines(problem: Problem) -> np.ndarray:
    supertags, categories = categories_of(problem.evidence), problem.grammar.categories
    left, right = combinability(supertags, categories).T, combinability(categories, supertags)
    return np.stack([left[:-1], right[:-1]])


def _pseudo_counts(weights: np.ndarray, concentration: float) -> np.ndarray:
    if concentration <= 0 or weights.min() < 0 or not weights.any(axis=-1).all():
        raise WeakCCGError("A context prior's concentration and factor must be above 0.")
    return concentration * weights / weights.sum(axis=-1, keepdims=True)
