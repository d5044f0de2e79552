"""The projective trees of one sentence in order of weight, exactly and as far as they are needed.

Eisner's chart gives the best score of every span. Any other tree is a better one with a single
choice changed and the best choices after it, so a heap of such changes yields them all in order.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from typing import TypeAlias

import numpy as np

#: A span is its kind, its head and its other end; see `eisner._inside`.
_SENTENCE, _COMPLETE, _ARC = range(3)
_Span: TypeAlias = tuple[int, int, int]
#: A head and its dependent.
_Arcs: TypeAlias = tuple[tuple[int, int], ...]


def ranked_trees(scores: np.ndarray) -> Iterator[tuple[np.ndarray, float]]:
    """Each tree's heads and log weight. `scores` is a square, as `eisner` lays it out."""
    n = len(scores) - 1
    chart = _Chart(scores.astype(np.float64))
    whole = (_SENTENCE, n, 0)
    ties = count()
    # The negated score, a tiebreak, the open spans, the arcs so far, and the last span's choice.
    heap: list[tuple[float, int, tuple[_Span, ...], _Arcs, int]]
    heap = [(-chart.choices(whole)[0][0], next(ties), (whole,), (), 0)]
    while heap:
        cost, _, spans, arcs, rank = heappop(heap)
        while spans:
            choices = chart.choices(spans[-1])
            if rank + 1 < len(choices) and choices[rank + 1][0] > -np.inf:
                loss = choices[rank][0] - choices[rank + 1][0]
                heappush(heap, (cost + loss, next(ties), spans, arcs, rank + 1))
            parts, new = _divide(spans[-1], choices[rank][1], n)
            spans, arcs, rank = spans[:-1] + parts, arcs + new, 0
        heads = np.empty(n, np.int64)
        for head, dependent in arcs:
            heads[dependent] = head
        yield heads, -cost


class _Chart:
    def __init__(self, scores: np.ndarray) -> None:
        n = len(scores) - 1
        self.scores, self.complete, self.arc = scores, np.zeros((n, n)), np.zeros((n, n))
        self._choices: dict[_Span, list[tuple[float, int]]] = {}
        for width in range(1, n):
            for kind, table in ((_ARC, self.arc), (_COMPLETE, self.complete)):
                for i in range(n - width):
                    for head, end in ((i, i + width), (i + width, i)):
                        table[head, end] = self._splits((kind, head, end))[1].max()

    def _splits(self, span: _Span) -> tuple[int, np.ndarray]:
        """The first word that a span may be divided at, and the best score at each."""
        (kind, head, end), complete = span, self.complete
        if kind == _SENTENCE:
            return 0, self.scores[-1, :-1] + complete[:, 0] + complete[:, -1]
        i, j = min(head, end), max(head, end)
        if kind == _ARC:
            return i, complete[i, i:j] + complete[j, i + 1 : j + 1] + self.scores[head, end]
        children = slice(i + 1, j + 1) if head < end else slice(i, j)
        return children.start, self.arc[head, children] + complete[children, end]

    def choices(self, span: _Span) -> list[tuple[float, int]]:
        """Each score and dividing word, the best first."""
        if span not in self._choices:
            first, scores = self._splits(span)
            order = np.argsort(-scores, kind="stable")
            self._choices[span] = list(zip(scores[order].tolist(), (first + order).tolist()))
        return self._choices[span]


def _divide(span: _Span, word: int, n: int) -> tuple[tuple[_Span, ...], _Arcs]:
    """The parts that have more than one word, and the arc that the span adds."""
    kind, head, end = span
    arcs: _Arcs
    if kind == _SENTENCE:
        parts, arcs = ((_COMPLETE, word, 0), (_COMPLETE, word, n - 1)), ((word, word),)
    elif kind == _ARC:
        parts = (_COMPLETE, min(head, end), word), (_COMPLETE, max(head, end), word + 1)
        arcs = ((head, end),)
    else:
        parts, arcs = ((_ARC, head, word), (_COMPLETE, word, end)), ()
    return tuple(part for part in parts if part[1] != part[2]), arcs
