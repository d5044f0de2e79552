"""What an induction is given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

import numpy as np

from ..core.constraints import Constraints
from ..core.text import Text
from ..lexicon.evidence import Dictionary
from ..lexicon.hints import NO_HINTS, Hints
from ..parsing.analysis import Analyser
from .encoding import Pretrained
from .entries import NO_ENTRIES, Entries
from .pieces import evenly, pieces_of


@dataclass(frozen=True)
class TaggedCorpus:
    #: Its `pos` has UPOS for a vocabulary, and the given tags. `beliefs` are always the tagger's.
    text: Text
    constraints: Constraints
    #: The given label of each token, or None.
    labels: Sequence[str | None]
    #: The user's own entries, which outrank what is induced.
    overrides: Dictionary
    #: The tagger's own tags, if it was run.
    tags: Text | None = None
    hints: Hints = NO_HINTS
    #: The dictionary of the tagger, if it was run.
    entries: Entries = NO_ENTRIES
    pretrained: Pretrained | None = None

    def spread(self, size: int) -> tuple[Text, Constraints, list[str | None]]:
        """About `size` tokens at most, in pieces that fit a chart, and what is known of them."""
        sentences = evenly(self.text, size)
        tokens = self.text.tokens_of(sentences)
        known, labels = self.constraints.take(tokens), [self.labels[t] for t in tokens.tolist()]
        return pieces_of(self.text.take(sentences), known.brackets), known, labels


#: Its name in earlier releases.
Sample = TaggedCorpus


class Induction(Protocol):
    def __call__(self, corpus: TaggedCorpus, rng: np.random.Generator) -> Analyser:
        """A parser that `reads_pos`. Its lexicon's entries are the induced dictionary."""


@runtime_checkable
class SupertagsCorpus(Protocol):
    """An induction that parses its text anyway, and so can save a supertagger from doing it."""

    def with_supertags(
        self, corpus: TaggedCorpus, rng: np.random.Generator
    ) -> tuple[Analyser, Sequence[str] | None]:
        """The parser, and the category that it gives each token, if that is known for all."""


@runtime_checkable
class WeighsArcs(Protocol):
    """An induction whose model of dependencies can also serve beside a CCG dictionary."""

    @property
    def tuning(self) -> Callable[[TaggedCorpus, np.random.Generator], Any]: ...
