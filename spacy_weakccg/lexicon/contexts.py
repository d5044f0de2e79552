"""What the raw text says about a word: how common it is, and what stands beside it."""

import numpy as np

from ..core.table import Table
from ..core.text import Text

#: Features, a row for each word, and how many there can be.
Block = tuple[Table, int]
#: How many of the commonest words are features of their neighbours.
_COMMON_WORDS = 500


def frequency(text: Text) -> Block:
    """Three ramps over the logarithm of a word's count."""
    ramps = (np.log2(text.counts + 1)[:, None] - np.array([1, 3, 5])) / 2
    return Table.from_dense(np.clip(ramps, 0, 1)), 3


def neighbours(text: Text, beliefs: Table, tag_count: int) -> list[Block]:
    """Square roots of how often each common word, and each tag, stands on each side of a word."""
    size = len(text.vocabulary)
    rank = np.zeros(size + 1, np.int64)  # the sentence's edge comes first
    rank[np.argsort(-text.counts, kind="stable")] = np.arange(1, size + 1)
    edge = Table.from_tags(np.array([tag_count]))
    beliefs = Table.stack([beliefs.keep(beliefs.weights > 0.02), edge])
    blocks = []
    for distance in (-1, 1):
        ones = np.ones(len(text.words))
        words = Table.from_entries(size, text.words, text.neighbour_words(distance), ones)
        words = words.normalised()
        common = words._replace(tags=rank[words.tags]).keep(rank[words.tags] <= _COMMON_WORDS)
        spread = beliefs.take(words.tags)
        tags = Table.from_entries(
            size, words.rows[spread.rows], spread.tags, words.weights[spread.rows] * spread.weights
        )
        for table, width in ((common, _COMMON_WORDS + 1), (tags, tag_count + 1)):
            table = table.keep(table.weights > 0.002)
            blocks.append((table.reweighted(np.sqrt(table.weights)), width))
    return blocks


def side_by_side(blocks: list[Block]) -> Block:
    firsts = np.cumsum([0, *(width for _, width in blocks)])
    joined = Table.from_entries(
        blocks[0][0].height,
        np.concatenate([table.rows for table, _ in blocks]),
        np.concatenate([table.tags + first for (table, _), first in zip(blocks, firsts)]),
        np.concatenate([table.weights for table, _ in blocks]),
    )
    return joined, int(firsts[-1])
