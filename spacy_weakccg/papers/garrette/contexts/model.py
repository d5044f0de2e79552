"""The supertags beside each constituent (Garrette §4.3)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....core.compute import kernel
from ....grammar.rules import LEFT, RIGHT
from ....parsing.forest import STEPS_PER_TOKEN, Forest, sentence_of

#: Stands for the supertag before a sentence's first word and after its last.
EDGE = -1


class Neighbours(NamedTuple):
    """The constituents of some trees, leaves and the results of unary rules among them."""

    sentences: np.ndarray  # int32[constituents]
    categories: np.ndarray  # int32[constituents]
    supertags: np.ndarray  # int32[2, constituents]: on the left and on the right

    @classmethod
    def of(cls, forest: Forest, trees: np.ndarray) -> "Neighbours":
        """`trees` are as `sample_trees` gives them."""
        found = _neighbours(forest, trees)
        return cls(found[0], found[1], found[2:])

    def cells(self, shape: tuple[int, ...]) -> np.ndarray:
        """int64[2, constituents]: flat indices into [side, category, supertag or edge]."""
        sides = np.array([[LEFT], [RIGHT]])
        return np.ravel_multi_index((sides, self.categories, self.supertags), shape, mode="wrap")

    def totals(self, values: np.ndarray, forest: Forest) -> np.ndarray:
        """Each sentence's sum of `values`, which has the shape of `supertags`."""
        return np.bincount(self.sentences, values.sum(axis=0), len(forest.starts) - 1)


@dataclass(frozen=True)
class Contexts:
    """Its fields are saved as they are, so they are numbers and arrays."""

    #: How many of the PCFG's best trees are reranked.
    nbest: int
    #: float32[2, categories, supertags + 1]: log P(supertag on that side | category). The last
    #: column is the sentence's edge.
    table: np.ndarray

    def log_weights(self, forest: Forest, trees: np.ndarray) -> np.ndarray:
        """For each sentence, the log probability of its tree's contexts."""
        found, width = Neighbours.of(forest, trees), self.table.shape[-1]
        logs = self.table.take(found.cells(self.table.shape))
        # The fallback has leaves that no word is listed with; they are as likely as chance.
        return found.totals(np.where(found.supertags < width - 1, logs, -np.log(width)), forest)


@kernel
def _neighbours(forest: Forest, trees: np.ndarray) -> np.ndarray:
    """int32[4, constituents]: sentence, category, left and right supertag (Garrette §4.3.2).

    `trees` is int64[STEPS_PER_TOKEN * tokens]. Every constituent is the child of one of its edges.
    """
    found, count = np.empty((4, (trees >= 0).sum()), np.int32), 0
    for s in range(len(forest.starts) - 1):
        nodes, _ = sentence_of(forest, s)
        begin, end, first = forest.starts[s], forest.starts[s + 1], count
        # Token i is at i + 1, between the two edges.
        supertags = np.full(end - begin + 2, EDGE, np.int32)
        for e in trees[STEPS_PER_TOKEN * begin : STEPS_PER_TOKEN * end]:
            if e < 0:
                break
            for child in (forest.edges[e].left, forest.edges[e].right):
                if child >= 0:
                    node = nodes[child]
                    found[0, count], found[1, count] = s, node.category
                    found[2, count], found[3, count] = node.start, node.end + 1
                    count += 1
                    if node.end - node.start == 1:  # parents come first, so the leaf writes last
                        supertags[node.end] = node.category
        for at in range(first, count):
            found[2, at], found[3, at] = supertags[found[2, at]], supertags[found[3, at]]
    return found[:, :count]
