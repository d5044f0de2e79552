"""A parser that chooses the dependencies first, and reads the derivation off them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ...core.constraints import Constraints
from ...core.table import Table
from ...core.text import Text, normalise
from ...parsing.chart import MAX_LENGTH, Batch
from ...parsing.decode import Trees
from ...parsing.grammar import square_offsets
from ...parsing.heads import Dependencies, content_sides
from ...parsing.parser import Parser
from ...parsing.search import Attempt, Search
from ...universal.eisner import best_trees
from ...universal.penalties import penalties
from .arcs import ArcModel
from .derive import Builder, derive
from .labels import Labeller

#: No arc's log weight is further below that of its word's best, so none rounds to a weight of 0.
_LEAST_SCORE = -30


@dataclass(frozen=True)
class GuidedParser(Parser):
    """Where the user's entries or brackets forbid that derivation, CKY weighs the arcs instead."""

    reads_pos: ClassVar[bool] = True

    arcs: ArcModel
    builder: Builder
    #: P(category | part of speech), a row for each of UPOS.
    by_pos: Table
    #: The words whose entries the user wrote.
    fixed: list[str]
    labeller: Labeller | None = None

    @property
    def labels(self) -> Sequence[str]:
        return self.labeller.names if self.labeller else super().labels

    def dependencies(self, text: Text, trees: Trees, pos: np.ndarray, ud: bool) -> Dependencies:
        found = super().dependencies(text, trees, pos, ud)
        if not (self.labeller and ud):
            return found
        return found._replace(labels=self.labeller(self.arcs.describe(text, text.upos), found))

    def parse(
        self, text: Text, candidates: Table, search: Search, constraints: Constraints
    ) -> Trees:
        """Arcs are cheap, so a sentence is cut only where it must be."""
        return super().parse(text, candidates, replace(search, max_length=MAX_LENGTH), constraints)

    @cached_property
    def _fixed_rows(self) -> dict[str, int]:
        return {word: self.lexicon.index[word] for word in self.fixed}

    def own_candidates(self, text: Text) -> Table:
        """Only the user's entries. An empty row leaves its token free."""
        rows = self._fixed_rows
        words = map(normalise, text.vocabulary if rows else ())
        found = np.array([rows.get(w, rows.get(w.lower(), -1)) for w in words] or [-1], np.int64)
        tokens = found[text.words] if rows else np.full(len(text.words), -1)
        entries = self.lexicon.entries
        return Table.stack([entries, Table.from_rows([{}])]).take(tokens % (entries.height + 1))

    def parse_pieces(
        self, text: Text, candidates: Table, search: Search, constraints: Constraints
    ) -> Trees:
        scores = self.arcs.scores(self.arcs.describe(text, text.upos), text.starts)
        if constraints.heads is not None:
            scores += penalties(text, Constraints(heads=constraints.heads))
        heads, confidence = best_trees(scores, text.starts)
        trees = Trees.empty(text.starts)._replace(confidence=confidence)
        derive(heads, text.upos, trees, self.grammar.tables, self.builder)
        if not (len(candidates.tags) or len(constraints.brackets)):
            return trees

        leaves = trees.leaves
        agrees = candidates.keep(candidates.tags == leaves[candidates.rows]).lengths > 0
        conflicts = np.add.reduceat((candidates.lengths > 0) & ~agrees, text.starts[:-1])
        bracketed = Constraints(constraints.brackets).apply_to(text.starts)
        again = np.flatnonzero((conflicts > 0) | bracketed)
        tokens = text.tokens_of(again)
        derived = Table.from_tags(leaves[tokens])
        free = self.by_pos.take(text.upos[tokens]).plus(derived)
        wider = free.overridden(candidates.take(tokens))
        found = super().parse_pieces(text.take(again), wider, search, constraints.take(tokens))
        trees.put(again, found)
        return trees

    def nbest(
        self, text: Text, candidates: Table, search: Search, constraints: Constraints, n: int
    ) -> list[Trees]:
        best = Table.from_tags(self.parse_pieces(text, candidates, search, constraints).leaves)
        wider = self.by_pos.take(text.upos).plus(best).overridden(candidates)
        return super().nbest(text, wider, search, constraints, n)

    def batch(
        self, text: Text, candidates: Table, constraints: Constraints, attempt: Attempt
    ) -> Batch:
        scores = self.arcs.scores(self.arcs.describe(text, text.upos), text.starts)
        scores += penalties(text, constraints)
        squares = square_offsets(text.starts)
        for start, end, size in zip(squares, squares[1:], text.lengths + 1):
            square = scores[start:end].reshape(size, size)
            np.fill_diagonal(square, _LEAST_SCORE)
            square -= square.max(axis=0)  # a word has one head, so this changes no ranking
        batch = super().batch(text, candidates, constraints, attempt)
        arcs = np.exp(np.maximum(scores, _LEAST_SCORE))
        return batch._replace(arcs=arcs, head_sides=content_sides(self.readings))

    def to_state(self) -> dict[str, Any]:
        return super().to_state() | {
            "kind": "guided",
            "arcs": self.arcs.to_state(),
            "builder": list(self.builder),
            "by_pos": list(self.by_pos),
            "fixed": self.fixed,
            "labeller": self.labeller and [self.labeller.names, *self.labeller.weights],
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "GuidedParser":
        plain, labeller = Parser.from_state(state), state["labeller"]
        return cls(
            *(plain.grammar, plain.model, plain.readings),
            ArcModel.from_state(state["arcs"]),
            Builder(*state["builder"]),
            Table(*state["by_pos"]),
            state["fixed"],
            Labeller(labeller[0], Table(*labeller[1:])) if labeller else None,
        )
