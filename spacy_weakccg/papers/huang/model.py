"""The head-outward model and the boundary model (Huang et al. §4.1, §4.2), as outcomes."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ...core.compute import kernel
from ...core.dirichlet import Dirichlets
from ...core.table import Table
from ...core.text import Text
from ...grammar.relations import UPOS
from ...grammar.rules import LEFT
from ...parsing.forest import Forest, sentence_of
from ...parsing.grammar import Grammar

#: The pairs of a first and a last tag. As an index, it stands for an edge that opens no span.
PAIRS = len(UPOS) ** 2


class Outcomes(NamedTuple):
    """The choices that make a tree. In the two tables, -1 stands for no choice."""

    groups: np.ndarray  # int64[outcomes]: the distribution of each
    #: int64[steps, 3]: for each production, then each root, then each entry of the lexicon.
    of_steps: np.ndarray
    of_pairs: np.ndarray  # int64[PAIRS + 1]


class TreeModel(Protocol):
    def __call__(self, grammar: Grammar, lexicon: Table) -> Outcomes:
        """`lexicon` has a row of categories for each of UPOS."""


@dataclass(frozen=True)
class HeadOutward:
    """A category chooses how it expands; then its tag, or its head child and then the other."""

    def __call__(self, grammar: Grammar, lexicon: Table) -> Outcomes:
        steps: list[list[tuple[Hashable, Hashable]]] = []  # pairs of condition and choice
        for (left, right, parent, rule), side in zip(grammar.productions, grammar.head_sides):
            if rule in ("lp", "rp"):  # punctuation is outside the model
                steps.append([])
            elif right < 0:
                steps.append([(parent, "unary"), ((parent, "unary"), left)])
            else:
                kind, head, other = (
                    ("left", left, right) if side == LEFT else ("right", right, left)
                )
                steps.append(
                    [(parent, kind), ((parent, kind), head), ((parent, kind, head), other)]
                )
        steps += [[("top", c)] if is_root else [] for c, is_root in enumerate(grammar.roots)]
        for tag, category in zip(lexicon.rows.tolist(), lexicon.tags.tolist()):
            steps.append([(category, "leaf"), ((category, "leaf"), tag)])

        numbers: dict[tuple[Hashable, Hashable], int] = {}
        of_steps = np.full((len(steps), 3), -1)
        for row, choices in zip(of_steps, steps):
            row[: len(choices)] = [numbers.setdefault(choice, len(numbers)) for choice in choices]
        conditions: dict[Hashable, int] = {}
        groups = [conditions.setdefault(condition, len(conditions)) for condition, _ in numbers]
        return Outcomes(np.array(groups), of_steps, np.full(PAIRS + 1, -1))


@dataclass(frozen=True)
class Boundaries:
    """As `HeadOutward`, and each span also draws its first and last tag, from one distribution."""

    def __call__(self, grammar: Grammar, lexicon: Table) -> Outcomes:
        groups, of_steps, _ = HeadOutward()(grammar, lexicon)
        of_pairs = np.append(len(groups) + np.arange(PAIRS), -1)
        return Outcomes(np.append(groups, np.full(PAIRS, groups.max() + 1)), of_steps, of_pairs)


@dataclass(frozen=True)
class Choices:
    """Forests whose items are steps, told apart by their span's tags where the model draws those.

    A tree's weight is thus a product over items, under either model.
    """

    forest: Forest
    groups: np.ndarray  # int64[outcomes]
    steps: np.ndarray  # int64[items]
    of_items: np.ndarray  # int64[items, 4]: outcomes, or -1

    @classmethod
    def of(cls, forest: Forest, text: Text, lexicon: Table, outcomes: Outcomes) -> "Choices":
        """Renumbers in place the items of `forest`, whose candidates are the lexicon's rows."""
        first_leaf = len(outcomes.of_steps) - len(lexicon.tags)
        step_of = np.append(np.arange(first_leaf), first_leaf + lexicon.entries_of(text.upos))
        pair_outcomes, columns = np.unique(outcomes.of_pairs, return_inverse=True)
        numbers = np.full((len(outcomes.of_steps), len(pair_outcomes)), -1)
        _renumber(forest, text.upos, len(UPOS), step_of, columns, numbers)
        steps, pairs = np.nonzero(numbers >= 0)
        order = np.argsort(numbers[steps, pairs])
        of_items = np.column_stack([outcomes.of_steps[steps], pair_outcomes[pairs]])
        return cls(forest, outcomes.groups, steps[order], of_items[order])

    def dirichlets(self, pseudo_count: float) -> Dirichlets:
        return Dirichlets.of(self.groups, np.full(len(self.groups), pseudo_count))

    def weights(self, probabilities: np.ndarray) -> np.ndarray:
        """The weight of each item."""
        return np.append(probabilities, 1.0)[self.of_items].prod(axis=1)

    def counts(self, items: np.ndarray) -> np.ndarray:
        """How often each outcome occurs, if each item occurs so often."""
        return np.bincount(self.of_items.ravel() + 1, items.repeat(4), len(self.groups) + 1)[1:]


@kernel
def _renumber(
    forest: Forest,
    tags: np.ndarray,
    tag_count: int,
    step_of: np.ndarray,
    columns: np.ndarray,
    numbers: np.ndarray,
) -> None:
    """Give each edge the item `numbers[step, column]`, counting them as they come (§4.2).

    tags: int32[tokens]; step_of: int64[old items]; columns: int64[PAIRS + 1].
    """
    count = 0
    for s in range(len(forest.starts) - 1):
        nodes, edges = sentence_of(forest, s)
        begin, first = forest.starts[s], 0
        for node in nodes:
            pair = tags[begin + node.start] * tag_count + tags[begin + node.end - 1]
            for edge in edges[first : node.edges_end]:
                is_unary = edge.left >= 0 and edge.right < 0  # its child has paid for the span
                step, column = step_of[edge.item], columns[-1 if is_unary else pair]
                if numbers[step, column] < 0:
                    numbers[step, column] = count
                    count += 1
                edge.item = numbers[step, column]
            first = node.edges_end
