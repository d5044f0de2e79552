"""EM with additive smoothing, over all trees or the best few (Huang et al. §4.1, §5)."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ...core.progress import progress
from ...errors import WeakCCGError
from ...parsing.forest import STEPS_PER_TOKEN, Forest, expected_items
from ...parsing.nbest import best_k
from .model import Choices


class Estimator(Protocol):
    def __call__(self, choices: Choices, rng: np.random.Generator) -> np.ndarray:
        """The probability of each outcome."""


@dataclass(frozen=True)
class SmoothedEM:
    """Inside-outside from uniform distributions. `smoothing` is added to every expected count."""

    iterations: int = 40
    smoothing: float = 0.1

    def __post_init__(self) -> None:
        if self.iterations < 0 or self.smoothing <= 0:
            raise WeakCCGError("iterations must be at least 0, and smoothing above 0.")

    def __call__(self, choices: Choices, rng: np.random.Generator) -> np.ndarray:
        dirichlets = choices.dirichlets(self.smoothing)
        probabilities = dirichlets.mean()
        for _ in progress(range(self.iterations), "EM"):
            items = self.expected(choices.forest, choices.weights(probabilities))
            probabilities = dirichlets.mean(choices.counts(items))
        return probabilities

    def expected(self, forest: Forest, weights: np.ndarray) -> np.ndarray:
        """The expected use of each item."""
        return expected_items(forest, weights)[0]


@dataclass(frozen=True)
class KBestEM(SmoothedEM):
    """Each sentence's `k` best trees share its count. With one, this is Viterbi EM."""

    k: int = 10

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.k < 1:
            raise WeakCCGError("k must be at least 1.")

    def expected(self, forest: Forest, weights: np.ndarray) -> np.ndarray:
        trees, shares = best_k(forest, weights, self.k)
        shares /= np.maximum(shares.sum(axis=0), 1e-300)
        shares = shares.repeat(STEPS_PER_TOKEN * np.diff(forest.starts), axis=1)
        used = trees >= 0
        return np.bincount(forest.edges["item"][trees[used]], shares[used], len(weights))
