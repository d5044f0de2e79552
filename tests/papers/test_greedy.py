from collections import Counter
from itertools import pairwise, product
from math import prod

import numpy as np
import pytest

from spacy_weakccg.core.table import Table, offsets_of
from spacy_weakccg.papers.garrette.min_greedy import minimise


def naive_minimise(sentences, edge):
    """Recomputes every gain for each choice, and enumerates the paths."""
    waiting = {i: [{edge: 1}, *rows, {edge: 1}] for i, rows in enumerate(sentences)}
    chosen, paths = set(), {}
    while waiting:
        cover, holes = Counter(), Counter()
        for rows in waiting.values():
            edges = [(p, b) for p, pair in enumerate(pairwise(rows)) for b in product(*pair)]
            left = {(p, b[0]) for p, b in edges if b in chosen}
            entered = {(p + 1, b[1]) for p, b in edges if b in chosen}
            covered = {p for p, _ in left | entered}
            entered.add((0, edge))
            left.add((len(rows) - 1, edge))
            for p, (u, v) in edges:
                if (u, v) not in chosen:
                    ends = {p: rows[p][u], p + 1: rows[p + 1][v]}
                    cover[u, v] += sum(w for q, w in ends.items() if q not in covered)
                    holes[u, v] += sum(ends.values()) * ((p, u) in entered and (p + 1, v) in left)
        gains = +cover or holes
        chosen.add(max(sorted(gains), key=gains.get))
        for i, rows in list(waiting.items()):
            if allowed := [path for path in product(*rows) if chosen.issuperset(pairwise(path))]:
                paths[i] = max(allowed, key=lambda path: prod(map(dict.get, rows, path)))
                del waiting[i]
    return [tag for i in sorted(paths) for tag in paths[i][1:-1]]


@pytest.mark.parametrize("seed", range(20))
def test_the_kernel_equals_the_naive_search(seed):
    rng, tag_count = np.random.default_rng(seed), 3 + seed

    def token():
        # Both searches add these weights without rounding, and so break ties alike.
        tags = rng.choice(tag_count, rng.integers(1, 4), replace=False).tolist()
        return {tag: int(rng.integers(1, 1 << 16)) / (1 << 16) for tag in tags}

    sentences = [[token() for _ in range(rng.integers(1, 6))] for _ in range(10)]
    tokens = Table.from_rows(row for rows in sentences for row in rows)
    found = minimise(tokens, offsets_of(map(len, sentences)), tag_count)
    assert found.tolist() == naive_minimise(sentences, tag_count)


def test_a_common_bigram_outweighs_a_tokens_own_preference():
    tokens = Table.from_rows([{0: 1}, {1: 1}] * 3 + [{0: 1}, {1: 0.4, 2: 0.6}])
    assert minimise(tokens, np.arange(0, 9, 2), 3).tolist() == [0, 1] * 4
