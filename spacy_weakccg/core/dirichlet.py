"""Families of categorical distributions under Dirichlet priors."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .compute import in_parallel, in_parallel_if_many, inlined, slices


@dataclass(frozen=True)
class Dirichlets:
    """Outcome `i` belongs to distribution `groups[i]`, with the pseudo-count `prior[i]`.

    `rest[g]` is the pseudo-count of all the outcomes of distribution `g` that are not listed.
    """

    groups: np.ndarray
    prior: np.ndarray
    rest: np.ndarray

    def __post_init__(self) -> None:
        # One type, so that the kernels are compiled once.
        object.__setattr__(self, "groups", np.ascontiguousarray(self.groups, np.int32))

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
        return self._normalised(counts, self.rest, None)

    def sample(self, counts: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """A draw from the posterior."""
        return self._normalised(counts, rng.standard_gamma(self.rest), rng)

    def _normalised(
        self, counts: np.ndarray | float, rest: np.ndarray, rng: np.random.Generator | None
    ) -> np.ndarray:
        weights, parts = np.empty(len(self.prior)), slices(len(self.prior))
        every = np.broadcast_to(counts, weights.shape)
        streams = [*rng.spawn(len(parts) - 1), rng] if rng else [None] * len(parts)

        def draw(job: tuple[slice, np.random.Generator | None]) -> np.ndarray:
            part, stream = job
            np.add(self.prior[part], every[part], out=weights[part])
            if stream:
                stream.standard_gamma(weights[part], out=weights[part])
            totals = np.zeros(len(rest))
            _add_up(self.groups[part], weights[part], totals)
            return totals

        jobs, size = zip(parts, streams), len(weights)
        totals = in_parallel(draw, jobs) if rng else in_parallel_if_many(draw, jobs, size)
        scales = 1 / np.maximum(sum(totals, rest), 1e-300)
        in_parallel_if_many(lambda at: _scale(self.groups[at], weights[at], scales), parts, size)
        return weights


@inlined
def _add_up(groups: np.ndarray, weights: np.ndarray, totals: np.ndarray) -> None:
    for i in range(len(groups)):
        totals[np.uint32(groups[i])] += weights[i]


@inlined
def _scale(groups: np.ndarray, weights: np.ndarray, scales: np.ndarray) -> None:
    for i in range(len(groups)):
        weights[i] *= scales[np.uint32(groups[i])]
