"""A parser whose terminals are parts of speech."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np

from ...core.constraints import Constraints
from ...core.table import Table
from ...core.text import Text
from ...parsing.chart import Batch
from ...parsing.decode import Trees
from ...parsing.parser import Parser
from ...parsing.search import Attempt, Search
from .growth import roots_of
from .marks import Unpunctuated


@dataclass(frozen=True)
class SeededParser(Parser):
    """It parses the words alone, and then puts the punctuation back."""

    reads_pos: ClassVar[bool] = True

    #: P(category | part of speech), a row for each of UPOS.
    by_pos: Table
    #: float32[UPOS, UPOS]: the weight of a span, by its first and last tag.
    boundaries: np.ndarray
    is_verb: np.ndarray  # bool[UPOS]

    def own_candidates(self, text: Text) -> Table:
        return self.by_pos.take(text.upos)

    def parse(
        self, text: Text, candidates: Table, search: Search, constraints: Constraints
    ) -> Trees:
        words = Unpunctuated.of(text)
        candidates, constraints = candidates.take(words.tokens), words.brackets(constraints)
        trees = super().parse(words.text, candidates, search, constraints)
        return words.restored(trees, self.grammar)

    def parse_pieces(
        self, pieces: Text, candidates: Table, search: Search, constraints: Constraints
    ) -> Trees:
        trees, roots = Trees.empty(pieces.starts), roots_of(pieces, self.grammar, self.is_verb)
        for root in np.unique(roots):
            chosen = np.flatnonzero(roots == root)
            tokens = pieces.tokens_of(chosen)
            part = pieces.take(chosen), candidates.take(tokens), search, constraints.take(tokens)
            trees.put(chosen, Parser.parse_pieces(self._rooted(root), *part))
        return trees

    def nbest(
        self, text: Text, candidates: Table, search: Search, constraints: Constraints, n: int
    ) -> list[Trees]:
        words = Unpunctuated.of(text)
        candidates, constraints = candidates.take(words.tokens), words.brackets(constraints)
        rooted = self._rooted(roots_of(words.text, self.grammar, self.is_verb)[0])
        ranked = Parser.nbest(rooted, words.text, candidates, search, constraints, n)
        return [words.restored(trees, self.grammar) for trees in ranked]

    def batch(
        self, text: Text, candidates: Table, constraints: Constraints, attempt: Attempt
    ) -> Batch:
        batch = super().batch(text, candidates, constraints, attempt)
        spans = batch.spans if len(batch.spans) else np.ones(batch.squares[-1], np.float32)
        for first, (start, end) in zip(batch.squares, pairwise(text.starts)):
            tags, size = text.upos[start:end], end - start + 1
            square = spans[first : first + size * size].reshape(size, size)
            square[:-1, 1:] *= self.boundaries[np.ix_(tags, tags)]
        return batch._replace(spans=spans)

    def _rooted(self, root: int) -> "SeededParser":
        """The same parser, for sentences of one category."""
        roots = (np.arange(len(self.grammar.categories)) == root).astype(float)
        weights = self.model.weights._replace(roots=roots)
        return replace(self, model=replace(self.model, weights=weights))

    def to_state(self) -> dict[str, Any]:
        return super().to_state() | {
            "kind": "seeded",
            "by_pos": list(self.by_pos),
            "boundaries": self.boundaries,
            "is_verb": self.is_verb,
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "SeededParser":
        plain = Parser.from_state(state)
        own = Table(*state["by_pos"]), state["boundaries"], state["is_verb"]
        return cls(plain.grammar, plain.model, plain.readings, *own)
