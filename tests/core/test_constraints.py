import numpy as np

from spacy_weakccg.core.constraints import Constraints


def test_take_renumbers_and_drops_what_reaches_outside(rng):
    for _ in range(200):
        tokens = np.flatnonzero(rng.random(8) < 0.7)
        brackets = np.array([np.sort(rng.choice(9, 2, replace=False)) for _ in range(4)])
        heads = rng.integers(-1, 8, 8)
        place = {token: i for i, token in enumerate(tokens.tolist())}
        taken = Constraints(brackets, heads).take(tokens)
        assert taken.brackets.tolist() == [
            [place[i], place[j - 1] + 1] for i, j in brackets if set(range(i, j)) <= set(place)
        ]
        assert taken.heads.tolist() == [place.get(head, -1) for head in heads[tokens]]


def test_which_sentences_are_constrained():
    starts, heads = np.array([0, 2, 4, 6]), np.array([-1, -1, -1, -1, 5, -1])
    assert Constraints().apply_to(starts).tolist() == [False] * 3
    assert Constraints(np.array([[2, 4]]), heads).apply_to(starts).tolist() == [False, True, True]
