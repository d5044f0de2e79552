"""How the counts that a learner ends with become those of its HMM."""

from dataclasses import dataclass
from typing import Protocol

from ..lexicon.lexicon import Lexicon
from .lattice import Counts


class Estimate(Protocol):
    def __call__(self, prior: Counts, counts: Counts, lexicon: Lexicon, smoothing: float) -> Counts:
        """The counts to normalise, from the priors' pseudo-counts and the learner's counts."""


@dataclass(frozen=True)
class PosteriorMean:
    """Keeps the priors. Each transition gains `smoothing`, and each word shares as much out."""

    def __call__(self, prior: Counts, counts: Counts, lexicon: Lexicon, smoothing: float) -> Counts:
        return Counts(
            prior.transitions + (counts.transitions + smoothing),
            prior.entries + counts.entries + smoothing * lexicon.table.weights,
        )


@dataclass(frozen=True)
class SmoothedCounts:
    """Drops the priors. Each transition, and each tag of each word, gains `smoothing` (§3.4).

    Garrette's priors outweigh a small text, so a model that kept them would learn little from it.
    """

    def __call__(self, prior: Counts, counts: Counts, lexicon: Lexicon, smoothing: float) -> Counts:
        return Counts(counts.transitions + smoothing, counts.entries + smoothing)
