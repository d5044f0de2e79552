"""Known heads and brackets as log weights to add to arcs, which are laid out as in `eisner`."""

import numpy as np

from ..core.compute import inlined
from ..core.constraints import Constraints
from ..core.table import owners_of
from ..core.text import Text
from ..parsing.grammar import square_offsets
from ..parsing.masks import arc_mask, square_of
from .eisner import best_trees

#: The log weight of an arc that contradicts a given head, or is one more out of a bracket.
_WRONG, _LEAVES_BRACKET = -25.0, -8.0


def known_arcs(text: Text, constraints: Constraints, scores: np.ndarray) -> np.ndarray:
    """All that is known, punctuation's heads too. `scores` choose the head of each bracket."""
    known = penalties(text, Constraints(constraints.brackets))
    if constraints.heads is not None:
        _tax_wrong_heads(known, constraints.heads, text.starts)
    if len(constraints.brackets):
        heads, _ = best_trees(scores + known, text.starts)
        seal_brackets(known, text, constraints.brackets, heads)
    return known


@inlined
def _tax_wrong_heads(known: np.ndarray, heads: np.ndarray, starts: np.ndarray) -> None:
    first = 0
    for s in range(len(starts) - 1):
        n = starts[s + 1] - starts[s]
        for d in range(n):
            head = heads[starts[s] + d] - starts[s]
            for h in range(n + 1 if 0 <= head < n else 0):
                known[first + h * (n + 1) + d] += _WRONG * (h != (n if head == d else head))
        first += (n + 1) * (n + 1)


def penalties(text: Text, constraints: Constraints) -> np.ndarray:
    """A log weight for each arc. One arc must leave a bracket; taxing each leaves just one."""
    squares, wrong = square_offsets(text.starts), arc_mask(text, constraints)
    result = np.zeros(squares[-1], np.float32)
    if wrong is not None:
        result[wrong < 1] = _WRONG
    sentences = owners_of(text.starts, constraints.brackets[:, 0])
    for s, (start, end) in zip(sentences, constraints.brackets - text.starts[sentences, None]):
        square = square_of(result, squares, text.starts, s)
        square[:start, start:end] += _LEAVES_BRACKET
        square[min(end, len(square) - 1) :, start:end] += _LEAVES_BRACKET
    return result


def seal_brackets(known: np.ndarray, text: Text, brackets: np.ndarray, heads: np.ndarray) -> None:
    """Only a bracket's head, as `heads` guesses it, may have dependents outside the bracket."""
    squares = square_offsets(text.starts)
    sentences = owners_of(text.starts, brackets[:, 0])
    for s, (start, end) in zip(sentences, brackets):
        words, first = np.arange(start, min(end, text.starts[s + 1])), text.starts[s]
        above = heads[words]
        inner = words[(start <= above) & (above < end) & (above != words)] - first
        square = square_of(known, squares, text.starts, s)
        square[inner, : start - first] += _LEAVES_BRACKET
        square[inner, end - first :] += _LEAVES_BRACKET
