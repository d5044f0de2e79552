"""Packed forests: built once from the chart, then summed and sampled sweep after sweep.

Every edge names an *item*, and a model is a weight for each item. With P productions and C
categories, the items are the productions, then P + category for a root, then P + C + entry for
an entry of the candidates' table.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.compute import in_shards, inlined, kernel, summed, uniform
from ..core.table import offsets_of
from .chart import Batch, Beam, Chart, Weights, fill, new_chart, root_factor
from .grammar import Tables, square_offsets

#: A tree over n words has under 2n constituents, each with up to two unary rules over it.
STEPS_PER_TOKEN = 6

FOREST_NODE = np.dtype([("edges_end", "i4"), ("category", "i4"), ("start", "i2"), ("end", "i2")])
FOREST_EDGE = np.dtype([("left", "i4"), ("right", "i4"), ("item", "i4"), ("factor", "f4")])


class Forest(NamedTuple):
    """The derivations of some sentences. One that has none has no nodes.

    Within a sentence, nodes and edges count from 0, children come before parents, and the last
    node stands above the roots. A node's edges end at `edges_end`, where the next node's start.
    """

    starts: np.ndarray  # int64[sentences + 1]: tokens
    node_starts: np.ndarray  # int64[sentences + 1]
    edge_starts: np.ndarray  # int64[sentences + 1]
    nodes: np.ndarray  # FOREST_NODE
    edges: np.ndarray  # FOREST_EDGE

    @property
    def parsed(self) -> np.ndarray:
        return self.node_starts[1:] > self.node_starts[:-1]

    def parents(self) -> np.ndarray:
        """The index in `nodes` of each edge's parent."""
        sentences = np.repeat(np.arange(len(self.starts) - 1), np.diff(self.node_starts))
        ends = self.nodes["edges_end"] + self.edge_starts[sentences]
        return np.repeat(np.arange(len(ends)), np.diff(ends, prepend=0))


class _Room(NamedTuple):
    """Space for the forest of any sentence that fits a chart."""

    nodes: np.ndarray  # FOREST_NODE
    edges: np.ndarray  # FOREST_EDGE
    #: int32 for each of the chart's nodes: its edges, its new number, and its next free edge.
    degree: np.ndarray
    renamed: np.ndarray
    free: np.ndarray

    @classmethod
    def beside(cls, chart: Chart) -> "_Room":
        # Every node has an edge. Each root gets one more.
        size = len(chart.edges) + 1
        numbers = (np.empty(size, np.int32) for _ in range(3))
        return cls(np.empty(size, FOREST_NODE), np.empty(2 * size, FOREST_EDGE), *numbers)


def build_forest(batch: Batch, tables: Tables, weights: Weights, beam: Beam) -> Forest:
    """The derivations that survive the beam, without the constituents that reach no root."""
    return first_forest([batch], tables, weights, beam)[0]


def first_forest(
    batches: Sequence[Batch], tables: Tables, weights: Weights, beam: Beam
) -> tuple[Forest, np.ndarray]:
    """Each sentence's forest from the first of `batches` that gives it one, and which that was.

    The batches have the same candidates, under looser and looser constraints.
    """
    starts = batches[0].starts
    sources = np.full(len(starts) - 1, -1)
    largest = max(batches, key=lambda batch: len(batch.arcs))

    def shard(first: int, last: int) -> list[tuple[np.ndarray, np.ndarray]]:
        chart, packed = new_chart(largest, tables, beam, edges=1 << 16), []
        room = _Room.beside(chart)
        for s in range(first, last):
            for number, batch in enumerate(batches):
                while (sizes := _parse(chart, batch, s, tables, weights, beam, room))[0] < 0:
                    chart = new_chart(largest, tables, beam, edges=2 * chart.used[1])
                    room = _Room.beside(chart)
                if sizes[0]:
                    sources[s] = number
                    break
            packed.append((room.nodes[: sizes[0]].copy(), room.edges[: sizes[1]].copy()))
        return packed

    packed = [pair for part in in_shards(shard, square_offsets(starts)) for pair in part]
    forest = Forest(
        starts,
        offsets_of(len(nodes) for nodes, _ in packed),
        offsets_of(len(edges) for _, edges in packed),
        np.concatenate([np.empty(0, FOREST_NODE), *(nodes for nodes, _ in packed)]),
        np.concatenate([np.empty(0, FOREST_EDGE), *(edges for _, edges in packed)]),
    )
    return forest, sources


