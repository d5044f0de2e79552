"""What a parser's learner is given, and what it gives back."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from ..core.lazy import named
from ..core.table import Table
from ..core.text import Text
from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Lexicon
from .cells import LevelTagger
from .chart import Weights
from .forest import Forest
from .grammar import Grammar


@dataclass(frozen=True)
class Problem:
    """The forests of `text`, some sentences of the evidence, over `candidates` for its tokens."""

    evidence: Evidence
    lexicon: Lexicon
    grammar: Grammar
    text: Text
    #: Which token of the evidence each token of `text` is.
    tokens: np.ndarray
    candidates: Table
    forest: Forest

    @property
    def first_leaf(self) -> int:
        """The item of the first candidate."""
        return len(self.grammar.productions) + len(self.grammar.categories)

    @property
    def item_count(self) -> int:
        return self.first_leaf + len(self.candidates.tags)

    @cached_property
    def entries(self) -> np.ndarray:
        """The lexicon's entry for each candidate."""
        return self.lexicon.table.find(self.text.words[self.candidates.rows], self.candidates.tags)


class Reranker(Protocol):
    """Weighs the `nbest` trees of the grammar again, as Garrette's context model does."""

    @property
    def nbest(self) -> int: ...

    def log_weights(self, forest: Forest, trees: np.ndarray) -> np.ndarray: ...


_CONTEXTS = "papers.garrette.contexts.model", "Contexts"


@dataclass(frozen=True)
class Model:
    """A trained grammar. A leaf weighs P(category | token) times `leaves[category]`."""

    weights: Weights
    leaves: np.ndarray  # float64[C]
    lexicon: Lexicon
    contexts: Reranker | None = None
    levels: LevelTagger | None = None

    def to_state(self) -> dict[str, Any]:
        return {
            "weights": list(self.weights),
            "leaves": self.leaves,
            "lexicon": self.lexicon.to_state(),
            "levels": self.levels and self.levels.to_state(),
            "contexts": self.contexts and vars(self.contexts),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "Model":
        return cls(
            Weights(*state["weights"]),
            state["leaves"],
            Lexicon.from_state(state["lexicon"]),
            state["contexts"] and named(*_CONTEXTS)(**state["contexts"]),
            state["levels"] and LevelTagger.from_state(state["levels"]),
        )


class ParserLearner(Protocol):
    def __call__(self, problem: Problem, rng: np.random.Generator) -> tuple[Model, np.ndarray]:
        """The model, and the mean use of each item in a sweep over the forests."""
