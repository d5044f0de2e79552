import numpy as np
import pytest

from spacy_weakccg.neural.integer_product import Affine, Rows, plain_product


def test_products_of_any_shape_are_close_to_numpys(rng):
    for _ in range(60):
        height, inputs, columns = rng.integers(1, 140, 3)
        values, weights = rng.normal(size=(height, inputs)), rng.normal(size=(inputs, columns))
        values[0], bias = 0, rng.normal(size=columns)
        exact = values @ weights + bias
        found = Affine.of(weights, bias)(values)
        assert np.abs(found[:, :columns] - exact).max() < 0.004 * inputs**0.5
        assert not found[:, columns:].any()


def test_the_largest_sums_do_not_overflow():
    for inputs in (2, 255, 4096):
        found = Affine.of(np.ones((inputs, 1)), np.zeros(1))(-np.ones((1, inputs)))
        assert found[0, 0] == pytest.approx(-inputs, rel=0.005)


def test_a_row_does_not_depend_on_its_batch(rng):
    values, layer = rng.normal(size=(131, 50)), Affine.of(rng.normal(size=(50, 40)), np.zeros(40))
    alone = np.concatenate([layer(values[i : i + 1]) for i in range(len(values))])
    assert np.array_equal(layer(values), alone)


def test_the_plain_product_is_the_compiled_one(rng):
    values, layer = rng.normal(size=(7, 51)), Affine.of(rng.normal(size=(51, 70)), np.ones(70))
    result = np.tile(layer.bias, (7, 1))
    plain_product(*Rows.of(values), 7, *layer.matrix, result)
    np.testing.assert_allclose(result, layer(values), atol=2e-6)  # one fuses its last addition