def expected_items(forest: Forest, weights: np.ndarray) -> tuple[np.ndarray, float]:
    """Inside-outside: the expected use of each item, and the log of the weight of all trees."""

    def shard(first: int, last: int) -> tuple[np.ndarray, float]:
        counts = np.zeros(len(weights))
        return counts, _inside_outside(forest, first, last, weights, counts)

    counts, total = summed(in_shards(shard, forest.edge_starts))
    return counts, total


def sample_trees(forest: Forest, weights: np.ndarray, streams: np.ndarray) -> np.ndarray:
    """A tree for each sentence, drawn in proportion to its weight (Garrette §4.2.2).

    Sentence `s` has its indices in `edges` from `STEPS_PER_TOKEN * starts[s]` on, parents first
    and right before left, then -1.
    """
    return sample_with_items(forest, weights, streams)[0]


def sample_with_items(
    forest: Forest, weights: np.ndarray, streams: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """`sample_trees`, and each edge's item, which a thread reads while the edge is in its cache."""
    size = STEPS_PER_TOKEN * forest.starts[-1]
    trees, items = np.empty(size, np.int64), np.empty(size, np.int32)
    in_shards(
        lambda a, b: _sample(forest, a, b, weights, streams, trees, items), forest.edge_starts
    )
    return trees, items


@kernel
def count_items(forest: Forest, trees: np.ndarray, size: int) -> np.ndarray:
    counts = np.zeros(size)
    for edge in trees:
        if edge >= 0:
            counts[forest.edges[edge].item] += 1
    return counts


@inlined
def _parse(
    chart: Chart, batch: Batch, s: int, tables: Tables, weights: Weights, beam: Beam, room: _Room
) -> tuple[int, int]:
    """Put a sentence's forest in `room`. How many nodes and edges, or -1 if the chart is full."""
    fill(chart, batch, s, tables, weights, beam)
    if chart.used[1] > len(chart.edges):
        return -1, -1
    nodes, edges, degree, renamed, free = room
    n, root_items = batch.starts[s + 1] - batch.starts[s], len(weights.productions)
    for at in range(chart.used[0]):
        degree[at], renamed[at] = 0, -1
    renamed[-1] = -1  # "no child" stays that
    # Until it has its number, a node that reaches a root is marked by 0 in `renamed`.
    whole = range(chart.cells[0, n, 0], chart.cells[0, n, 1] if n else 0)
    has_root = False
    for at in whole:
        node = chart.nodes[at]
        if weights.roots[node.category] * root_factor(batch, s, node.head) > 0:
            renamed[at], has_root = 0, True
    if not has_root:
        return 0, 0
    for e in range(chart.used[1] - 1, -1, -1):
        edge = chart.edges[e]
        if renamed[edge.parent] >= 0:
            degree[edge.parent] += 1
            if edge.left >= 0:
                renamed[edge.left] = 0
            if edge.right >= 0:
                renamed[edge.right] = 0
    count = total = 0
    for width in range(1, n + 1):
        for i in range(n - width + 1):
            for at in range(chart.cells[i, i + width, 0], chart.cells[i, i + width, 1]):
                if renamed[at] >= 0:
                    renamed[at], free[at] = count, total
                    total += degree[at]
                    _set_node(nodes, count, total, chart.nodes[at].category, i, i + width)
                    count += 1
    for e in range(chart.used[1]):
        edge = chart.edges[e]
        if renamed[edge.parent] >= 0:
            item = edge.item if edge.item >= 0 else root_items + len(weights.roots) + ~edge.item
            left, right = renamed[edge.left], renamed[edge.right]
            _set_edge(edges, free[edge.parent], left, right, item, edge.factor)
            free[edge.parent] += 1
    for at in whole:
        node = chart.nodes[at]
        factor = root_factor(batch, s, node.head)
        if weights.roots[node.category] * factor > 0:
            _set_edge(edges, total, renamed[at], -1, root_items + node.category, factor)
            total += 1
    _set_node(nodes, count, total, -1, 0, n)
    return count + 1, total


@inlined
def _set_node(nodes: np.ndarray, at: int, edges_end: int, category: int, i: int, j: int) -> None:
    node = nodes[at]
    node.edges_end, node.category, node.start, node.end = edges_end, category, i, j


@inlined
def _set_edge(edges: np.ndarray, at: int, left: int, right: int, item: int, factor: float) -> None:
    edge = edges[at]
    edge.left, edge.right, edge.item, edge.factor = left, right, item, factor


@kernel
def sentence_of(forest: Forest, s: int) -> tuple[np.ndarray, np.ndarray]:
    """The nodes and edges of one sentence."""
    return (
        forest.nodes[forest.node_starts[s] : forest.node_starts[s + 1]],
        forest.edges[forest.edge_starts[s] : forest.edge_starts[s + 1]],
    )


@kernel
def inside_buffer(forest: Forest) -> np.ndarray:
    """Room for any sentence's inside weights. The last stays 1: it is that of the child -1."""
    most = 0
    for s in range(len(forest.starts) - 1):
        most = max(most, forest.node_starts[s + 1] - forest.node_starts[s])
    sums = np.empty(most + 1)
    sums[most] = 1
    return sums


@inlined
def inside(nodes: np.ndarray, edges: np.ndarray, weights: np.ndarray, sums: np.ndarray) -> float:
    """Fill `sums` with the weight of all that each node derives, and return the sentence's."""
    e, total = 0, 0.0
    for at in range(len(nodes)):
        total = 0.0
        while e < nodes[at].edges_end:
            edge = edges[e]
            total += weights[edge.item] * edge.factor * sums[edge.left] * sums[edge.right]
            e += 1
        sums[at] = total
    return total


@inlined
def sample_tree(
    nodes: np.ndarray,
    edges: np.ndarray,
    weights: np.ndarray,
    sums: np.ndarray,
    streams: np.ndarray,
    s: int,
    tree: np.ndarray,
) -> int:
    """Write the sentence's own indices of a tree's edges, given `inside`'s sums. Returns how many.

    The far end of `tree` serves as the stack of nodes still to expand.
    """
    size, top = 0, len(tree) - 1
    tree[top] = len(nodes) - 1
    while top < len(tree):
        at = tree[top]
        top += 1
        remaining = uniform(streams, s) * sums[at]
        chosen = first = nodes[at - 1].edges_end if at else 0
        for e in range(first, nodes[at].edges_end):
            edge = edges[e]
            weight = weights[edge.item] * edge.factor * sums[edge.left] * sums[edge.right]
            if weight > 0:
                chosen, remaining = e, remaining - weight
                if remaining < 0:
                    break
        tree[size] = chosen
        size += 1
        for child in (edges[chosen].left, edges[chosen].right):
            if child >= 0:
                top -= 1
                tree[top] = child
    for k in range(size, len(tree)):
        tree[k] = -1
    return size


@kernel
def _sample(
    forest: Forest,
    first: int,
    last: int,
    weights: np.ndarray,
    streams: np.ndarray,
    trees: np.ndarray,
    items: np.ndarray,
) -> None:
    sums = inside_buffer(forest)
    for s in range(first, last):
        nodes, edges = sentence_of(forest, s)
        begin, end = STEPS_PER_TOKEN * forest.starts[s], STEPS_PER_TOKEN * forest.starts[s + 1]
        size = 0
        if 0 < inside(nodes, edges, weights, sums) < np.inf:
            size = sample_tree(nodes, edges, weights, sums, streams, s, trees[begin:end])
        for k in range(begin, begin + size):
            items[k] = edges[trees[k]].item
            trees[k] += forest.edge_starts[s]
        for k in range(begin + size, end):
            trees[k] = items[k] = -1


@kernel
def _inside_outside(
    forest: Forest, first: int, last: int, weights: np.ndarray, counts: np.ndarray
) -> float:
    sums = inside_buffer(forest)
    posteriors = np.empty(len(sums))
    posteriors[-1] = 0  # of the child -1, and never read
    log_total = 0.0
    for s in range(first, last):
        nodes, edges = sentence_of(forest, s)
        total = inside(nodes, edges, weights, sums)
        if not 0 < total < np.inf:
            continue
        log_total += np.log(total)
        for at in range(len(nodes)):
            posteriors[at] = 0
        posteriors[len(nodes) - 1] = 1
        for at in range(len(nodes) - 1, -1, -1):
            if posteriors[at] < 1e-12:
                continue
            scale = posteriors[at] / sums[at]
            for e in range(nodes[at - 1].edges_end if at else 0, nodes[at].edges_end):
                edge = edges[e]
                share = (
                    weights[edge.item] * edge.factor * sums[edge.left] * sums[edge.right] * scale
                )
                counts[edge.item] += share
                posteriors[edge.left] += share
                posteriors[edge.right] += share
    return log_total
