"""The stages that make a tagger, and the tagger that they make."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Expander, Lexicon
from ..lexicon.text import Text
from ..table import Table
from .hmm import HMM, Learner


@dataclass(frozen=True)
class Tagger:
    hmm: HMM

    @property
    def lexicon(self) -> Lexicon:
        return self.hmm.lexicon

    def probabilities(self, text: Text) -> Table:
        """P(tag | sentence) for each token."""
        return self.hmm.probabilities(self.lexicon.read(text))


@dataclass(frozen=True)
class Stages:
    expansion: Expander
    learner: Learner

    def fit(self, evidence: Evidence, rng: np.random.Generator) -> Tagger:
        lexicon = self.expansion(evidence, rng).lexicon
        return Tagger(self.learner(evidence, lexicon, None, rng))

    def load(self, state: dict[str, Any]) -> Tagger:
        return Tagger(HMM(Lexicon.from_state(state["lexicon"]), **state["hmm"]))

    def save(self, tagger: Tagger) -> dict[str, Any]:
        return {"lexicon": tagger.lexicon.to_state(), "hmm": tagger.hmm.to_state()}
