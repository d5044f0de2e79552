"""Modified Adsorption (Talukdar and Crammer 2009): labels spread from seeds over a graph."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..core.compute import in_shards, inlined
from ..core.progress import progress
from ..core.table import Table
from ..errors import WeakCCGError


class _Labels(NamedTuple):
    """The first `counts[n]` columns of row `n` are the labels of node `n`, in no order."""

    counts: np.ndarray  # int32[nodes]
    tags: np.ndarray  # int32[nodes, width]
    scores: np.ndarray  # float32[nodes, width]

    @classmethod
    def empty(cls, nodes: int, width: int) -> "_Labels":
        shape = nodes, width
        return cls(np.zeros(nodes, "i4"), np.zeros(shape, "i4"), np.zeros(shape, "f"))

    def table(self) -> Table:
        rows, columns = np.nonzero(np.arange(self.tags.shape[1]) < self.counts[:, None])
        tags, scores = self.tags[rows, columns], self.scores[rows, columns]
        return Table.from_entries(len(self.counts), rows, tags, scores)


@dataclass(frozen=True)
class Adsorption:
    """The weights of the objective, and how closely it is solved.

    seed_weight, neighbour_weight, prior_weight: How much a node should agree with its seed, with
        its neighbours, and with having no label at all; the paper's three mu.
    beta: The higher, the further labels travel through nodes with many neighbours.
    iterations: A label moves along one edge in each.
    labels: How many of its best labels a node keeps.
    """

    seed_weight: float = 1.0
    neighbour_weight: float = 0.01
    prior_weight: float = 0.01
    beta: float = 2.0
    iterations: int = 20
    labels: int = 8

    def __post_init__(self) -> None:
        weights = self.seed_weight, self.neighbour_weight, self.prior_weight
        if min(*weights, self.iterations, self.labels) <= 0 or self.beta <= 1:
            raise WeakCCGError("Adsorption needs a beta above 1, and its other settings above 0.")

    def __call__(self, graph: Table, seeds: Table, tag_count: int) -> Table:
        """The scores of each node's labels. `graph` is symmetric, with nodes in place of tags.

        The paper's dummy label takes no score from any other, so it is never computed.
        """
        graph, seeds = self._system(graph, seeds)
        width = min(self.labels, tag_count)
        old, new = _Labels.empty(graph.height, width), _Labels.empty(graph.height, width)
        for _ in progress(range(self.iterations), "Label propagation"):
            in_shards(partial(_update, graph, seeds, old, new, tag_count), graph.offsets)
            old, new = new, old
        return old.table()

    def _system(self, graph: Table, seeds: Table) -> tuple[Table, Table]:
        """Both reweighted, so that an iteration is `labels = seeds + graph @ labels`."""
        nodes, steps = graph.rows, graph.normalised().weights
        entropy = np.maximum(np.bincount(nodes, -steps * np.log(steps), graph.height), 0)
        go_on = np.log(self.beta) / np.log(self.beta + np.exp(entropy))
        inject = (1 - go_on) * np.sqrt(entropy) * (seeds.lengths > 0)
        total = np.maximum(go_on + inject, 1)
        go_on, inject = go_on / total, self.seed_weight * inject / total
        pull = self.neighbour_weight * graph.weights * (go_on[nodes] + go_on[graph.tags])
        scale = inject + np.bincount(nodes, pull, graph.height) + self.prior_weight
        return (
            graph.reweighted(pull / scale[nodes]),
            seeds.reweighted(seeds.weights * (inject / scale)[seeds.rows]),
        )


def _update(
    graph: Table, seeds: Table, old: _Labels, new: _Labels, tag_count: int, first: int, last: int
) -> None:
    """One Jacobi step (the paper's algorithm 1) for the nodes from `first` up to `last`."""
    # Only the tags that reach a node are visited, so a large tag set costs nothing.
    sums, reached = np.zeros(tag_count, np.float32), np.empty(tag_count + 1, np.int32)
    _gather(graph, seeds, old, new, sums, reached, first, last)


@inlined
def _gather(
    graph: Table,
    seeds: Table,
    old: _Labels,
    new: _Labels,
    sums: np.ndarray,
    reached: np.ndarray,
    first: int,
    last: int,
) -> None:
    offsets, neighbours, weights = graph
    counts, tags, scores = old
    width, least = tags.shape[1], np.float32(1e-30)
    for node in range(first, last):
        count = 0
        for s in range(seeds.offsets[node], seeds.offsets[node + 1]):
            reached[count], sums[seeds.tags[s]] = seeds.tags[s], max(seeds.weights[s], least)
            count += 1
        for edge in range(offsets[node], offsets[node + 1]):
            other, weight = np.uint32(neighbours[edge]), weights[edge]
            for k in range(counts[other]):
                tag = np.uint32(tags[other, k])
                reached[count] = tag
                count += sums[tag] == 0
                sums[tag] += max(weight * scores[other, k], least)
        new.counts[node] = min(count, width)
        for k in range(min(count, width)):
            best, top = k, sums[reached[k]]
            for j in range(k + 1, count if count > width else 0):
                if sums[reached[j]] > top:
                    best, top = j, sums[reached[j]]
            reached[k], reached[best] = reached[best], reached[k]
            new.tags[node, k], new.scores[node, k] = reached[k], top
        for k in range(count):
            sums[reached[k]] = 0
