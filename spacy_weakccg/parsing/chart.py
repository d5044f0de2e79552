"""CKY with a beam: the one kernel behind decoding and behind every forest.

Weights are products, not logarithms, so summing over derivations costs no `exp`. Callers scale
each token's candidates to about 1 and cut long sentences, which keeps them within float64.
"""

from typing import NamedTuple

import numpy as np

from ..core.compute import inlined
from ..core.table import Table
from .grammar import CHANGED, PLAIN, RAISED, STATES, Tables, square_offsets

#: The longest run of tokens that one chart takes.
MAX_LENGTH = 100


class Weights(NamedTuple):
    productions: np.ndarray  # float64[P]
    roots: np.ndarray  # float64[C]
    #: How common each category is. It makes the constituents of a cell comparable.
    outside: np.ndarray  # float64[C]


class Beam(NamedTuple):
    """A cell keeps `width` constituents at most, and none below `ratio` of its best.

    The ratio holds for spans of up to `longest` words (Clark et al. §5.1).
    """

    width: int
    ratio: float
    longest: int = MAX_LENGTH


class Batch(NamedTuple):
    """Sentences to parse. `spans` and `arcs` are empty, or hold a square for each sentence.

    In a sentence of n tokens, `spans[squares[s] + i * (n + 1) + j]` weighs the constituent i:j,
    and 0 forbids it. `arcs` likewise weighs head i with dependent j, and head n is the root.
    """

    candidates: Table  # a row of categories for each token
    starts: np.ndarray  # int64[sentences + 1]
    squares: np.ndarray  # int64[sentences + 1]
    spans: np.ndarray  # float32
    arcs: np.ndarray  # float32
    #: For each production, the child whose head `arcs` takes for the parent's.
    head_sides: np.ndarray  # int8[P]

    @classmethod
    def of(
        cls,
        candidates: Table,
        starts: np.ndarray,
        head_sides: np.ndarray,
        spans: np.ndarray | None = None,
        arcs: np.ndarray | None = None,
    ) -> "Batch":
        spans, arcs = (np.zeros(0, np.float32) if x is None else x for x in (spans, arcs))
        return cls(candidates, starts, square_offsets(starts), spans, arcs, head_sides)


#: A constituent. `item` is how its best derivation ends: a production, or `~entry` of a candidate.
NODE = np.dtype(
    [
        ("best", "f8"),
        ("inside", "f8"),
        ("category", "i4"),
        ("item", "i4"),
        ("left", "i4"),
        ("right", "i4"),
        ("link", "i4"),
        ("head", "i2"),
        ("state", "i2"),
    ],
    align=True,
)
EDGE = np.dtype(
    [("parent", "i4"), ("left", "i4"), ("right", "i4"), ("item", "i4"), ("factor", "f4")]
)


class Chart(NamedTuple):
    """A workspace that serves sentence after sentence. With no room for edges, none are kept."""

    cells: np.ndarray  # int32[length + 1, length + 1, 2]: the first and last node of each span
    nodes: np.ndarray  # NODE
    edges: np.ndarray  # EDGE
    slots: np.ndarray  # int32[C * STATES]: the newest node of that kind in the open cell, or -1
    merits: np.ndarray  # float64, scratch
    used: np.ndarray  # int64[2]: nodes, edges


