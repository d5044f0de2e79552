import numpy as np
import pytest

from spacy_weakccg.core.table import Table
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.lexicon.adsorption import Adsorption
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.propagation import LabelPropagation, build_graph


def dense_adsorption(graph, seeds, iterations, labels):
    """With the dummy label in the last column."""
    steps = graph / graph.sum(axis=1, keepdims=True)
    entropy = -(steps * np.log(np.where(steps > 0, steps, 1))).sum(axis=1)
    c = np.log(2) / np.log(2 + np.exp(entropy))
    d = (1 - c) * np.sqrt(entropy) * seeds.any(axis=1)
    go_on, inject = np.array([c, d]) / np.maximum(c + d, 1)
    pull = go_on[:, None] * graph + (go_on[:, None] * graph).T
    fixed = np.c_[inject[:, None] * seeds, 0.01 * (1 - go_on - inject)]
    scores = np.zeros_like(fixed)
    for _ in range(iterations):
        scores = (fixed + 0.01 * pull @ scores) / (inject + 0.01 * pull.sum(axis=1) + 0.01)[:, None]
        real = scores[:, :-1]
        real[real < np.sort(real)[:, [-labels]]] = 0
    return scores[:, :-1]


@pytest.mark.parametrize("labels", [2, 5])
def test_adsorption_equals_the_dense_computation(labels, rng):
    half = np.triu(rng.random((30, 30)) * (rng.random((30, 30)) < 0.3), 1)
    graph, seeds = half + half.T, rng.random((30, 5)) * (rng.random((30, 1)) < 0.3)
    adsorption = Adsorption(iterations=6, labels=labels)
    found = adsorption(Table.from_dense(graph), Table.from_dense(seeds), 5)
    np.testing.assert_allclose(found.dense(5), dense_adsorption(graph, seeds, 6, labels), rtol=1e-4)


def test_edges_are_symmetric_and_shared_out():
    graph = build_graph(Evidence.of([["a", "b"], ["a", "c"]], {"a": ["D"]}), affixes=0)
    matrix = graph.dense(graph.height)
    assert (matrix == matrix.T).all()
    # Two tokens are "a", two open a sentence, and one stands before "b".
    assert list(graph.row(0).values()) == [0.5, 0.5, 1.0]


def guess(word, rng, affixes=5, **evidence):
    evidence = Evidence.of(**evidence)
    lexicon = LabelPropagation(affixes=affixes)(evidence, rng).lexicon
    return evidence.tags[lexicon.rows([word]).best()[0]]


@pytest.mark.parametrize(("word", "tag"), [("talked", "V"), ("station", "N")])
def test_tags_follow_affixes(word, tag, rng):
    raw = [["walked"], ["nation"], ["talked"], ["station"]]
    assert guess(word, rng, raw=raw, dictionary={"walked": ["V"], "nation": ["N"]}) == tag


@pytest.mark.parametrize(("like", "tag"), [("a", "N"), ("b", "V")])
def test_tags_follow_outside_features(like, tag, rng):
    data = {"raw": [["a"], ["b"], ["c"]], "dictionary": {"a": ["N"], "b": ["V"]}}
    assert guess("c", rng, 0, **data, word_features={like: ["x"], "c": ["x"]}) == tag


def test_tags_follow_contexts_from_tagged_tokens(rng):
    tagged = [(["the", "cat", "ran"], ["D", "N", "V"])]
    assert guess("fox", rng, raw=[["the", "fox", "ran"]], dictionary={}, tagged=tagged) == "N"


@pytest.mark.parametrize("threshold", [0.1, 1.1])
def test_every_token_has_a_distribution_within_its_entry(threshold, rng):
    raw = [["a", "b", "c"], ["a", "d", "c"], ["e"]]
    evidence = Evidence.of(raw, {"b": ["N"], "d": ["V"], "unused": ["N", "V"]})
    expansion = LabelPropagation(threshold=threshold)(evidence, rng)
    tokens = expansion.tokens.dense(2)
    np.testing.assert_allclose(tokens.sum(axis=1), 1, rtol=1e-6)
    assert tokens[[1, 4]].tolist() == [[1, 0], [0, 1]]
    assert dict(expansion.lexicon.items())["unused"] == {"N": 0.5, "V": 0.5}


def test_a_bad_setting_is_refused():
    with pytest.raises(WeakCCGError, match="beta"):
        Adsorption(beta=1.0)
