"""The layers against plain numpy, and a network against its frozen and its saved self."""

from itertools import pairwise

import numpy as np
import pytest
from thinc.api import SGD, Linear

from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.neural import biaffine, lstm, saving
from spacy_weakccg.neural.encoder import ENCODER, INPUTS, Batch
from spacy_weakccg.neural.heads import ARCS, LABELS
from spacy_weakccg.neural.layers import DENSE, EMBED, GROUP, RELU, fold_constants, random_dense
from spacy_weakccg.neural.network import frozen, part, update, weights_of

STARTS, HEADS = np.array([0, 3, 4, 9]), np.array([1, 1, 1, 3, 8, 4, 8, 8, 8])


@pytest.fixture
def model(rng):
    """Of sizes that fill no tile."""
    inputs = INPUTS(
        "inputs",
        DENSE("own", **random_dense(10, 7, rng)),
        DENSE("outside", **random_dense(10, 5, rng)),
        EMBED("words", E=rng.normal(size=(4, 3)), W=rng.normal(0, 0.3, (3, 10))),
    )
    context = lstm.BILSTM("lstm", **lstm.random_lstm(10, rng))
    scores = DENSE("scores", **random_dense(5, 6, rng))
    return GROUP(
        "network",
        ENCODER("encoder", inputs, context, RELU("hidden", **random_dense(12, 10, rng))),
        ARCS("arcs", DENSE("ends", **random_dense(2 * biaffine.HALF, 12, rng, 0.2))),
        LABELS("labels", scores, D=rng.normal(size=(biaffine.BUCKETS, 6))),
    )


@pytest.fixture
def blocks(rng):
    own, outside = (rng.normal(size=(9, size)).astype("f4") for size in (7, 5))
    return {"own": own, "outside": outside, "words": rng.integers(-1, 4, (9, 2))}


def outputs(model, blocks):
    vectors = model.predict(Batch(blocks, STARTS))
    arcs = part(model, "arcs").predict((vectors, STARTS))
    labels = part(model, "labels").predict((vectors, HEADS))
    return np.concatenate([vectors, arcs, labels], axis=None)


def test_the_frozen_network_predicts_as_the_trained_one(model, blocks):
    found, expected = outputs(frozen(model), blocks), outputs(model, blocks)
    assert 0 < np.abs(found - expected).max() < 0.01


def test_constant_inputs_fold_into_the_bias(model, blocks):
    blocks["own"][:, -2:] = 0.5, -1
    expected = outputs(model, blocks)
    fold_constants(part(model, "encoder.inputs.own"), np.array([0.5, -1]))
    found = outputs(model, blocks | {"own": blocks["own"][:, :-2]})
    np.testing.assert_allclose(found, expected, atol=1e-4)


def test_a_missing_block_adds_nothing(model, blocks):
    expected = outputs(model, blocks | {"words": np.full((9, 2), -1)})
    del blocks["words"]
    assert np.array_equal(outputs(model, blocks), expected)


def test_any_layout_is_saved_with_its_weights(model, blocks, tmp_path):
    saving.save_network(model, tmp_path / "own.npz")
    with np.load(tmp_path / "own.npz") as state:
        assert state["encoder.inputs.outside.W"].shape == (10, 5)
        loaded = saving.from_state(state)
    np.testing.assert_allclose(outputs(loaded, blocks), outputs(model, blocks), atol=0.01)


def test_a_layer_that_cannot_be_saved_is_named():
    with pytest.raises(WeakCCGError, match="'linear' could not be saved"):
        saving.layout_of(GROUP("network", Linear(2, 2)))


def test_a_factor_changes_the_rate_of_all_that_is_under_its_path(model):
    before = {name: values.copy() for name, values in weights_of(model).items()}
    for layer in model.walk():
        for name in layer.param_names:
            layer.inc_grad(name, np.ones_like(layer.get_param(name)))
    update(model, SGD(0, grad_clip=0), 0.5, {"labels": 4, "encoder.inputs.o": 8})
    for name, values in weights_of(model).items():
        assert before[name] - values == pytest.approx(2 if "labels" in name else 0.5, abs=1e-5)


def plain_lstm(values, weights, recurrent, bias):
    output = cell = np.zeros(len(recurrent))
    for value in values:
        admit, keep, show, new = np.split(value @ weights + output @ recurrent + bias, 4)
        admit, keep, show = (1 / (1 + np.exp(-gate)) for gate in (admit, keep, show))
        cell = keep * cell + admit * np.tanh(new)
        yield (output := show * np.tanh(cell))


def test_the_lstm_equals_the_textbook(rng):
    layer = lstm.BILSTM("lstm", **lstm.random_lstm(6, rng))
    values = rng.normal(size=(9, 6)).astype(np.float32)
    found = layer.predict((values, lstm.Steps.of(STARTS)))
    weights, biases = (np.split(layer.get_param(name), 2, axis=-1) for name in "Wb")
    for start, end in pairwise(STARTS):
        for d, step in enumerate((1, -1)):
            own = values[start:end][::step], weights[d], layer.get_param("U")[d], biases[d]
            expected = np.array(list(plain_lstm(*own)))[::step]
            np.testing.assert_allclose(found[start:end, 3 * d : 3 * d + 3], expected, atol=1e-3)


def test_an_arc_is_a_product_and_a_distance(rng):
    vectors = rng.normal(size=(40, 2 * biaffine.HALF)).astype(np.float32)
    square = biaffine.arc_scores(vectors, np.array([0, 40])).reshape(41, 41)
    heads, words, rank = rng.integers(0, 40, 40), np.arange(40), biaffine.RANK
    heads[7], own, above = 7, vectors[:, : biaffine.HALF], vectors[:, biaffine.HALF :]
    columns = rank + biaffine.buckets(heads)
    paired = (own[:, :rank] * above[heads, :rank]).sum(axis=1) + above[heads, columns]
    expected = own[words, columns] + paired * (heads != words)
    found = square[np.where(heads == words, 40, heads), words]
    np.testing.assert_allclose(found, expected, atol=1e-3)
