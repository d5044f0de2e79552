"""Brackets, trees and punctuation as weights for a chart's spans and arcs (Garrette §4.2.2, §4.4).

Each result is flat, with a square of (length + 1)² for each sentence, as `chart.Batch` takes it.
"""

import numpy as np

from ..core.compute import inlined, kernel
from ..core.constraints import Constraints
from ..core.text import Text
from .grammar import square_offsets

#: The weight of an arc that contradicts a given head. It is not 0, because categories alone cannot
#: always tell an auxiliary, which UD makes a dependent, from a verb.
_WRONG_ARC = 1e-3


def span_mask(text: Text, constraints: Constraints, punctuation: bool) -> np.ndarray | None:
    """1 for a span that may be a constituent and 0 for any other; None if all may."""
    if not (punctuation or len(constraints.brackets) or constraints.heads is not None):
        return None
    squares = square_offsets(text.starts)
    mask = np.ones(squares[-1], np.float32)
    if len(constraints.brackets):
        _forbid_crossing(mask, squares, text.starts, constraints.brackets)
    if constraints.heads is not None:
        _forbid_broken_subtrees(mask, squares, text.starts, _word_heads(text, constraints.heads))
    if punctuation:
        _forbid_part_phrases(mask, squares, text.starts, text.marks)
    return mask


def arc_mask(text: Text, constraints: Constraints) -> np.ndarray | None:
    if constraints.heads is None:
        return None
    squares = square_offsets(text.starts)
    mask = np.ones(squares[-1], np.float32)
    _weaken_wrong_arcs(mask, squares, text.starts, _word_heads(text, constraints.heads))
    return mask


def _word_heads(text: Text, heads: np.ndarray) -> np.ndarray:
    """Treebanks attach punctuation by conventions of their own, so its heads count as unknown."""
    return np.where(text.marks, -1, heads)


@kernel
def square_of(flat: np.ndarray, squares: np.ndarray, starts: np.ndarray, s: int) -> np.ndarray:
    size = starts[s + 1] - starts[s] + 1
    return flat[squares[s] : squares[s + 1]].reshape(size, size)


@kernel
def _forbid_crossing(
    mask: np.ndarray, squares: np.ndarray, starts: np.ndarray, brackets: np.ndarray
) -> None:
    for b in range(len(brackets)):
        s = np.searchsorted(starts, brackets[b, 0], side="right") - 1
        if s + 1 < len(starts) and brackets[b, 1] <= starts[s + 1]:
            start, end = brackets[b, 0] - starts[s], brackets[b, 1] - starts[s]
            square = square_of(mask, squares, starts, s)
            square[:start, start + 1 : end] = 0
            square[start + 1 : end, end + 1 :] = 0


@inlined
def _forbid_broken_subtrees(
    mask: np.ndarray, squares: np.ndarray, starts: np.ndarray, heads: np.ndarray
) -> None:
    """A constituent is whole subtrees of one head, with or without that head."""
    for s in range(len(starts) - 1):
        begin, end = starts[s], starts[s + 1]
        has_head = False
        for token in range(begin, end):
            has_head |= heads[token] >= 0
        if not has_head:
            continue
        for i in range(begin, end):
            for j in range(i + 2, end + 1):
                above, tops, broken = -1, 0, False
                for token in range(i, j):
                    head = heads[token] if heads[token] != token else end  # `end` is the root
                    if head >= 0 and not i <= head < j:
                        broken |= above >= 0 and head != above
                        above, tops = head, tops + 1
                for token in range(begin, end):
                    head = heads[token]
                    if i <= head < j and not i <= token < j:  # so `head` is not yet complete
                        is_inner = i <= heads[head] < j and heads[head] != head
                        broken |= is_inner or (heads[head] >= 0 and tops > 1)
                if broken:
                    mask[squares[s] + (i - begin) * (end - begin + 1) + j - begin] = 0


@kernel
def _forbid_part_phrases(
    mask: np.ndarray, squares: np.ndarray, starts: np.ndarray, marks: np.ndarray
) -> None:
    """A constituent with a mark in it must take the whole of each phrase that it touches."""
    for s in range(len(starts) - 1):
        square, is_mark = square_of(mask, squares, starts, s), marks[starts[s] : starts[s + 1]]
        n = len(is_mark)
        for i in range(n):
            opens = i == 0 or is_mark[i - 1] or is_mark[i]
            has_mark = is_mark[i]
            for j in range(i + 2, n + 1):
                has_mark |= is_mark[j - 1]
                if has_mark and not (opens and (j == n or is_mark[j - 1] or is_mark[j])):
                    square[i, j] = 0


@inlined
def _weaken_wrong_arcs(
    mask: np.ndarray, squares: np.ndarray, starts: np.ndarray, heads: np.ndarray
) -> None:
    for s in range(len(starts) - 1):
        begin, n = starts[s], starts[s + 1] - starts[s]
        for token in range(n):
            given = heads[begin + token] - begin
            for head in range(n + 1 if 0 <= given < n else 0):
                if head != (n if given == token else given):
                    mask[squares[s] + head * (n + 1) + token] = _WRONG_ARC
