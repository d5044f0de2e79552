"""The heaviest trees of each forest."""

import numpy as np

from ..core.compute import inlined, kernel
from ..core.table import Table, owners_of
from .decode import NO_STEP, Trees
from .forest import STEPS_PER_TOKEN, Forest, inside, sentence_of
from .grammar import Grammar
from .search import MAX_WIDTH, check_sizes


def best_k(forest: Forest, weights: np.ndarray, k: int) -> tuple[np.ndarray, np.ndarray]:
    """int64[k, ...]: trees as `sample_trees` gives them; float64[k, sentences]: probabilities.

    A sentence with fewer trees has the probability 0 for the rest.
    """
    check_sizes(MAX_WIDTH, nbest=[k])
    trees = np.full((k, STEPS_PER_TOKEN * forest.starts[-1]), -1, np.int64)
    probabilities = np.zeros((k, len(forest.starts) - 1))
    sums = np.ones(np.diff(forest.node_starts).max(initial=0) + 1)
    # For each node and rank: the weight, and the edge with the rank of each child. The last row
    # is that of the child -1, which has one derivation.
    best, ways = np.zeros((len(sums), k)), np.zeros((len(sums), k, 3), np.int64)
    best[-1, 0] = 1
    stack = np.empty((STEPS_PER_TOKEN * np.diff(forest.starts).max(initial=0), 2), np.int64)
    _best_k(forest, weights, sums, best, ways, stack, trees, probabilities)
    return trees, probabilities


def as_steps(
    forest: Forest, edges: np.ndarray, confidence: np.ndarray, grammar: Grammar, candidates: Table
) -> Trees:
    """Trees of edges, as `sample_trees` gives them, in the form that decoding gives."""
    roots = np.full(len(grammar.categories), NO_STEP)
    step_of = np.concatenate([np.arange(len(grammar.productions)), roots, ~candidates.tags])
    trees = Trees.empty(forest.starts)._replace(confidence=confidence)
    used = np.flatnonzero(edges >= 0)
    bounds = STEPS_PER_TOKEN * forest.starts
    sentences = owners_of(bounds, used)
    # Parents first and right before left is children first, read backwards.
    sizes = np.bincount(sentences)[sentences]
    mirrored = 2 * bounds[sentences] + sizes - 1 - used
    trees.steps[mirrored] = step_of[forest.edges["item"][edges[used]]]
    return trees


@kernel
def _best_k(
    forest: Forest,
    weights: np.ndarray,
    sums: np.ndarray,
    best: np.ndarray,
    ways: np.ndarray,
    stack: np.ndarray,
    trees: np.ndarray,
    probabilities: np.ndarray,
) -> None:
    k = len(trees)
    for s in range(len(forest.starts) - 1):
        nodes, edges = sentence_of(forest, s)
        total = inside(nodes, edges, weights, sums)
        if not 0 < total < np.inf:
            continue
        for at in range(len(nodes)):
            for rank in range(k):
                best[at, rank] = 0
            for e in range(nodes[at - 1].edges_end if at else 0, nodes[at].edges_end):
                edge = edges[e]
                for a in range(k):
                    left = weights[edge.item] * edge.factor * best[edge.left, a]
                    if left * best[edge.right, 0] <= best[at, -1]:
                        break
                    for b in range(k):
                        if left * best[edge.right, b] <= best[at, -1]:
                            break
                        _insert(best, ways, at, left * best[edge.right, b], e, a, b)
        for rank in range(k):
            probabilities[rank, s] = best[len(nodes) - 1, rank] / total
            size, top = STEPS_PER_TOKEN * forest.starts[s], 1 if probabilities[rank, s] > 0 else 0
            stack[0, 0], stack[0, 1] = len(nodes) - 1, rank
            while top:
                top -= 1
                at, place = stack[top, 0], stack[top, 1]
                e, a, b = ways[at, place, 0], ways[at, place, 1], ways[at, place, 2]
                trees[rank, size] = forest.edge_starts[s] + e
                size += 1
                for child, child_rank in ((edges[e].left, a), (edges[e].right, b)):
                    if child >= 0:
                        stack[top, 0], stack[top, 1] = child, child_rank
                        top += 1


@inlined
def _insert(
    best: np.ndarray, ways: np.ndarray, at: int, weight: float, edge: int, a: int, b: int
) -> None:
    place = best.shape[1] - 1
    while place > 0 and best[at, place - 1] < weight:
        best[at, place] = best[at, place - 1]
        for part in range(3):
            ways[at, place, part] = ways[at, place - 1, part]
        place -= 1
    best[at, place] = weight
    ways[at, place, 0], ways[at, place, 1], ways[at, place, 2] = edge, a, b
