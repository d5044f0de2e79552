"""Families of categorical distributions under Dirichlet priors."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np


@dataclass(frozen=True)
class Dirichlets:
    """Outcome `i` belongs to distribution `groups[i]`, with the pseudo-count `prior[i]`.

    `rest[g]` is the pseudo-count of all the outcomes of distribution `g` that are not listed.
    """

    groups: np.ndarray
    prior: np.ndarray
    rest: np.ndarray

    @classmethod
    def of(cls, groups: np.ndarray, prior: np.ndarray) -> "Dirichlets":
        """Distributions over the listed outcomes alone."""
        return cls(groups, prior, np.zeros(groups.max(initial=-1) + 1))

    @classmethod
    def around(cls, groups: np.ndarray, mean: np.ndarray, concentration: float) -> "Dirichlets":
        """With means in proportion to `mean`."""
        totals = np.maximum(np.bincount(groups, mean), 1e-300)
        return cls.of(groups, concentration * mean / totals[groups])

    @classmethod
    def joined(cls, *families: "Dirichlets") -> tuple["Dirichlets", list[np.ndarray]]:
        """Several families as one, and the numbers that each one's outcomes have in it."""
        first_groups = np.cumsum([0, *(len(family.rest) for family in families)])
        first_outcomes = np.cumsum([0, *(len(family.prior) for family in families)])
        whole = cls(
            np.concatenate([f.groups + first for f, first in zip(families, first_groups)]),
            np.concatenate([family.prior for family in families]),
            np.concatenate([family.rest for family in families]),
        )
        return whole, [np.arange(*bounds) for bounds in pairwise(first_outcomes)]

    def mean(self, counts: np.ndarray | float = 0.0) -> np.ndarray:
        """The posterior mean of each outcome's probability."""
        return self._normalise(self.prior + counts, self.rest)

    def sample(self, counts: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """A draw from the posterior."""
        return self._normalise(
            rng.standard_gamma(self.prior + counts), rng.standard_gamma(self.rest)
        )

    def _normalise(self, weights: np.ndarray, rest: np.ndarray) -> np.ndarray:
        totals = np.bincount(self.groups, weights, len(rest)) + rest
        return weights / np.maximum(totals, 1e-300)[self.groups]
