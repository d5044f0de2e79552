"""The ranked trees against all trees."""

from itertools import islice, product

import numpy as np
import pytest

from spacy_weakccg.universal.kbest import ranked_trees


def is_projective_tree(heads):
    def ancestors(word):
        found = [word]
        for _ in heads:
            found.append(heads[found[-1]])
        return found

    roots = [word for word, head in enumerate(heads) if head == word]
    return len(roots) == 1 and all(
        roots[0] in ancestors(word) and head in ancestors(between)
        for word, head in enumerate(heads)
        for between in range(min(word, head), max(word, head) + 1)
    )


@pytest.mark.parametrize("n", [1, 2, 3, 5])
@pytest.mark.parametrize("tied", [False, True])
def test_every_tree_comes_once_and_in_order(n, tied):
    scores = np.random.default_rng(n).normal(size=(n + 1, n + 1))
    scores = scores.round() if tied else scores
    expected = {
        heads: sum(scores[n if head == word else head, word] for word, head in enumerate(heads))
        for heads in product(range(n), repeat=n)
        if is_projective_tree(heads)
    }
    found = [(tuple(heads.tolist()), score) for heads, score in ranked_trees(scores)]
    assert dict(found) == pytest.approx(expected)
    assert [score for _, score in found] == pytest.approx(sorted(expected.values(), reverse=True))


def test_ties_in_a_long_sentence_are_not_all_explored():
    trees = {tuple(heads.tolist()) for heads, _ in islice(ranked_trees(np.zeros((41, 41))), 30)}
    assert len(trees) == 30
    assert all(map(is_projective_tree, list(trees)[:3]))