def new_chart(batch: Batch, tables: Tables, beam: Beam, edges: int = 0) -> Chart:
    length = int(np.diff(batch.starts).max(initial=1))
    kinds = len(tables.unary) * STATES
    open_cell = kinds * (length if len(batch.arcs) else 1)
    leaves = int(np.diff(batch.candidates.offsets[batch.starts]).max(initial=0))
    # Unary rules may add three nodes for each that the beam keeps.
    nodes = 4 * (length * (length + 1) // 2 * min(beam.width, open_cell) + leaves + open_cell)
    return Chart(
        np.zeros((length + 1, length + 1, 2), np.int32),
        np.empty(nodes, NODE),
        np.empty(edges, EDGE),
        np.full(kinds, -1, np.int32),
        np.empty(open_cell),
        np.zeros(2, np.int64),
    )


@inlined
def fill(chart: Chart, batch: Batch, s: int, tables: Tables, weights: Weights, beam: Beam) -> None:
    """Parse sentence `s`. If `used[1]` passes the room for edges, the rest were not kept."""
    cells, nodes, edges, slots, merits, used = chart
    binary, unary, last, parent, state, barred = tables
    offsets, categories, leaf_weights = batch.candidates
    spans, arcs, head_sides = batch.spans, batch.arcs, batch.head_sides
    productions, outside = weights.productions, weights.outside
    begin, square = batch.starts[s], batch.squares[s]
    n = batch.starts[s + 1] - begin
    size = edge_count = 0

    for width in range(1, n + 1):
        for i in range(n - width + 1):
            j, first, first_edge = i + width, size, edge_count
            cells[i, j, 0] = cells[i, j, 1] = size
            span = spans[square + i * (n + 1) + j] if len(spans) else 1.0
            if span == 0:
                continue
            if width == 1:
                head = i if len(arcs) else 0
                for entry in range(offsets[begin + i], offsets[begin + j]):
                    weight = leaf_weights[entry] * span
                    size, edge_count = _add(
                        nodes, edges, slots, size, edge_count, (categories[entry], PLAIN, head),
                        (~entry, -1, -1), weight, weight, span,
                    )  # fmt: skip
            for k in range(i + 1, j):
                right_first, right_last = cells[k, j, 0], cells[k, j, 1]
                if right_first == right_last:
                    continue
                for a in range(cells[i, k, 0], cells[i, k, 1]):
                    left = nodes[np.uint32(a)]
                    row = np.uint32(left.category)
                    for b in range(right_first, right_last):
                        right = nodes[np.uint32(b)]
                        p = binary[row, np.uint32(right.category)]
                        while p >= 0:
                            if not (barred[p, 0] >> left.state | barred[p, 1] >> right.state) & 1:
                                factor, head = span, 0
                                if len(arcs):
                                    head = right.head if head_sides[p] else left.head
                                    dependent = left.head + right.head - head
                                    factor *= arcs[square + head * (n + 1) + dependent]
                                weight = productions[p] * factor
                                if weight > 0:
                                    size, edge_count = _add(
                                        nodes, edges, slots, size, edge_count,
                                        (parent[p], state[p], head), (p, a, b),
                                        weight * left.best * right.best,
                                        weight * left.inside * right.inside, factor,
                                    )  # fmt: skip
                            p = -1 if last[p] else p + 1
            if size == first:
                continue
            for at in range(first, size):
                slots[nodes[at].category * STATES + nodes[at].state] = -1
            if 1 < width < n:  # whole sentences compete as roots; single words were pruned before
                own = Beam(beam.width, beam.ratio if width <= beam.longest else 0.0, beam.longest)
                size, edge_count = _prune(
                    nodes, edges, merits, outside, own, first, size, first_edge, edge_count
                )
            kept = size
            limit = first + 4 * max(beam.width, kept - first)
            for kind in (CHANGED, RAISED):  # in this order, so that N => NP can be raised
                for at in range(first, size):
                    child = nodes[at]
                    p = unary[child.category]
                    while p >= 0:
                        weight = productions[p]
                        if state[p] == kind and weight > 0 and size < limit:
                            size, edge_count = _add(
                                nodes, edges, slots, size, edge_count,
                                (parent[p], kind, child.head), (p, at, -1),
                                weight * child.best, weight * child.inside, 1.0,
                            )  # fmt: skip
                        p = -1 if last[p] else p + 1
            for at in range(kept, size):
                slots[nodes[at].category * STATES + nodes[at].state] = -1
            cells[i, j, 1] = size
    used[0], used[1] = size, edge_count


@inlined
def _add(
    nodes: np.ndarray,
    edges: np.ndarray,
    slots: np.ndarray,
    size: int,
    edge_count: int,
    constituent: tuple[int, int, int],
    way: tuple[int, int, int],
    best: float,
    inside: float,
    factor: float,
) -> tuple[int, int]:
    """Record a way (item, left, right) to make a constituent (category, state, head)."""
    category, state, head = constituent
    slot = np.uint32(category * STATES + state)
    at = int(slots[slot])
    while at >= 0 and nodes[at].head != head:
        at = nodes[at].link
    if at < 0:
        at, size = size, size + 1
        new = nodes[at]
        new.category, new.state, new.head, new.link = category, state, head, slots[slot]
        new.best, new.inside, slots[slot] = -1.0, 0.0, at
    node = nodes[at]
    node.inside += inside
    if best > node.best:
        node.best = best
        node.item, node.left, node.right = way
    if edge_count < len(edges):
        edge = edges[edge_count]
        edge.parent, edge.factor = at, factor
        edge.item, edge.left, edge.right = way
    return size, edge_count + 1


@inlined
def _prune(
    nodes: np.ndarray,
    edges: np.ndarray,
    merits: np.ndarray,
    outside: np.ndarray,
    beam: Beam,
    first: int,
    size: int,
    first_edge: int,
    edge_count: int,
) -> tuple[int, int]:
    """Drop the nodes from `first` on that fall outside the beam, with their edges."""
    top = 0.0
    for at in range(first, size):
        top = max(top, nodes[at].best * outside[nodes[at].category])
    floor, count = top * beam.ratio, 0
    for at in range(first, size):  # an insertion sort of the best `width` merits
        merit = nodes[at].best * outside[nodes[at].category]
        if merit >= floor and size - first > beam.width:
            place = min(count, beam.width - 1)
            while place > 0 and merits[place - 1] < merit:
                merits[place] = merits[place - 1]
                place -= 1
            merits[place], count = merit, count + 1
            if count >= beam.width:
                floor = merits[beam.width - 1]
    kept, ties = first, beam.width
    for at in range(first, size):
        ties -= nodes[at].best * outside[nodes[at].category] > floor
    for at in range(first, size):
        merit = nodes[at].best * outside[nodes[at].category]
        survives = merit > floor or (merit == floor > 0 and ties > 0)
        ties -= merit == floor
        node = nodes[at]
        node.link = -1
        if survives:
            node.link = kept
            kept += 1
    if edge_count <= len(edges):
        kept_edges = first_edge
        for e in range(first_edge, edge_count):
            edge = edges[e]
            edge.parent = nodes[edge.parent].link
            if edge.parent >= 0:
                edges[kept_edges] = edge
                kept_edges += 1
        edge_count = kept_edges
    for at in range(first, size):
        if nodes[at].link >= 0:
            nodes[nodes[at].link] = nodes[at]
    return kept, edge_count


@inlined
def root_factor(batch: Batch, s: int, head: int) -> float:
    """The weight of the arc from the root to `head`."""
    n = batch.starts[s + 1] - batch.starts[s]
    return batch.arcs[batch.squares[s] + n * (n + 1) + head] if len(batch.arcs) else 1.0
