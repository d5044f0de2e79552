"""What the parser component asks of any trained parser, and what it gets back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..core.constraints import Constraints
from ..core.table import Table, owners_of
from ..core.text import Text
from ..lexicon.lexicon import Lexicon
from .search import Search


class Request(NamedTuple):
    """Sentences to parse, and what is known of them."""

    #: For a parser that `reads_pos`, its `pos` has UPOS for a vocabulary.
    text: Text
    #: Each token's index into UPOS, or -1.
    upos: np.ndarray
    constraints: Constraints = Constraints()
    #: For each token, a supertag that someone else has set and that must stay, or None. It is
    #: empty if there are none.
    given: Sequence[str | None] = ()
    #: The supertagger's candidates for each token, by the caller's numbering of categories. Those
    #: that it numbers -1 are left out, and a row may be empty.
    candidates: Callable[[Callable[[str], int]], Table] | None = None
    #: For each token, a label that a person has set, or None. It is empty if there are none.
    labels: Sequence[str | None] = ()

    @property
    def decided(self) -> np.ndarray:
        """Whether each sentence has a given bracket, head, supertag or label."""
        tokens = [
            i for layer in (self.given, self.labels) for i, value in enumerate(layer) if value
        ]
        found = self.constraints.apply_to(self.text.starts)
        found[owners_of(self.text.starts, np.array(tokens, np.int64))] = True
        return found


class Analysis(NamedTuple):
    """One tree for each sentence. Heads count from the text's start, and a root gives its own."""

    supertags: list[str]
    ccg_heads: np.ndarray
    heads: np.ndarray
    #: Indices into the parser's `labels`.
    labels: np.ndarray
    #: For each sentence, what `grammar.derivation.from_steps` reads.
    derivations: list[str]
    #: For each token, the probability that its head and label are right, if the parser knows it.
    confidence: np.ndarray | None = None
    #: Each token's index into UPOS, from a parser that may have corrected it.
    upos: np.ndarray | None = None


class Outline(NamedTuple):
    """The dependencies of an `Analysis`, for where its derivations can wait."""

    heads: np.ndarray
    labels: np.ndarray
    finish: Callable[[], Analysis]
    upos: np.ndarray | None = None

    @classmethod
    def of(cls, found: Analysis) -> "Outline":
        return cls(found.heads, found.labels, lambda: found, found.upos)


class Analyser(Protocol):
    """One that finds UD's dependencies before the derivations may also offer `outline`."""

    @property
    def reads_pos(self) -> bool:
        """Whether it needs parts of speech."""

    @property
    def labels(self) -> Sequence[str]:
        """They start with `grammar.relations.LABELS`."""

    @property
    def lexicon(self) -> Lexicon: ...

    def dictionary(self) -> dict[str, dict[str, float]]:
        """The words and categories that it was trained on, which may be grown or induced."""

    def analyse(self, request: Request, search: Search, ud: bool) -> Analysis:
        """Without `ud`, `heads` are CCG's."""

    def ranked(self, request: Request, search: Search, n: int) -> list[tuple[str, float]]:
        """Up to `n` derivations of one sentence with their probabilities, the best first."""

    def to_state(self) -> dict[str, Any]:
        """Its "kind" names the class that reads it back; see `pipeline.parser`."""


@dataclass(frozen=True)
class Wrapper:
    """An analyser that has another do the parsing. Its state holds that one's under "parser"."""

    parser: Analyser

    @property
    def reads_pos(self) -> bool:
        return self.parser.reads_pos

    @property
    def labels(self) -> Sequence[str]:
        return self.parser.labels

    @property
    def lexicon(self) -> Lexicon:
        return self.parser.lexicon

    def dictionary(self) -> dict[str, dict[str, float]]:
        return self.parser.dictionary()
