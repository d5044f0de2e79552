from itertools import product

import numpy as np
import pytest

from spacy_weakccg.formats.corpora.conllu import find_cycle
from spacy_weakccg.universal.eisner import all_marginals, best_trees


def projective_trees(n):
    """Each tree as its words' heads, with n for the root's."""
    for heads in product(range(n + 1), repeat=n):
        if heads.count(n) != 1 or any(head == word for word, head in enumerate(heads)):
            continue
        arcs = [sorted(arc) for arc in enumerate(heads)]
        crosses = any(a < c < b < d for a, b in arcs for c, d in arcs)
        if not (crosses or find_cycle([w if h == n else h for w, h in enumerate(heads)])):
            yield heads


def posterior(square):
    n = len(square) - 1
    trees = np.array(list(projective_trees(n)))
    weights = np.exp(square[trees, np.arange(n)].sum(axis=1, dtype=float))
    return trees, weights / weights.sum()


def test_the_best_trees_and_their_probabilities_are_exact(rng):
    sizes = [3, 1, 5, 2, 4, 5]
    squares = [rng.normal(0, 2, (n + 1, n + 1)).astype(np.float32) for n in sizes]
    starts = np.cumsum([0, *sizes])
    heads, confidence = best_trees(np.concatenate([s.ravel() for s in squares]), starts)
    for square, n, start, found in zip(squares, sizes, starts, confidence):
        trees, probabilities = posterior(square)
        best = trees[probabilities.argmax()]
        assert list(heads[start : start + n] - start) == list(np.where(best == n, range(n), best))
        assert found == pytest.approx(probabilities.max(), rel=1e-4)


def test_marginals_are_exact_whatever_sentence_came_before(rng):
    sizes = [5, 1, 3, 2, 4, 5]
    squares = [rng.normal(0, 2, (n + 1, n + 1)).astype(np.float32) for n in sizes]
    expected = [np.zeros(square.shape) for square in squares]
    for square, sums, n in zip(squares, expected, sizes):
        for tree, probability in zip(*posterior(square)):
            sums[tree, np.arange(n)] += probability
    found = all_marginals(np.concatenate(squares, axis=None), np.cumsum([0, *sizes]))
    assert found == pytest.approx(np.concatenate(expected, axis=None), abs=1e-5)


@pytest.mark.parametrize("n", [1, 2, 7, 100])
def test_a_tree_of_any_shape_is_read_back_from_the_chart(n, rng):
    def attach(first, last, head):
        while first < last:
            end = last if head == n else rng.integers(first, last) + 1
            heads[word := rng.integers(first, end)] = head
            attach(first, word, word)
            attach(word + 1, end, word)
            first = end

    for _ in range(20):
        heads, square = np.empty(n, int), np.zeros((n + 1, n + 1), np.float32)
        attach(0, n, n)
        square[heads, np.arange(n)] = 1
        found, _ = best_trees(square.ravel(), np.array([0, n]))
        assert list(found) == list(np.where(heads == n, range(n), heads))
