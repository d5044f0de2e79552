"""A trained parser: CKY over each token's candidates, widened until there is a tree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np

from ..core.constraints import Constraints
from ..core.progress import logger
from ..core.table import Table, offsets_of
from ..core.text import Text
from ..grammar.category import BACKWARD, FORWARD, Functor, notation_of, parse_category, spell
from ..grammar.relations import LABELS
from ..lexicon.lexicon import Lexicon
from .analysis import Analysis, Request
from .chart import Batch
from .decode import NO_STEP, Trees, best_trees
from .forest import STEPS_PER_TOKEN, build_forest
from .grammar import Grammar
from .heads import Dependencies, Readings, dependencies
from .masks import span_mask
from .model import Model
from .nbest import as_steps, best_k
from .pieces import cut
from .search import Attempt, Search

#: The probability that a word is given as a modifier of its neighbour.
_NEIGHBOUR = 1e-6


class _Numbers(dict[str | None, int]):
    """Remembers each spelling that it has been asked for."""

    def __init__(self, grammar: Grammar) -> None:
        super().__init__({None: -1, "": -1})
        self.index = grammar.index

    def __missing__(self, spelling: str) -> int:
        number = self[spelling] = self.index.get(parse_category(spelling), -1)
        if number < 0:
            logger.warning(f"The parser has no category {spelling}, and will use others for it.")
        return number


@dataclass(frozen=True)
class Parser:
    #: Whether it goes by `text.upos`, and ignores a supertagger.
    reads_pos: ClassVar[bool] = False

    grammar: Grammar
    model: Model
    readings: Readings

    @property
    def lexicon(self) -> Lexicon:
        return self.model.lexicon

    @cached_property
    def spellings(self) -> np.ndarray:
        """Each category as the dictionary spells it, or else in the dictionary's notation."""
        listed = self.lexicon.tags
        notation, derived = notation_of(listed), self.grammar.categories[len(listed) :]
        return np.array([*listed, *(spell(category, notation) for category in derived)], object)

    @cached_property
    def number(self) -> Callable[[str | None], int]:
        """The index of a category however it is spelt; -1 for none, or one that we lack."""
        return _Numbers(self.grammar).__getitem__

    @cached_property
    def _step_names(self) -> np.ndarray:
        """Indexed by step, so the leaves count from the end."""
        labels = [*self.spellings[self.grammar.parent], "", ""]
        inner = [f"\t{rule} {label}" for rule, label in zip(self.grammar.rules, labels)]
        return np.array([*inner, *(f"\t {label}" for label in self.spellings[::-1])], object)

    def strings(self, trees: Trees) -> list[str]:
        """Each tree's confidence and steps, with tabs between; see `derivation.from_steps`."""
        used = trees.steps != NO_STEP
        names = self._step_names[trees.steps[used]].tolist()
        bounds = pairwise(offsets_of(used)[STEPS_PER_TOKEN * trees.starts].tolist())
        return [
            f"{confidence:.3g}{''.join(names[start:end])}"
            for confidence, (start, end) in zip(trees.confidence.tolist(), bounds)
        ]

    def dictionary(self) -> dict[str, dict[str, float]]:
        """The words and categories that it was trained on, which may be grown or induced."""
        return self.lexicon.dictionary()

    @property
    def labels(self) -> Sequence[str]:
        return LABELS

    def dependencies(self, text: Text, trees: Trees, pos: np.ndarray, ud: bool) -> Dependencies:
        """See `heads.dependencies`. The result's labels are indices into `labels`."""
        return dependencies(trees, self.readings, pos, ud)

    def analyse(self, request: Request, search: Search, ud: bool) -> Analysis:
        text = request.text
        trees = self.parse(text, self.candidates(request), search, request.constraints)
        found = self.dependencies(text, trees, request.upos, ud)
        return Analysis(self.spellings[found.categories].tolist(), *found[1:], self.strings(trees))

    def ranked(self, request: Request, search: Search, n: int) -> list[tuple[str, float]]:
        best = self.nbest(request.text, self.candidates(request), search, request.constraints, n)
        return [(self.strings(trees)[0], float(trees.confidence[0])) for trees in best]

    def candidates(self, request: Request) -> Table:
        """The one supertag that someone else set; or the supertagger's; or our own lexicon's."""
        if self.reads_pos or request.candidates is None:
            table = self.own_candidates(request.text)
        elif not (table := request.candidates(self.number)).lengths.all():
            table = self.own_candidates(request.text).overridden(table)
        if not request.given:
            return table
        return table.overridden(Table.from_tags(np.fromiter(map(self.number, request.given), "i4")))

    def own_candidates(self, text: Text) -> Table:
        """P(category | word) for each token, from the parser's own lexicon."""
        text = self.lexicon.read(text)
        return self.lexicon.rows(text.vocabulary).take(text.words)

    def parse(
        self,
        text: Text,
        candidates: Table,
        search: Search,
        constraints: Constraints,
    ) -> Trees:
        """One tree for each sentence. `candidates` has P(category | token) for every token."""
        pieces = text.split(cut(text.starts, text.marks, search.max_length))
        return self._joined(self.parse_pieces(pieces, candidates, search, constraints), text.starts)

    def parse_pieces(
        self, pieces: Text, candidates: Table, search: Search, constraints: Constraints
    ) -> Trees:
        def batch_of(pending: np.ndarray, attempt: Attempt) -> Batch:
            tokens, part = pieces.tokens_of(pending), pieces.take(pending)
            return self.batch(part, candidates.take(tokens), constraints.take(tokens), attempt)

        return self._first_trees(pieces, batch_of, search)

    def _first_trees(
        self, pieces: Text, batch_of: Callable[[np.ndarray, Attempt], Batch], search: Search
    ) -> Trees:
        """Each attempt takes the pieces that those before it found no tree for."""
        trees = Trees.empty(pieces.starts)
        pending = np.arange(len(pieces))
        attempts = search.attempts()
        for number, attempt in enumerate(attempts, 1):
            if not len(pending):
                break
            batch = batch_of(pending, attempt)
            glue = number == len(attempts)
            found = best_trees(batch, self.grammar.tables, self.model.weights, attempt.beam, glue)
            if self.model.contexts and found.confidence.any():
                found.update(self._ranked(batch, attempt, 1)[0])
            trees.put(pending, found)
            trees.confidence[pending] *= not attempt.neighbours
            pending = pending[found.confidence == 0]
        return trees

    def nbest(
        self, text: Text, candidates: Table, search: Search, constraints: Constraints, n: int
    ) -> list[Trees]:
        """The best trees of one sentence, from the first attempt that finds any."""
        for attempt in search.attempts():
            batch = self.batch(text, candidates, constraints, attempt._replace(cells=1.0))
            ranked = [] if attempt.neighbours else self._ranked(batch, attempt, n)
            if found := [trees for trees in ranked if trees.confidence[0] > 0]:
                return found
        return []

    def batch(
        self, text: Text, candidates: Table, constraints: Constraints, attempt: Attempt
    ) -> Batch:
        leaves = candidates.pruned(attempt.ratio, attempt.candidates).rescaled()
        leaves = leaves.reweighted(leaves.weights * self.model.leaves[leaves.tags])
        if attempt.neighbours:
            leaves = leaves.plus(self._neighbour_modifiers(text, leaves))
        spans = span_mask(text, constraints, attempt.punctuation)
        if attempt.cells < 1 and self.model.levels:
            cells = self.model.levels.mask(text, candidates, attempt.cells)
            spans = cells if spans is None else spans * cells
        return Batch.of(leaves, text.starts, self.readings.head_sides, spans)

    def _neighbour_modifiers(self, text: Text, leaves: Table) -> Table:
        """X\\X for each X of the word before, and Y/Y for each Y of the next (Garrette §4.2.3)."""
        parts = []
        for distance, slash in ((-1, BACKWARD), (1, FORWARD)):
            index = self.grammar.index
            modifier = np.array(
                [index.get(Functor(c, slash, c), -1) for c in self.grammar.categories]
            )
            tokens = np.flatnonzero(text.neighbours(distance) >= 0)
            beside = leaves.take(tokens + distance)
            beside = beside._replace(tags=modifier[beside.tags]).keep(modifier[beside.tags] >= 0)
            weights = _NEIGHBOUR / self.model.weights.outside[beside.tags]
            parts.append(
                Table.from_entries(leaves.height, tokens[beside.rows], beside.tags, weights)
            )
        return parts[0].plus(parts[1])

    def _ranked(self, batch: Batch, attempt: Attempt, n: int) -> list[Trees]:
        """The `n` best trees of each sentence. A model's contexts rerank the best of its PCFG."""
        weights, contexts = self.model.weights, self.model.contexts
        forest = build_forest(batch, self.grammar.tables, weights, attempt.beam)
        items = np.concatenate([weights.productions, weights.roots, batch.candidates.weights])
        trees, probabilities = best_k(forest, items, max(n, contexts.nbest) if contexts else n)
        if contexts:
            scores = np.stack([contexts.log_weights(forest, tree) for tree in trees])
            scores = np.where(probabilities > 0, scores, -1e9)
            probabilities = probabilities * np.exp(scores - scores.max(axis=0))
            probabilities /= np.maximum(probabilities.sum(axis=0), 1e-300)
            order = np.argsort(-probabilities, axis=0, kind="stable")
            probabilities = np.take_along_axis(probabilities, order, 0)
            trees = np.take_along_axis(
                trees, order.repeat(STEPS_PER_TOKEN * np.diff(batch.starts), 1), 0
            )
        return [
            as_steps(forest, trees[rank], probabilities[rank], self.grammar, batch.candidates)
            for rank in range(n)
        ]

    def _joined(self, pieces: Trees, starts: np.ndarray) -> Trees:
        """Glue each later piece of a sentence to the first, in the step that it leaves spare."""
        first = np.searchsorted(pieces.starts, starts)
        later = np.setdiff1d(np.arange(len(pieces.starts)), first)
        pieces.steps[STEPS_PER_TOKEN * pieces.starts[later + 1] - 1] = len(self.grammar.productions)
        return Trees(starts, pieces.steps, pieces.confidence[first[:-1]] * (np.diff(first) == 1))

    def to_state(self) -> dict[str, Any]:
        return {
            "kind": "plain",
            "grammar": self.grammar.to_state(),
            "model": self.model.to_state(),
            "readings": list(self.readings),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "Parser":
        grammar, model = Grammar.from_state(state["grammar"]), Model.from_state(state["model"])
        return cls(grammar, model, Readings(*state["readings"]))
