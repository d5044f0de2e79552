"""The hints' weights, against a sum over every labelled tree."""

from itertools import product

import numpy as np
import pytest

from spacy_weakccg.formats.corpora.conllu import find_cycle
from spacy_weakccg.universal.eisner import all_marginals, best_heads
from spacy_weakccg.universal.labels import RELATIONS
from spacy_weakccg.universal.weighing import Factors, weighed_arcs

CASE, OBJ, OBL = USED = [RELATIONS.index(name) for name in ("case", "obj", "obl")]
STARTS = np.array([0, 3, 4, 8])
SQUARES = np.array([0, 16, 20, 45])


def projective_trees(n):
    for heads in product(range(n + 1), repeat=n):
        arcs = [sorted(arc) for arc in enumerate(heads)]
        crosses = any(a < c < b < d for a, b in arcs for c, d in arcs)
        if heads.count(n) != 1 or crosses or any(a == b for a, b in arcs):
            continue
        if not find_cycle([w if h == n else h for w, h in enumerate(heads)]):
            yield heads


def random_model(rng):
    likely = np.zeros((8, 8, len(RELATIONS)), np.float32)
    likely[:, :, USED] = rng.dirichlet(np.ones(3), (8, 8))
    return rng.normal(size=45).astype(np.float32), likely


def random_factors(rng):
    own = np.exp(-3 * rng.random((3, 2, len(RELATIONS)), np.float32))
    own[0], own[:, 1, 0] = 1, own[:, 0, 0]
    return Factors(rng.integers(0, 3, 8), own, np.ones_like(own[:, 0]))


def exact_marginals(scores, likely, own):
    """`own` is [tokens, side, relations]."""
    found = np.zeros(len(scores))
    for first, n, square in zip(STARTS, np.diff(STARTS), SQUARES):
        weights, arcs = (
            x[square : square + (n + 1) ** 2].reshape(n + 1, -1) for x in (scores, found)
        )
        for heads, labels in product(projective_trees(n), product(USED, repeat=n)):
            weight = np.exp(weights[heads, range(n)].sum(dtype=float))
            for d, (h, label) in enumerate(zip(heads, labels)):
                if h == n:
                    weight *= own[first + d, 0, 0]
                else:
                    weight *= (
                        likely[first + d, first + h, label] * own[first + d, int(h > d), label]
                    )
            arcs[heads, range(n)] += weight
        arcs /= arcs[:, 0].sum()
    return found


@pytest.mark.parametrize("seed", range(3))
def test_arcs_weigh_as_much_as_all_their_labelled_trees(seed):
    rng = np.random.default_rng(seed)
    (scores, likely), factors = random_model(rng), random_factors(rng)
    weighed = weighed_arcs(scores, STARTS, factors, lambda words, heads: likely[words, heads])
    exact = exact_marginals(scores, likely, factors.own[factors.rows])
    assert all_marginals(weighed, STARTS) == pytest.approx(exact, abs=1e-5)
    assert all_marginals(scores, STARTS) != pytest.approx(exact, abs=1e-2)


@pytest.mark.parametrize("is_marker", [True, False])
def test_a_marker_weighs_the_arc_of_its_head(is_marker, rng):
    scores, likely = random_model(rng)
    scores[20 + 1 * 5 + 2] = 30  # word 6 depends on word 5
    likely[6, 5, USED] = (0.8, 0.1, 0.1) if is_marker else (0.2, 0.4, 0.4)
    own = np.ones((2, 2, len(RELATIONS)), np.float32)
    marked = np.ones_like(own[:, 0])
    marked[1], marked[1, OBJ] = 0.01, 1
    factors = Factors((np.arange(8) == 6).astype(int), own, marked)
    weighed = weighed_arcs(scores, STARTS, factors, lambda words, heads: likely[words, heads])
    assert best_heads(weighed, STARTS)[6] == 5
    expected = own[factors.rows]
    expected[5] = marked[int(is_marker)]
    exact = exact_marginals(scores, likely, expected)
    assert all_marginals(weighed, STARTS) == pytest.approx(exact, abs=1e-5)


def test_only_hinted_words_are_labelled(rng):
    (scores, likely), asked = random_model(rng), set()
    factors = random_factors(rng)._replace(rows=np.array([0, 1, 0, 0, 0, 0, 2, 0]))

    def labeller(words, heads):
        asked.update(words.tolist())
        return likely[words, heads]

    weighed_arcs(scores, STARTS, factors, labeller)
    assert asked == {1, 6}
