"""The parts of the script that trains the universal parser."""

import numpy as np

from project.universal.faults import Tagging, with_faults
from project.universal.optimiser import Soap
from spacy_weakccg.core.text import Text
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.neural.layers import DENSE, random_dense


def test_faults_lose_whole_classes_and_keep_entries_and_beliefs_in_step(rng):
    text = Text.of([[tag.lower() for tag in UPOS]] * 3)
    clean = Tagging(np.eye(len(UPOS), dtype=np.float32)[text.words], np.eye(len(UPOS), dtype=bool))
    lost = np.zeros(len(UPOS))
    for _ in range(100):
        beliefs, entries = with_faults(clean, text, rng)
        np.testing.assert_allclose(beliefs.sum(axis=1), 1, rtol=1e-5)
        assert np.array_equal(beliefs > 1e-6, entries[text.words])
        lost += ~entries.any(axis=0)
    assert lost[UPOS.index("AUX")] > 40 > 10 > lost[UPOS.index("NOUN")]
    assert np.array_equal(clean.entries, np.eye(len(UPOS)))


def test_the_optimiser_fits_a_regression_whose_inputs_are_correlated(rng):
    inputs = (rng.normal(size=(200, 6)) + 10 * rng.normal(size=(200, 1))).astype(np.float32)
    wanted = rng.normal(size=(3, 6)).astype(np.float32)
    layer, optimiser = DENSE("layer", **random_dense(3, 6, rng)), Soap(0.0)
    for step in range(400):
        outputs, backprop = layer.begin_update(inputs)
        backprop((outputs - inputs @ wanted.T) / len(inputs))
        optimiser.update(layer, 0.05 * (1 - step / 400))
    np.testing.assert_allclose(layer.get_param("W"), wanted, atol=0.02)
