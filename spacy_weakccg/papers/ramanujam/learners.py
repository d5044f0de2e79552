"""Ramanujam's (2009) factorial HMMs, which tag a second layer along with the one that is wanted."""

from dataclasses import dataclass, replace
from typing import ClassVar, Protocol

import numpy as np

from ...core.progress import progress
from ...core.table import Table
from ...errors import WeakCCGError
from ...grammar.priors import Complexity
from ...lexicon.evidence import Evidence
from ...lexicon.lexicon import Lexicon
from ...tagging.hmm import HMM, Posterior, Start
from ...tagging.priors import UniformEmissions, UniformTransitions
from .chain import Chain, Pairs, Structure, Variable, draw
from .layers import LayerSource, SuppliedLayer, allowed_pairs
from .second_layer import SecondTagger


class EmissionCounts(Protocol):
    def __call__(self, evidence: Evidence) -> np.ndarray:
        """For each tag, the pseudo-count of every word of the vocabulary.

        The words that a tag cannot take count too. If they did not, a rare category would emit its
        few words almost surely, and take them from the common ones.
        """


@dataclass(frozen=True)
class EqualCounts:
    """Every tag has the same emission pseudo-count (§4.4)."""

    count: float = 1.0

    def __call__(self, evidence: Evidence) -> np.ndarray:
        return np.full(len(evidence.tags), self.count)


@dataclass(frozen=True)
class OpenTagCounts:
    """A tag's pseudo-count is `scale` times the share of known words that take it (§5.3)."""

    scale: float = 10.0

    def __call__(self, evidence: Evidence) -> np.ndarray:
        entries = evidence.entries
        words = np.bincount(entries.tags, minlength=len(evidence.tags))
        return self.scale * words / np.count_nonzero(entries.lengths)


@dataclass(frozen=True)
class Factorial:
    """Collapsed Gibbs sampling with annealing. A subclass says what depends on what.

    layer: Where the second layer comes from.
    transition_prior: The pseudo-count of every transition in either layer.
    emission_counts: The pseudo-counts of words.
    pairs: The most pairs of tags that a token may choose among.
    sweeps: How often each token is redrawn.
    samples: How many of the last sweeps make up the beliefs.
    first_temperature, last_temperature: The ends of a geometric cooling schedule.
    smoothing: What is added to the counts of the bigram HMM that is estimated from the beliefs.
    second_tags: Whether to keep a model of the second layer, to tag new text with it too.
    """

    structure: ClassVar[Structure]

    layer: LayerSource = SuppliedLayer()
    transition_prior: float = 1.0
    emission_counts: EmissionCounts = EqualCounts()
    pairs: int = 50
    sweeps: int = 300
    samples: int = 20
    first_temperature: float = 2.0
    last_temperature: float = 0.08
    smoothing: float = 0.1
    second_tags: bool = False

    def __post_init__(self) -> None:
        if not 1 <= self.samples <= self.sweeps:
            raise WeakCCGError("A factorial HMM needs samples between 1 and its number of sweeps.")
        temperatures = (self.first_temperature, self.last_temperature)
        if min(self.transition_prior, self.pairs, *temperatures) <= 0:
            raise WeakCCGError(
                "A factorial HMM needs its transition_prior, pairs and temperatures above 0."
            )

    def __call__(
        self, evidence: Evidence, lexicon: Lexicon, start: Start, rng: np.random.Generator
    ) -> tuple[HMM, Table]:
        layer = self.layer(evidence)
        pairs = allowed_pairs(evidence, lexicon, layer, self.pairs)
        chain = self.chain(evidence, pairs, start, rng)
        schedule = np.geomspace(self.first_temperature, self.last_temperature, self.sweeps)
        tags, votes = pairs.tags, Table.from_tags(np.full_like(evidence.given, -1))
        seconds, samples = pairs.seconds, []
        for sweep in progress(range(self.sweeps), "Factorial HMM"):
            path = chain.sweep(schedule[sweep])
            if sweep >= self.sweeps - self.samples:
                votes = votes.plus(Table.from_tags(tags[path]))
                if self.second_tags:
                    samples.append((tags[path], seconds[path]))
        beliefs = votes.normalised()
        posterior = Posterior(evidence, lexicon, UniformTransitions(), UniformEmissions())
        hmm, _ = posterior.model(posterior.counts_of(Start(beliefs)), self.smoothing)
        if self.second_tags:
            hmm = replace(hmm, second=SecondTagger.of(evidence, layer, samples))
        return hmm, beliefs

    def chain(
        self, evidence: Evidence, pairs: Pairs, start: Start, rng: np.random.Generator
    ) -> Chain:
        emissions = self.emission_counts(evidence)
        if emissions.min() <= 0:
            raise WeakCCGError("A factorial HMM needs its emission_counts above 0.")
        path = _first_path(evidence, pairs, start, rng)
        return Chain(self.structure, pairs, self.transition_prior, emissions, path, rng)


class FactorialA(Factorial):
    """The second layer is a Markov chain that steers the tags, and only they emit (§4.2).

    The settings are those of `Factorial`.
    """

    structure = Structure(
        second=(Variable.LAST_SECOND,),
        tag=(Variable.LAST_TAG, Variable.SECOND),
        word=(Variable.TAG,),
    )


class FactorialB(Factorial):
    """Each layer depends on both tags of the token before, and the two emit together (§4.3).

    The settings are those of `Factorial`.
    """

    structure = Structure(
        second=(Variable.LAST_SECOND, Variable.LAST_TAG),
        tag=(Variable.LAST_SECOND, Variable.LAST_TAG, Variable.SECOND),
        word=(Variable.SECOND, Variable.TAG),
    )


def _first_path(
    evidence: Evidence, pairs: Pairs, start: Start, rng: np.random.Generator
) -> np.ndarray:
    """Draw from an earlier stage's guess, or else favour simple categories (equation 6.1)."""
    table, rows, _ = pairs.lattice
    tokens = table.take(rows)
    tags, weights = tokens.tags // pairs.second_count, tokens.weights
    if start.tokens:
        weights = start.tokens.lookup(tokens.rows, tags) + 1e-6 * weights
    elif categories := evidence.categories:
        simplicity = Complexity()(categories, evidence.tag_counts)
        weights = weights * np.array([*map(simplicity, categories)])[tags]
    return table.offsets[rows] + draw(tokens.reweighted(weights), rng)
