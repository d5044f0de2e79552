import numpy as np
import pytest

from spacy_weakccg.core.table import Table
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.papers.clark.online import MIRA, Perceptron
from spacy_weakccg.papers.garrette.linear import get_weights, sparse_linear

EXAMPLES, FEATURES, TAGS, EPOCHS = 30, 12, 4, 3


def perceptron_steps(scores, tag, inputs):
    rival = max((t for t in range(TAGS) if t != tag), key=scores.__getitem__)
    return {tag: 1, rival: -1} if scores[rival] >= scores[tag] else {}


def mira_steps(scores, tag, inputs):
    above = [t for t in range(TAGS) if t != tag and scores[t] >= scores[tag]]
    if not above:
        return {}
    step = min(0.4, (1 + scores.max() - scores[tag]) / (inputs @ inputs * (1 + 1 / len(above))))
    return {tag: step} | dict.fromkeys(above, -step / len(above))


@pytest.mark.parametrize(
    ("rule", "steps"),
    [(Perceptron(EPOCHS), perceptron_steps), (MIRA(EPOCHS, 1.0, 0.4), mira_steps)],
    ids=["perceptron", "MIRA"],
)
def test_a_rule_equals_the_mean_of_dense_updates(rule, steps, rng):
    inputs = rng.uniform(0.5, 1.5, (EXAMPLES, FEATURES)) * (rng.random((EXAMPLES, FEATURES)) < 0.25)
    inputs[:, 0] = 1
    tags, importance = rng.integers(TAGS, size=EXAMPLES), rng.uniform(0.5, 2, EXAMPLES)
    seen_together = inputs.T @ np.eye(TAGS)[tags] > 0
    weights, history, shuffler = np.zeros((FEATURES, TAGS)), [], np.random.default_rng(1)
    for row in np.concatenate([shuffler.permutation(EXAMPLES) for _ in range(EPOCHS)]):
        for tag, step in steps(inputs[row] @ weights, tags[row], inputs[row]).items():
            weights[:, tag] += step * importance[row] * inputs[row] * seen_together[:, tag]
        history.append(weights.copy())

    model = sparse_linear()
    model.set_dim("nI", FEATURES)
    model.set_dim("nO", TAGS)
    targets = Table.from_tags(tags).reweighted(importance)
    rule(model, Table.from_dense(inputs), targets, np.random.default_rng(1))
    np.testing.assert_allclose(get_weights(model).dense(TAGS), np.mean(history, axis=0), atol=1e-4)


@pytest.mark.parametrize("rule", [Perceptron, MIRA])
def test_a_rule_needs_an_epoch(rule):
    with pytest.raises(WeakCCGError, match="at least 1 epoch"):
        rule(epochs=0)
