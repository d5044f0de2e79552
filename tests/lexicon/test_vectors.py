from dataclasses import replace

import numpy as np
import pytest

from spacy_weakccg.core.table import Table
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.lexicon import Expansion, Guesser, Lexicon
from spacy_weakccg.lexicon.vectors import Opinion, Vectors, revised

WORDS = [f"w{number:03}" for number in range(300)]
TAGS = np.arange(len(WORDS)) % 7 % 3


def problem(listed=200, tagged=()):
    """Each word occurs twice, and the lexicon has no idea of the unlisted ones."""
    dictionary = {word: ["ABC"[tag]] for word, tag in zip(WORDS[:listed], TAGS)}
    evidence = Evidence.of([WORDS, WORDS], dictionary, tagged)
    table = Table.from_dense(np.ones((len(WORDS), 3))).overridden(evidence.entries)
    lexicon = Lexicon.of(evidence, table, Guesser.constant(np.ones(3)))
    return evidence, Expansion(lexicon), evidence.token_table(lexicon.table)


def telling(evidence, rng):
    tags = TAGS[evidence.text.words]
    rows = np.eye(8)[tags] + rng.normal(0, 0.1, (len(tags), 8))
    return Vectors(np.arange(len(tags)), rows.astype(np.float16))


def test_a_token_is_judged_by_a_ridge_regression_that_never_saw_its_word(rng):
    rows, words, counts = rng.normal(size=(60, 4)), rng.integers(6, size=60), rng.random(60)
    targets = rng.dirichlet(np.ones(3), 60)
    opinion = Opinion.of(rows, words, Table.from_dense(targets), counts, 3)
    found = opinion(Table.from_dense(targets)).reshape(60, 3)
    inputs = np.c_[(rows - rows.mean(axis=0)) / rows.std(axis=0), np.full(60, 10)]
    for word in range(6):
        roots = np.sqrt(counts * (words != word))[:, None]
        system = np.r_[roots * inputs, 2 * np.eye(5)], np.r_[roots * targets, np.zeros((5, 3))]
        expected = (inputs @ np.linalg.lstsq(*system, rcond=None)[0]).clip(0, 1) + 0.02
        assert np.exp(found[words == word]) == pytest.approx(expected[words == word], abs=1e-3)


def test_unlisted_words_take_the_tags_of_those_with_like_vectors(rng):
    evidence, expansion, beliefs = problem()
    expansion, beliefs = revised(evidence, expansion, beliefs, telling(evidence, rng))
    assert (expansion.lexicon.table.best() == TAGS).all()
    assert (beliefs.best() == TAGS[evidence.text.words]).all()


def test_a_listed_word_gains_a_missing_tag_only_where_it_has_that_tags_vector(rng):
    evidence, expansion, _ = problem()
    doubtful = Table.from_rows([{0: 0.9, 1: 0.1}] + [{}] * (len(WORDS) - 1))
    lexicon = replace(expansion.lexicon, table=expansion.lexicon.table.overridden(doubtful))
    vectors = telling(evidence, rng)
    vectors.rows[0] = vectors.rows[1]
    _, beliefs = revised(evidence, Expansion(lexicon), evidence.token_table(lexicon.table), vectors)
    assert beliefs.best()[[0, len(WORDS)]].tolist() == [1, 0]


def test_a_tagged_token_keeps_its_tag_and_one_outside_the_sample_its_beliefs(rng):
    evidence, expansion, beliefs = problem(tagged=[([WORDS[-1]], ["ABC"[TAGS[-1] - 1]])])
    tokens, rows = telling(evidence, rng)
    _, found = revised(evidence, expansion, beliefs, Vectors(tokens[300:], rows[300:]))
    assert found.row(600) == {evidence.given[600]: 1}
    assert found.row(250) == beliefs.row(250) != found.row(550)


def test_vectors_that_say_nothing_of_listed_words_change_little(rng):
    evidence, expansion, beliefs = problem()
    tokens, rows = telling(evidence, rng)
    found, _ = revised(evidence, expansion, beliefs, Vectors(tokens, rng.permutation(rows)))
    assert found.lexicon.table.weights == pytest.approx(expansion.lexicon.table.weights, abs=0.1)


def test_vectors_that_too_few_listed_words_can_test_are_not_used(rng):
    evidence, expansion, beliefs = problem(listed=10)
    found = revised(evidence, expansion, beliefs, telling(evidence, rng))
    assert found[0] is expansion and found[1] is beliefs
