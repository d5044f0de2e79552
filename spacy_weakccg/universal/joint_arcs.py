"""Arc scores on their way into a CCG chart, and a derivation's arcs on their way back."""

from dataclasses import replace

import numpy as np

from ..core.compute import inlined
from ..grammar.relations import LABELS, UPOS
from ..parsing.heads import Dependencies
from .model import Reading, arc_places

_AUX, _PUNCT = map(UPOS.index, ("AUX", "PUNCT"))
_NAMING = [UPOS.index(tag) for tag in ("PROPN", "NUM", "SYM")]
#: The power of an arc's weight beside those of supertags and rules.
_POWER = 0.7
#: No arc's log weight is further below that of its word's best. Categories sometimes force a head
#: that UD would not choose, and one such arc must not cost the whole derivation.
_LEAST_SCORE = -5.5
#: The factor for each label that a derivation gives an arc. Tags cannot tell a verb's complement
#: from a clause of purpose, and its category can.
_LABEL_VOTES = np.array([100.0 if label == "xcomp" else 4.0 for label in LABELS])


def chart_weights(reading: Reading) -> np.ndarray:
    """For `chart.Batch.arcs`. Each word's best head has a weight of 1."""
    scores = reading.arcs.copy()
    _make_relative(scores, reading.text.upos, reading.text.starts)
    return np.exp(np.float32(_POWER) * np.maximum(scores, np.float32(_LEAST_SCORE)))


@inlined
def _make_relative(scores: np.ndarray, upos: np.ndarray, starts: np.ndarray) -> None:
    """Log weights less that of each word's best head, adjusted to the heads that a chart sees."""
    first = 0
    for s in range(len(starts) - 1):
        n, tags, square = starts[s + 1] - starts[s], upos[starts[s] :], scores[first:]
        size = n + 1
        for word in range(size):
            square[word * size + word] = -np.inf
            top = square[_best_head(square, size, word) * size + word]
            # The rules attach punctuation in a way of their own.
            is_free = word == n or tags[word] == _PUNCT
            for arc in range(word, size * size, size):
                square[arc] = 0 if is_free else square[arc] - top
        for word in range(n):
            # A copula has the category of a transitive verb, so in the chart it heads its
            # predicate, and must be able to take the predicate's head and dependents.
            predicate = _best_head(square, size, word)
            if tags[word] == _AUX and predicate < n:
                for other in range(size):
                    down, up = word * size + other, other * size + word
                    square[down] = max(square[down], square[predicate * size + other])
                    square[up] = max(square[up], square[other * size + predicate])
                square[word * size + predicate] = 0
        first += size * size


@inlined
def _best_head(square: np.ndarray, size: int, word: int) -> int:
    best = 0
    for head in range(size):
        if square[head * size + word] > square[best * size + word]:
            best = head
    return best


def with_votes(reading: Reading, heads: np.ndarray, votes: np.ndarray) -> Reading:
    """Add each sentence's vote to the arcs of `heads` that lie within it, punctuation aside."""
    text = reading.text
    sentences = np.arange(len(text)).repeat(text.lengths)
    # Categories make the last word of a name or a sum its head, and UD often the first.
    is_name = np.isin(text.upos, _NAMING)
    is_name &= np.append(is_name, False)[[text.neighbours(-1), text.neighbours(1)]].any(axis=0)
    counts = (sentences[heads] == sentences) & (text.upos != _PUNCT) & ~(is_name | is_name[heads])
    arcs = reading.arcs.copy()
    cells = arc_places(np.where(counts, heads, np.arange(len(heads))), text)
    arcs[cells[counts]] += votes[sentences[counts]]
    return replace(reading, arcs=arcs)


def label_votes(reading: Reading, heads: np.ndarray, derived: Dependencies) -> np.ndarray:
    """Factors in favour of the derivation's labels, since categories show the arguments."""
    shared = np.flatnonzero(derived.heads == heads)
    factors = np.ones((len(heads), len(reading.model.label_set.relations)), np.float32)
    factors[shared, derived.labels[shared]] = _LABEL_VOTES[derived.labels[shared]]
    return factors
