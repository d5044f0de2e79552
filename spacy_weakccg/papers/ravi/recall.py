"""A last stage that gives the training text its own tags, as Ravi et al. (2010, §4.1) do."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ...core.table import Table
from ...core.text import Text
from ...errors import WeakCCGError
from ...lexicon.evidence import Evidence
from ...lexicon.lexicon import Expansion, Lexicon
from ...tagging.estimates import SmoothedCounts
from ...tagging.hmm import HMM, Posterior, Start
from ...tagging.priors import UniformEmissions, UniformTransitions


@dataclass(frozen=True)
class RecallTagger:
    hmm: HMM
    #: The training text, in the words of the lexicon, and the tag of each of its tokens.
    text: Text
    tags: np.ndarray

    @property
    def lexicon(self) -> Lexicon:
        return self.hmm.lexicon

    @cached_property
    def _places(self) -> dict[tuple[str, ...], int]:
        """Where each sentence starts. The last copy counts, as tagged sentences come last."""
        text = self.text
        return {tuple(text.sentence(s)): int(text.starts[s]) for s in range(len(text))}

    def probabilities(self, text: Text) -> Table:
        recalled = np.full(len(text.words), -1)
        for s, (start, end) in enumerate(pairwise(text.starts.tolist())):
            if (place := self._places.get(tuple(text.sentence(s)))) is not None:
                recalled[start:end] = self.tags[place : place + end - start]
        return self.hmm.probabilities(text).overridden(Table.from_tags(recalled))

    def to_state(self) -> dict[str, Any]:
        text = self.text
        return {
            "hmm": self.hmm.to_state(),
            "words": text.words,
            "starts": text.starts,
            "tags": self.tags,
        }


@dataclass(frozen=True)
class Recall:
    """A sentence of the training text keeps the best tags that the earlier stages gave it.

    Any other is tagged by a bigram HMM, from the counts of those tags plus `smoothing`. The saved
    model holds the whole training text.
    """

    smoothing: float = 0.1

    def __post_init__(self) -> None:
        if self.smoothing <= 0:
            raise WeakCCGError("Recall needs smoothing above 0, or it could not tag new text.")

    def __call__(
        self, evidence: Evidence, expansion: Expansion, beliefs: Table, rng: np.random.Generator
    ) -> RecallTagger:
        tags = np.where(evidence.given >= 0, evidence.given, beliefs.best()).astype(np.int32)
        posterior = Posterior(evidence, expansion.lexicon, UniformTransitions(), UniformEmissions())
        counts = posterior.counts_of(Start(Table.from_tags(tags)))
        hmm, _ = posterior.model(counts, self.smoothing, SmoothedCounts())
        return RecallTagger(hmm, evidence.text, tags)

    def load(self, lexicon: Lexicon, state: dict[str, Any]) -> RecallTagger:
        text = Text(lexicon.words, state["words"], state["starts"])
        return RecallTagger(HMM(lexicon, **state["hmm"]), text, state["tags"])
