"""A parser whose one chart is weighed by supertag scores and by the universal model's arcs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..core.table import ranges
from ..core.text import Text
from ..parsing.analysis import Analysis, Request
from ..parsing.chart import Batch
from ..parsing.decode import Trees
from ..parsing.grammar import square_offsets
from ..parsing.heads import Dependencies, content_sides
from ..parsing.parser import Parser
from ..parsing.pieces import cut
from ..parsing.search import Attempt, Search
from .eisner import best_heads
from .joint_arcs import chart_weights, label_votes, with_votes
from .model import DependencyModel, Reading

#: The log weight that a derivation adds to each of its arcs; a glued one, to those in a fragment.
_VOTE, _GLUED_VOTE = 2.8, 2.1
#: The same where the user has set a supertag, which the dependencies are then to follow.
_DECISIVE_VOTE = 30.0
#: What is left of the confidence of an arc that the derivation lacks, or has relabelled.
_DISPUTED, _OVERRULED = 0.7, 0.5


@dataclass(frozen=True)
class JointParser(Parser):
    """Without parts of speech it is the plain parser that it was made from."""

    arcs: DependencyModel

    @classmethod
    def of(cls, ccg: Parser, model: DependencyModel) -> "JointParser":
        return cls(ccg.grammar, ccg.model, ccg.readings, model)

    @property
    def labels(self) -> Sequence[str]:
        return self.arcs.labels

    @cached_property
    def _content_sides(self) -> np.ndarray:
        return content_sides(self.readings)

    def analyse(self, request: Request, search: Search, ud: bool) -> Analysis:
        text = request.text
        if text.pos is None or not len(text.words):
            return super().analyse(request, search, ud)
        pieces = text.split(cut(text.starts, text.marks, search.max_length))
        reading = self.arcs.read(pieces).constrained(request.constraints)
        reading = reading.with_labels(request.labels)
        parts = self._derive(request, reading, search)
        trees = self._joined(parts._replace(steps=parts.steps.copy()), text.starts)
        upos = reading.text.upos
        found = self.dependencies(text, trees, np.where(request.upos < 0, -1, upos), ud)
        supertags, derivations = self.spellings[found.categories].tolist(), self.strings(trees)
        if not ud:
            return Analysis(supertags, *found[1:], derivations, upos=upos)
        heads, labels, confidence = self._attach(request, reading, parts, found)
        return Analysis(supertags, found.ccg_heads, heads, labels, derivations, confidence, upos)

    def ranked(self, request: Request, search: Search, n: int) -> list[tuple[str, float]]:
        text = request.text
        if text.pos is None:
            return super().ranked(request, search, n)
        reading = self.arcs.read(text).constrained(request.constraints)
        best = self._derive(request, reading, search)
        if not best.confidence[0]:
            return []
        candidates, weights = self.candidates(request), chart_weights(reading)
        # The attempts are those of `analyse`, pruning included, so the best tree is the same.
        for attempt in search.attempts():
            batch = self.batch(text, candidates, request.constraints, attempt)
            ranked = self._ranked(self._weighed(batch, weights), attempt, n)
            if found := [(self.strings(t)[0], t.confidence[0]) for t in ranked if t.confidence[0]]:
                first = self.strings(best)[0].partition("\t")[2]
                found.sort(key=lambda pair: pair[0].partition("\t")[2] != first)  # settles ties
                return [(steps, float(probability)) for steps, probability in found]
        return []

    def _weighed(self, batch: Batch, weights: np.ndarray) -> Batch:
        return batch._replace(arcs=weights, head_sides=self._content_sides)

    def _derive(self, request: Request, reading: Reading, search: Search) -> Trees:
        """A derivation for each of the reading's sentences."""
        pieces, candidates = reading.text, self.candidates(request)
        weights, squares = chart_weights(reading), square_offsets(pieces.starts)

        def batch_of(pending: np.ndarray, attempt: Attempt) -> Batch:
            tokens, part = pieces.tokens_of(pending), pieces.take(pending)
            known = request.constraints.take(tokens)
            batch = self.batch(part, candidates.take(tokens), known, attempt)
            cells = ranges(squares[pending], np.diff(squares)[pending])
            return self._weighed(batch, weights[cells])

        return self._first_trees(pieces, batch_of, search)

    def _attach(
        self, request: Request, reading: Reading, parts: Trees, derived: Dependencies
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Heads, labels and confidences.

        The derivation votes for its arcs and does not dictate them: a dictionary lacks categories
        that real text needs, and rules cannot tell every UD head from a category.
        """
        pieces = reading.text
        votes = np.where(parts.confidence > 0, _VOTE, _GLUED_VOTE)
        if request.given:
            is_given = np.array([tag is not None for tag in request.given])
            is_corrected = np.logical_or.reduceat(is_given, pieces.starts[:-1])
            votes[is_corrected & (parts.confidence > 0)] = _DECISIVE_VOTE
        heads = best_heads(with_votes(reading, derived.heads, votes).arcs, pieces.starts)
        scores = reading.label_scores(heads)
        own_labels, confidence = reading.labelled(heads, found=scores)
        labels, _ = reading.labelled(heads, label_votes(reading, heads, derived), scores)
        confidence[labels != own_labels] *= _OVERRULED
        if request.text.beliefs is not None:
            # The network learned from its trees' own tags, and trusts the tagger's too much.
            sureness = request.text.beliefs.max(axis=1)
            confidence *= sureness * sureness[heads]
        confidence[(heads != derived.heads) & ~request.text.marks] *= _DISPUTED
        later, first = _later_roots(heads, request.text)
        heads[later], labels[later], confidence[later] = first, self.labels.index("parataxis"), 0
        return heads, labels, confidence

    def to_state(self) -> dict[str, Any]:
        return super().to_state() | {"kind": "joint", "arcs": self.arcs.to_state()}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "JointParser":
        return cls.of(Parser.from_state(state), DependencyModel.from_state(state["arcs"]))


def _later_roots(heads: np.ndarray, text: Text) -> tuple[np.ndarray, np.ndarray]:
    """The roots of a long sentence's later pieces, and for each the root of its first piece."""
    roots = np.flatnonzero(heads == np.arange(len(heads)))
    sentences = np.searchsorted(text.starts, roots, side="right")
    first = roots[np.searchsorted(sentences, sentences)]
    return roots[roots != first], first[roots != first]
