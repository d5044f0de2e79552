"""The lattice kernels against a list of every path."""

from itertools import pairwise, product

import numpy as np
import pytest
from numpy.testing import assert_allclose

from spacy_weakccg.core.compute import random_streams
from spacy_weakccg.core.table import Table, offsets_of
from spacy_weakccg.tagging.lattice import (
    Lattice,
    count_transitions,
    expected_counts,
    marginals,
    sample_paths,
    viterbi,
)

#: The tags that each word may take, and the sentences.
CASES = {
    "dense": ([[1, 1, 1], [1, 1, 1]], [[0, 1, 0], [1, 1]]),
    "sparse": ([[1, 0, 1, 0], [0, 1, 1, 1], [0, 0, 0, 1]], [[0, 1, 2, 1], [2], [1, 0]]),
    "mixed": ([[1, 1, 1], [0, 1, 1], [1, 0, 0]], [[1, 0, 0, 1], [0, 2, 0]] * 6),
    "one tag": ([[1], [1]], [[0, 1, 0]]),
    "one token": ([[1, 1, 1]], [[0]]),
}


def lattice_of(table, sentences):
    return Lattice(table, np.concatenate(sentences, dtype="i4"), offsets_of(map(len, sentences)))


class Case:
    def __init__(self, allowed, sentences, rng):
        self.sentences, self.edge = sentences, len(allowed[0])
        self.emissions = rng.uniform(0.1, 1, np.shape(allowed)) * allowed
        self.transitions = rng.uniform(0.1, 1, (self.edge + 1, self.edge + 1))
        self.table = Table.from_dense(self.emissions)
        self.lattice = lattice_of(self.table, sentences)

    def bigrams(self, tags):
        return pairwise([self.edge, *tags, self.edge])

    def paths(self, words):
        return {
            tags: self.emissions[words, tags].prod()
            * np.prod([self.transitions[pair] for pair in self.bigrams(tags)])
            for tags in product(*(np.flatnonzero(self.emissions[word]) for word in words))
        }

    def posterior(self):
        """Each sentence's first token and words, with each of its paths and their probability."""
        for start, words in zip(self.lattice.starts, self.sentences):
            paths = self.paths(words)
            for tags, weight in paths.items():
                yield start, words, tags, weight / sum(paths.values())


@pytest.fixture(params=CASES)
def case(request, rng):
    return Case(*CASES[request.param], rng)


def test_expected_counts(case):
    transitions, emissions = np.zeros_like(case.transitions), np.zeros_like(case.emissions)
    for _, words, tags, probability in case.posterior():
        np.add.at(emissions, (words, tags), probability)
        for pair in case.bigrams(tags):
            transitions[pair] += probability
    counts, log_total = expected_counts(case.lattice, case.transitions)
    assert_allclose(counts.transitions, transitions, rtol=1e-4)
    assert_allclose(counts.entries, emissions[case.emissions > 0], rtol=1e-4)
    totals = [sum(case.paths(words).values()) for words in case.sentences]
    assert log_total == pytest.approx(np.log(totals).sum(), abs=1e-4)


def test_marginals(case):
    expected = np.zeros((len(case.lattice.rows), case.edge))
    for start, _, tags, probability in case.posterior():
        expected[start + np.arange(len(tags)), tags] += probability
    assert_allclose(marginals(case.lattice, case.transitions).dense(case.edge), expected, rtol=1e-4)


def test_viterbi(case):
    best = [tag for paths in map(case.paths, case.sentences) for tag in max(paths, key=paths.get)]
    assert case.table.tags[viterbi(case.lattice, case.transitions)].tolist() == best


def test_paths_are_sampled_by_their_weight(case, rng, distance):
    words, copies = case.sentences[0], 40_000
    lattice = lattice_of(case.table, [words] * copies)
    path, tags = sample_paths(lattice, case.transitions, random_streams(rng, copies))
    assert np.array_equal(tags, lattice.table.tags[path])
    draws = case.table.tags[path].reshape(copies, -1).tolist()
    assert distance(map(tuple, draws), case.paths(words)) < 0.02


def test_a_long_unlikely_sentence_does_not_underflow():
    lattice = lattice_of(Table.from_dense(np.array([[1e-6, 3e-6]])), [[0] * 5000])
    transitions = np.full((3, 3), 1e-6)
    assert_allclose(marginals(lattice, transitions).dense(2), [[0.25, 0.75]] * 5000, rtol=1e-2)
    assert (viterbi(lattice, transitions) == 1).all()


def test_bigram_counts_skip_untagged_tokens():
    counts = count_transitions(np.array([0, 1, 1, -1, 0]), np.array([0, 2, 5]), 2)
    assert counts.tolist() == [[0, 1, 1], [0, 0, 1], [1, 1, 0]]
