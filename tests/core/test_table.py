"""Each sparse operation against its dense counterpart."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from spacy_weakccg.core.table import Table

HEIGHT, WIDTH = 30, 6


@pytest.fixture
def matrices(rng):
    shape = (2, HEIGHT, WIDTH)
    matrices = rng.random(shape, np.float32) * (rng.random(shape) < 0.5)
    matrices[0, [0, 7, -1]] = matrices[1, [7, 8]] = 0
    return matrices


@pytest.fixture
def matrix(matrices):
    return matrices[0]


@pytest.fixture
def table(matrix):
    return Table.from_dense(matrix)


def test_rows_rebuild_the_table(table, matrix):
    assert_array_equal(Table.from_rows(map(table.row, range(HEIGHT))).dense(WIDTH), matrix)


def test_take_and_keep(table, matrix, rng):
    rows = rng.integers(HEIGHT, size=50)
    assert_array_equal(table.take(rows).dense(WIDTH), matrix[rows])
    assert_array_equal(table.keep(table.weights > 0.5).dense(WIDTH), matrix * (matrix > 0.5))


def test_two_tables(matrices):
    (a, b), (first, second) = matrices, map(Table.from_dense, matrices)
    assert_array_equal(Table.stack([first, second]).dense(WIDTH), np.vstack([a, b]))
    assert_allclose(first.plus(second, 2).dense(WIDTH), a + 2 * b, rtol=1e-6)
    assert_array_equal(first.overridden(second).dense(WIDTH), np.where(b.any(1)[:, None], b, a))


def test_lookup(table, matrix):
    assert_array_equal(table.lookup(*np.indices(matrix.shape).reshape(2, -1)), matrix.ravel())


def test_scaling(table, matrix):
    assert_allclose(table.normalised().dense(WIDTH) * matrix.sum(1)[:, None], matrix, rtol=1e-6)
    assert_allclose(table.rescaled().dense(WIDTH) * matrix.max(1)[:, None], matrix, rtol=1e-6)


@pytest.mark.parametrize(("ratio", "most"), [(0.5, WIDTH), (0, 2), (0.3, 3), (1, 1)])
def test_pruning(table, matrix, ratio, most):
    floor = np.maximum(ratio * matrix.max(1), np.sort(matrix)[:, -most])
    assert_array_equal(table.pruned(ratio, most).dense(WIDTH), matrix * (matrix >= floor[:, None]))


def test_best(table, matrix):
    best = np.where(matrix.any(1), matrix.argmax(1), -1)
    assert_array_equal(table.best(), best)
    assert_array_equal(Table.from_tags(best).best(), best)
