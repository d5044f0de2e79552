"""The pairs of conjuncts that a sentence's best trees offer, and their features (§6.2.1)."""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import log
from typing import NamedTuple

import numpy as np

from ....grammar.relations import UPOS
from ....universal.chart import squares_of
from ....universal.kbest import ranked_trees
from ....universal.model import Reading
from .similarity import Similarity

CCONJ = UPOS.index("CCONJ")
Pair = tuple[int, int]


class Choice(NamedTuple):
    """One conjunction's pairs, those of better trees first. Words count from the text's start."""

    conjunction: int
    pairs: list[Pair]
    #: float64[pairs, 5]: rank, the two distances, matching tags, and similarity.
    features: np.ndarray


def pair_of(conjunction: int, heads: Sequence[int] | np.ndarray) -> Pair | None:
    """In UD a conjunction depends on the conjunct after it, and that on the first."""
    second = int(heads[conjunction])
    first = int(heads[second]) if second >= 0 else -1
    return (first, second) if 0 <= first < conjunction < second else None


def choices(reading: Reading, nbest: int, similarity: Similarity) -> Iterator[Choice]:
    text = reading.text
    for sentence, start in enumerate(text.starts[:-1].tolist()):
        words = text.sentence(sentence)
        tags = text.upos[start : start + len(words)].tolist()
        square = squares_of(reading.arcs, text.starts, np.array([sentence]))
        trees = [
            heads for heads, _ in islice(ranked_trees(square.reshape(len(words) + 1, -1)), nbest)
        ]
        for word in (word for word, tag in enumerate(tags) if tag == CCONJ):
            pairs = list(dict.fromkeys(filter(None, (pair_of(word, heads) for heads in trees))))
            features = [
                (
                    1 - rank / len(pairs),
                    1 / log(second - word + 1),
                    1 / log(second - first + 1),
                    _matching_tags(tags, first, second),
                    similarity(words[first], words[second]),
                )
                for rank, (first, second) in enumerate(pairs)
            ]
            if pairs:
                placed = [(start + first, start + second) for first, second in pairs]
                yield Choice(start + word, placed, np.array(features))


def _matching_tags(tags: Sequence[int], first: int, second: int) -> int:
    """The longest n-gram of tags, up to three, that ends at both conjuncts."""
    size = 0
    while size < min(3, first + 1) and tags[first - size] == tags[second - size]:
        size += 1
    return size
