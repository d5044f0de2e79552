"""Minimisation and EM in turn (Ravi, Baldridge and Knight 2010, §4.1)."""

from dataclasses import dataclass

import numpy as np

from ...core.progress import progress
from ...core.table import Table
from ...errors import WeakCCGError
from ...lexicon.evidence import Evidence
from ...lexicon.lexicon import Lexicon
from ...tagging.estimates import SmoothedCounts
from ...tagging.hmm import EM, HMM, Learner, Posterior, Start
from ...tagging.priors import UniformEmissions, UniformTransitions
from ...tagging.tagger import Minimiser
from .integer_program import IntegerProgram, observed_lexicon

#: Too weak to do more than give EM a uniform start.
_PRIORS = UniformTransitions(0.01), UniformEmissions(0.01)


@dataclass(frozen=True)
class Bootstrap:
    """Each round minimises the last tagging's bigrams, and tags again by EM within what is left.

    first: Makes the first tagging.
    minimiser: Chooses the bigrams.
    rounds: The most rounds. They end sooner if the bigrams stay the same.
    iterations: Of EM, in each round.
    smoothing: Is added to the counts of the last tagging, so that the model can tag new text.
    """

    first: Learner = EM()
    minimiser: Minimiser = IntegerProgram()
    rounds: int = 3
    iterations: int = 40
    smoothing: float = 0.1

    def __post_init__(self) -> None:
        if min(self.rounds, self.iterations) < 1 or self.smoothing < 0:
            raise WeakCCGError(
                "Bootstrap needs at least 1 round and 1 iteration, and smoothing of 0 or more."
            )

    def __call__(
        self, evidence: Evidence, lexicon: Lexicon, start: Start, rng: np.random.Generator
    ) -> tuple[HMM, Table]:
        tags, previous = self.first(evidence, lexicon, start, rng)[1].best(), None
        for _ in progress(range(self.rounds), "Bootstrapping"):
            minimised = self.minimiser(evidence, Table.from_tags(tags), rng)
            if (bigrams := minimised.bigrams) is None:
                raise WeakCCGError("Bootstrap needs a minimiser that limits the tag bigrams.")
            if previous is not None and (bigrams == previous).all():
                break
            tags, previous = self._retag(evidence, tags, bigrams), bigrams
        tokens, posterior = Table.from_tags(tags), Posterior(evidence, lexicon, *_PRIORS)
        counts = posterior.counts_of(Start(tokens))
        return posterior.model(counts, self.smoothing, SmoothedCounts())[0], tokens

    def _retag(self, evidence: Evidence, tags: np.ndarray, bigrams: np.ndarray) -> np.ndarray:
        posterior = Posterior(evidence, observed_lexicon(evidence, tags), *_PRIORS, bigrams)
        counts = posterior.counts_of(Start())
        for _ in range(self.iterations):
            counts, _ = posterior.expect(counts)
        return posterior.best_tags(counts)
