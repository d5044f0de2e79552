"""The stages that make a tagger (Garrette §2.6, §2.7). Only the first is always there."""

from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np

from ..core.lazy import named
from ..core.table import Table
from ..core.text import Text
from ..errors import WeakCCGError
from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Expander, Expansion, Lexicon
from ..lexicon.vectors import Vectors, revised
from .hmm import HMM, Learner, SecondTagger, Start


class Tagger(Protocol):
    @property
    def lexicon(self) -> Lexicon: ...

    def probabilities(self, text: Text) -> Table:
        """P(tag | sentence) for each token of a text that `lexicon.read` has been over."""

    def to_state(self) -> dict[str, Any]:
        """All but the lexicon, as numbers, strings, arrays, lists and dicts."""


class Minimiser(Protocol):
    def __call__(self, evidence: Evidence, beliefs: Table, rng: np.random.Generator) -> Start:
        """Tag the text with few kinds of bigram. `beliefs` has a distribution for each token."""


class Teacher(Protocol):
    def __call__(
        self, evidence: Evidence, expansion: Expansion, beliefs: Table, rng: np.random.Generator
    ) -> tuple[Expansion, Table]:
        """A better lexicon and better beliefs, from another model that has looked at these."""


class LastStage(Protocol):
    def __call__(
        self, evidence: Evidence, expansion: Expansion, beliefs: Table, rng: np.random.Generator
    ) -> Tagger:
        """Learn to predict `beliefs`, what the earlier stages make of each token."""

    def load(self, lexicon: Lexicon, state: dict[str, Any]) -> Tagger: ...


@dataclass(frozen=True)
class TwoLayers:
    """A tagger, with the model of the second layer that its learner learned too."""

    first: Tagger
    second: SecondTagger

    @property
    def lexicon(self) -> Lexicon:
        return self.first.lexicon

    def probabilities(self, text: Text) -> Table:
        return self.first.probabilities(text)

    def to_state(self) -> dict[str, Any]:
        return self.first.to_state()


@dataclass(frozen=True)
class Stages:
    expansion: Expander
    minimiser: Minimiser | None
    learner: Learner | None
    last_stage: LastStage | None
    teacher: Teacher | None = None

    def __post_init__(self) -> None:
        if not (self.learner or self.last_stage):
            raise WeakCCGError("A tagger needs a learner, a last_stage or both.")
        if self.teacher and not self.last_stage:
            raise WeakCCGError("A teacher needs a last_stage to teach. Set the teacher to null.")

    def fit(
        self, evidence: Evidence, rng: np.random.Generator, vectors: Vectors | None = None
    ) -> Tagger:
        """`vectors`, from a pretrained encoder, revise what the last stage is taught."""
        expansion = self.expansion(evidence, rng)
        evidence = replace(evidence, tags=expansion.lexicon.tags)  # it may have added some
        beliefs = expansion.tokens or evidence.token_table(expansion.lexicon.table)
        start, second = Start(expansion.tokens), None
        if self.minimiser:
            start = self.minimiser(evidence, beliefs, rng)
            beliefs = start.tokens or beliefs
        if self.learner:
            hmm, beliefs = self.learner(evidence, expansion.lexicon, start, rng)
            second = hmm.second
        if self.teacher:
            expansion, beliefs = self.teacher(evidence, expansion, beliefs, rng)
        if vectors:
            expansion, beliefs = revised(evidence, expansion, beliefs, vectors)
        tagger = self.last_stage(evidence, expansion, beliefs, rng) if self.last_stage else hmm
        return TwoLayers(tagger, second) if second else tagger

    def load(self, state: dict[str, Any]) -> Tagger:
        lexicon = Lexicon.from_state(state["lexicon"])
        if self.last_stage:
            tagger = self.last_stage.load(lexicon, state["tagger"])
        else:
            tagger = HMM(lexicon, **state["tagger"])
        if not state.get("second"):
            return tagger
        second = named("papers.ramanujam.second_layer", "SecondTagger")
        return TwoLayers(tagger, second.from_state(state["second"]))

    def save(self, tagger: Tagger) -> dict[str, Any]:
        state = {"lexicon": tagger.lexicon.to_state(), "tagger": tagger.to_state()}
        if isinstance(tagger, TwoLayers):
            state["second"] = tagger.second.to_state()
        return state
