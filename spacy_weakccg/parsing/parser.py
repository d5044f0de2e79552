"""A trained parser: CKY over each token's candidates, widened until there is a tree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ..errors import WeakCCGError
from ..grammar.category import notation_of, parse_category, spell
from ..lexicon.lexicon import Lexicon
from ..lexicon.text import Text
from ..progress import logger
from ..table import Table, offsets_of, ranges
from .chart import MAX_LENGTH, Batch, Beam
from .decode import NO_STEP, Trees, best_trees
from .forest import STEPS_PER_TOKEN
from .grammar import Grammar, square_offsets
from .heads import Readings
from .pieces import cut
from .problem import Model

_NONE = np.zeros(0, np.float32)


@dataclass(frozen=True)
class Search:
    """How hard the parser looks. Each list has a value for each attempt at a sentence.

    ratios: A token's candidates have this share of its best one's probability, or more.
    candidates: The most candidates for a token.
    widths: The most constituents for a span.
    beams: A span's constituents have this share of its best one's weight, or more.
    max_length: A longer sentence is parsed in pieces.
    """

    ratios: Sequence[float] = (0.001, 0.00001)
    candidates: Sequence[int] = (8, 20)
    widths: Sequence[int] = (16, 32)
    beams: Sequence[float] = (1e-4, 1e-7)
    max_length: int = 60

    def __post_init__(self) -> None:
        lists = (self.ratios, self.candidates, self.widths, self.beams)
        if len({len(values) for values in lists}) > 1 or not self.ratios:
            raise WeakCCGError("ratios, candidates, widths and beams need one value an attempt.")
        if min(*self.candidates, *self.widths) < 1 or max(*self.ratios, *self.beams) > 1:
            raise WeakCCGError("candidates and widths start at 1; ratios and beams end at 1.")
        if not 1 <= self.max_length <= MAX_LENGTH:
            raise WeakCCGError(f"max_length must be from 1 to {MAX_LENGTH}.")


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

    def own_candidates(self, text: Text) -> Table:
        """P(category | word) for each token, from the parser's own lexicon."""
        text = self.lexicon.read(text)
        return self.lexicon.rows(text.vocabulary).take(text.words)

    def parse(self, text: Text, candidates: Table, search: Search) -> Trees:
        """One tree for each sentence. `candidates` has P(category | token) for every token."""
        starts = cut(text.starts, text.marks, search.max_length)
        trees = Trees.empty(starts)
        pending = np.arange(len(starts) - 1)
        attempts = list(zip(search.ratios, search.candidates, search.widths, search.beams))
        for number, (ratio, most, width, beam) in enumerate(attempts, 1):
            first, lengths = starts[pending], starts[pending + 1] - starts[pending]
            leaves = candidates.take(ranges(first, lengths)).pruned(ratio, most).rescaled()
            leaves = leaves.reweighted(leaves.weights * self.model.leaves[leaves.tags])
            offsets = offsets_of(lengths)
            batch = Batch(
                leaves, offsets, square_offsets(offsets), _NONE, _NONE, self.readings.head_sides
            )
            found = best_trees(
                batch, self.grammar.tables, self.model.weights, Beam(width, beam),
                glue=number == len(attempts),
            )  # fmt: skip
            trees.steps[ranges(STEPS_PER_TOKEN * first, STEPS_PER_TOKEN * lengths)] = found.steps
            trees.confidence[pending] = found.confidence
            pending = pending[found.confidence == 0]
            if not len(pending):
                break
        return self._joined(trees, text.starts)

    def _joined(self, pieces: Trees, starts: np.ndarray) -> Trees:
        """Glue each later piece of a sentence to the first, in the step that it leaves spare."""
        first = np.searchsorted(pieces.starts, starts)
        later = np.setdiff1d(np.arange(len(pieces.starts)), first)
        pieces.steps[STEPS_PER_TOKEN * pieces.starts[later + 1] - 1] = len(self.grammar.productions)
        return Trees(starts, pieces.steps, pieces.confidence[first[:-1]] * (np.diff(first) == 1))

    def to_state(self) -> dict[str, Any]:
        return {
            "grammar": self.grammar.to_state(),
            "model": self.model.to_state(),
            "readings": list(self.readings),
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "Parser":
        grammar, model = Grammar.from_state(state["grammar"]), Model.from_state(state["model"])
        return cls(grammar, model, Readings(*state["readings"]))
