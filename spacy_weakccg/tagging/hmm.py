"""A bigram HMM, and its learners: EM (Garrette §2.3.2) and Gibbs sampling (§3.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..core.compute import random_streams
from ..core.dirichlet import Dirichlets
from ..core.progress import progress
from ..core.table import Table
from ..core.text import Text
from ..errors import WeakCCGError
from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Lexicon
from .estimates import Estimate, PosteriorMean
from .lattice import (
    Counts,
    Lattice,
    count_transitions,
    emission_table,
    expected_counts,
    marginals,
    sample_paths,
    viterbi,
)
from .priors import (
    EmissionPrior,
    LexiconEmissions,
    LexiconTransitions,
    TransitionPrior,
    expected_bigrams,
)


class SecondTagger(Protocol):
    """Tags a factorial model's second layer, given each token's tag in the `first`."""

    def __call__(self, text: Text, lexicon: Lexicon, first: np.ndarray, /) -> list[str]: ...

    def to_state(self) -> dict[str, Any]: ...


@dataclass(frozen=True)
class HMM:
    """Emissions are kept by Bayes' rule, as P(tag | word) / P(tag), so any word has them."""

    lexicon: Lexicon
    transitions: np.ndarray  # float32[T + 1, T + 1]
    tag_shares: np.ndarray  # float32[T]
    #: From a factorial learner, the model of its other layer. `Stages` keeps and saves it.
    second: SecondTagger | None = None

    def lattice(self, text: Text, words: Table) -> Lattice:
        """`words` has P(tag | word) for each word of the text's vocabulary."""
        emissions = words.reweighted(words.weights / self.tag_shares[words.tags]).rescaled()
        return Lattice(emissions, text.words, text.starts)

    def probabilities(self, text: Text) -> Table:
        return marginals(self.lattice(text, self.lexicon.rows(text.vocabulary)), self.transitions)

    def beliefs(self, evidence: Evidence) -> Table:
        """The marginals of the training text, with its given tags fixed."""
        tokens = evidence.token_table(self.lattice(evidence.text, self.lexicon.table).table)
        return marginals(Lattice.of_tokens(tokens, evidence.text.starts), self.transitions)

    def to_state(self) -> dict[str, Any]:
        return {"transitions": self.transitions, "tag_shares": self.tag_shares}


class Start(NamedTuple):
    """What earlier stages leave to a learner."""

    #: A first guess at each token's tag, as a distribution. Without one, the priors guess.
    tokens: Table | None = None
    #: bool[T + 1, T + 1]: the only tag bigrams that the training text may use.
    bigrams: np.ndarray | None = None


class Learner(Protocol):
    def __call__(
        self,
        evidence: Evidence,
        lexicon: Lexicon,
        start: Start,
        rng: np.random.Generator,
    ) -> tuple[HMM, Table]:
        """The model, and a distribution for each token of the training text."""


