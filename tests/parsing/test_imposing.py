from spacy_weakccg.formats.corpora.conllu import find_cycle
from spacy_weakccg.parsing.imposing import imposed


def random_tree(size, rng):
    order, heads = rng.permutation(size).tolist(), [0] * size
    for place, word in enumerate(order):
        heads[word] = order[rng.integers(place)] if place else word
    return heads


def test_any_given_heads_stay_in_one_tree(rng):
    for _ in range(2000):
        size = int(rng.integers(1, 9))
        parsed = random_tree(size, rng)
        given = [head if rng.random() < 0.5 else -1 for head in random_tree(size, rng)]
        heads = imposed(given, parsed)
        assert all(own in (-1, head) for own, head in zip(given, heads))
        assert sum(head == word for word, head in enumerate(heads)) == 1
        assert min(heads) >= 0 and not find_cycle(heads)


def test_a_tree_that_agrees_is_unchanged(rng):
    for _ in range(200):
        parsed = random_tree(7, rng)
        assert imposed([head if rng.random() < 0.5 else -1 for head in parsed], parsed) == parsed
