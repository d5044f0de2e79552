import numpy as np
import pytest
from thinc.api import chain, noop

from spacy_weakccg.core.table import Table
from spacy_weakccg.tagging.network import Windows, entry_scores, window_network

FEATURES, TAGS = 9, 5


@pytest.fixture
def windows(rng):
    features = Table.from_dense(rng.random((6, FEATURES)) * (rng.random((6, FEATURES)) < 0.5))
    return Windows(features, FEATURES, rng.integers(0, 6, (7, 3, 2), dtype=np.int32))


@pytest.fixture
def model(windows, rng):
    model = window_network(width=4, hidden=8, dropout=0.0)
    model.initialize(windows, np.zeros((7, TAGS), "f"))
    for layer in model.layers:
        for name in layer.param_names:
            layer.set_param(name, rng.normal(size=layer.get_param(name).shape).astype("f"))
    return model


@pytest.mark.parametrize("is_ours", [True, False])
def test_scoring_only_the_candidates_gives_the_models_scores(model, windows, rng, is_ours):
    tokens = Table.from_dense(rng.random((7, TAGS)) < 0.5)
    found = entry_scores(model if is_ours else chain(model, noop()), windows, tokens)
    assert found == pytest.approx(
        model.predict(windows)[tokens.rows, tokens.tags], abs=0.05 if is_ours else 1e-4
    )


def test_the_embeddings_gradient_is_that_of_finite_differences(model, windows, rng):
    embed = model.layers[0]
    output, backprop = embed.begin_update(windows)
    direction = rng.normal(size=output.shape).astype("f")
    backprop(direction)
    step = rng.normal(size=(FEATURES, 4)).astype("f")
    expected = (embed.get_grad("E") * step).sum()
    embed.set_param("E", embed.get_param("E") + step)  # the layer is linear, so any step will do
    assert ((embed.predict(windows) - output) * direction).sum() == pytest.approx(
        expected, rel=1e-3
    )
