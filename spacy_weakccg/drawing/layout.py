"""Where the parts of a derivation go in the textbook layout, measured in character cells."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import ceil
from typing import Any, NamedTuple, Protocol

from .script import is_right_to_left, visible, width

#: The cells between two columns.
GAP = 2
FALLBACK_NOTE = "Fallback: the grammar gave no derivation"
DIRECTION_NOTE = r"Right to left: / seeks what follows, \ what precedes"
#: For each word, the same number of lines to go under it.
Glosses = Sequence[Sequence[str]]


class Drawable(Protocol):
    """What is drawn of a derivation. Its nodes have `word`, `rule`, `label` and `children`."""

    @property
    def is_fallback(self) -> bool: ...

    def leaves(self) -> Sequence[Any]: ...

    def spans(self) -> Iterator[tuple[Any, int, int]]: ...


class Step(NamedTuple):
    """A line under the words from `start` to `end`, with the category that they make below it."""

    row: int
    start: int
    end: int
    rule: str
    label: str
    is_glue: bool


class Layout:
    """A column for each word, wide enough for every category under it.

    Right-to-left words take their columns from the right. Categories and rules are spelt as ever,
    so a forward slash still seeks the phrase that is read next.
    """

    def __init__(self, derivation: Drawable, word_scale: float = 1, glosses: Glosses = ()) -> None:
        self.words = [leaf.word for leaf in derivation.leaves()]
        #: The lines between the words and their categories.
        self.glosses = list(zip(*glosses))
        self.right_to_left = is_right_to_left(self.words)
        self.steps = list(_steps(derivation))
        self.notes = [FALLBACK_NOTE] * derivation.is_fallback
        self.notes += [DIRECTION_NOTE] * self.right_to_left
        columns = [ceil(word_scale * width(visible(word))) + GAP for word in self.words]
        for line in self.glosses:
            columns = [max(own, width(visible(cell)) + GAP) for own, cell in zip(columns, line)]
        for step in self.steps:
            _widen(columns, step)
        self._edges = [0, *accumulate(columns)]

    def width(self, start: int, end: int) -> int:
        return self._edges[end] - self._edges[start] - GAP

    def left(self, start: int, end: int, panel: range) -> int:
        """Where some words begin, from the left of the panel of words that they are drawn in."""
        if self.right_to_left:
            return self._edges[panel.stop] - self._edges[end]
        return self._edges[start] - self._edges[panel.start]

    def panels(self, most: int | None = None) -> Iterator[range]:
        """Runs of words that fit in `most` cells, or are a single word."""
        start = 0
        for word in range(1, len(self.words)):
            if most is not None and self.width(start, word + 1) > most:
                yield range(start, word)
                start = word
        yield range(start, len(self.words))


def _steps(derivation: Drawable) -> Iterator[Step]:
    rows: list[int] = []
    for node, start, end in derivation.spans():
        first = len(rows) - len(node.children)
        rows[first:] = [max(rows[first:], default=-1) + 1]
        yield Step(rows[-1], start, end, node.rule, visible(node.label), node.is_glue)


def _widen(columns: list[int], step: Step) -> None:
    """Share out among a step's columns whatever room its category or its rule lacks."""
    span = range(step.start, step.end)
    lack = max(width(step.label), len(step.rule) + 1) + GAP - sum(columns[step.start : step.end])
    for cell in range(lack):
        columns[span[cell % len(span)]] += 1