class Posterior:
    """The priors and the training lattice: all that turns counts into parameters and back."""

    def __init__(
        self,
        evidence: Evidence,
        lexicon: Lexicon,
        transition_prior: TransitionPrior,
        emission_prior: EmissionPrior,
        bigrams: np.ndarray | None = None,
    ) -> None:
        self.evidence, self.lexicon, self.bigrams = evidence, lexicon, bigrams
        self.size = len(evidence.tags) + 1
        table, text = lexicon.table, evidence.text
        pairs = transition_prior(evidence, lexicon).ravel()
        self.transitions = Dirichlets(
            np.arange(len(pairs)) // self.size, pairs, np.zeros(self.size)
        )
        self.emissions = Dirichlets(
            table.tags, emission_prior(evidence, lexicon), np.zeros(self.size - 1)
        )
        # A tagged token gets a row with that tag alone. `self.entries` leads back to the lexicon.
        tagged = np.flatnonzero(evidence.given >= 0)
        rows = text.words.copy()
        rows[tagged] = table.height + np.arange(len(tagged))
        fixed = table.find(text.words[tagged], evidence.given[tagged])
        self.entries = np.concatenate([np.arange(len(table.tags)), fixed])
        table = Table.stack([table, Table.from_tags(evidence.given[tagged])])
        self.lattice = Lattice(table, rows, text.starts)

    def counts_of(self, start: Start) -> Counts:
        """The counts that a first guess implies; without one, those of the given tags."""
        evidence = self.evidence
        tokens = start.tokens or Table.from_tags(evidence.given)
        entries = self.lexicon.table.find(evidence.text.words[tokens.rows], tokens.tags)
        known = entries >= 0
        return Counts(
            expected_bigrams(np.arange(tokens.height), self.lattice.starts, tokens, self.size - 1),
            np.bincount(entries[known], tokens.weights[known], len(self.emissions.prior)),
        )

    def expect(self, counts: Counts) -> tuple[Counts, float]:
        """One step of EM, from the posterior mean given `counts`."""
        expected, log_likelihood = expected_counts(*self._weighted(*self._mean(counts)))
        return Counts(expected.transitions, self._of_lexicon(expected.entries)), log_likelihood

    def best_tags(self, counts: Counts) -> np.ndarray:
        """The likeliest tagging of the text under the posterior mean."""
        return self.lattice.table.tags[viterbi(*self._weighted(*self._mean(counts)))]

    def gibbs(
        self, counts: Counts, rng: np.random.Generator
    ) -> Iterator[tuple[np.ndarray, Counts]]:
        """The tags and the counts of sweep after sweep. The first uses the posterior mean."""
        transitions, emissions = self._mean(counts)
        starts = self.lattice.starts
        while True:
            streams = random_streams(rng, len(starts) - 1)
            path, tags = sample_paths(*self._weighted(transitions, emissions), streams)
            entries = self._of_lexicon(np.bincount(path, minlength=len(self.entries)))
            counts = Counts(count_transitions(tags, starts, self.size - 1), entries)
            yield tags, counts
            transitions = self.transitions.sample(counts.transitions.ravel(), rng)
            emissions = self.emissions.sample(counts.entries, rng)

    def _of_lexicon(self, counts: np.ndarray) -> np.ndarray:
        """From counts of the lattice's entries, which it overwrites, those of the lexicon's."""
        entries, fixed = np.split(counts, [len(self.emissions.prior)])
        np.add.at(entries, self.entries[len(entries) :], fixed)
        return entries

    def _mean(self, counts: Counts) -> tuple[np.ndarray, np.ndarray]:
        transitions = self.transitions.mean(counts.transitions.ravel())
        return transitions, self.emissions.mean(counts.entries)

    def _weighted(
        self, transitions: np.ndarray, emissions: np.ndarray
    ) -> tuple[Lattice, np.ndarray]:
        table = emission_table(self.lattice.table, self.entries, emissions)
        matrix = transitions.reshape(self.size, self.size)
        if self.bigrams is not None:
            matrix = matrix * self.bigrams
        return self.lattice._replace(table=table), matrix

    def model(
        self, counts: Counts, smoothing: float, estimate: Estimate | None = None
    ) -> tuple[HMM, Table]:
        """The final model and its beliefs. It allows any bigram, as new text may need one."""
        prior = Counts(self.transitions.prior.reshape(self.size, self.size), self.emissions.prior)
        pairs, joint = (estimate or PosteriorMean())(prior, counts, self.lexicon, smoothing)
        totals = np.bincount(self.emissions.groups, joint, self.size - 1) + 1e-9
        hmm = HMM(
            self.lexicon.reweighted(joint + 1e-30),
            (pairs / np.maximum(pairs.sum(axis=1, keepdims=True), 1e-300)).astype(np.float32),
            (totals / totals.sum()).astype(np.float32),
        )
        return hmm, hmm.beliefs(self.evidence)


@dataclass(frozen=True)
class EM:
    """Expectation maximisation, from the priors' means or from an earlier stage's tags.

    The priors' pseudo-counts are added in every step, so weak ones only say where to start.
    `estimate` makes the model from the final counts, with `smoothing`. With `best_start`, only the
    best of the earlier stage's tags counts for each token (§2.8.1).
    """

    transition_prior: TransitionPrior = LexiconTransitions()
    emission_prior: EmissionPrior = LexiconEmissions()
    iterations: int = 3
    smoothing: float = 0.0
    estimate: Estimate = PosteriorMean()
    best_start: bool = False

    def __call__(
        self,
        evidence: Evidence,
        lexicon: Lexicon,
        start: Start,
        rng: np.random.Generator,
    ) -> tuple[HMM, Table]:
        posterior = Posterior(
            evidence, lexicon, self.transition_prior, self.emission_prior, start.bigrams
        )
        if self.best_start and start.tokens:
            start = start._replace(tokens=Table.from_tags(start.tokens.best()))
        counts = posterior.counts_of(start)
        for _ in progress(range(self.iterations), "EM"):
            counts, _ = posterior.expect(counts)
        return posterior.model(counts, self.smoothing, self.estimate)


def check_sweeps(burn_in: int, samples: int) -> None:
    if burn_in < 0 or samples < 1:
        raise WeakCCGError("burn_in must be at least 0, and samples at least 1.")


@dataclass(frozen=True)
class Gibbs:
    """Samples tags by FFBS and parameters from their Dirichlets, in turn (§3.3).

    `estimate` makes the model, with `smoothing`, from the mean counts of the `samples` sweeps that
    follow the `burn_in`.
    """

    transition_prior: TransitionPrior = LexiconTransitions()
    emission_prior: EmissionPrior = LexiconEmissions()
    burn_in: int = 10
    samples: int = 20
    smoothing: float = 0.0
    estimate: Estimate = PosteriorMean()

    def __post_init__(self) -> None:
        check_sweeps(self.burn_in, self.samples)

    def __call__(
        self,
        evidence: Evidence,
        lexicon: Lexicon,
        start: Start,
        rng: np.random.Generator,
    ) -> tuple[HMM, Table]:
        posterior = Posterior(
            evidence, lexicon, self.transition_prior, self.emission_prior, start.bigrams
        )
        chain = posterior.gibbs(posterior.counts_of(start), rng)
        sweeps = zip(progress(range(self.burn_in + self.samples), "Gibbs sampling"), chain)
        transitions, entries = np.zeros((posterior.size,) * 2), np.zeros(len(lexicon.table.tags))
        for _, (_, counts) in islice(sweeps, self.burn_in, None):
            transitions += counts.transitions / self.samples
            entries += counts.entries / self.samples
        return posterior.model(Counts(transitions, entries), self.smoothing, self.estimate)
