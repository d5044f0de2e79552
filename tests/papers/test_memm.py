from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest
import spacy

from spacy_weakccg.core.table import Table
from spacy_weakccg.core.text import Text
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.open_classes import OpenClasses
from spacy_weakccg.papers.garrette.beam import Histories, beam_marginals
from spacy_weakccg.papers.garrette.linear import get_weights, sparse_linear
from spacy_weakccg.papers.garrette.memm import MEMM
from spacy_weakccg.tagging.tagger import Stages
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.workflow.train import train_pipeline

CONFIGS = sorted((Path(__file__).parents[2] / "configs/papers").glob("tagger-*.cfg"))
TAGS = 4


@pytest.fixture
def problem(rng):
    allowed = rng.random((9, TAGS)) < 0.6
    allowed[np.arange(9), rng.integers(TAGS, size=9)] = True
    pairs = np.flatnonzero(rng.random((TAGS + 1) ** 2) < 0.7)
    scores, previous, previous_two = (
        rng.normal(size=(height, TAGS)).astype("f") for height in (9, TAGS + 1, len(pairs))
    )
    histories = Histories(previous, pairs, previous_two)
    return Table.from_dense(allowed), scores, np.array([0, 5, 6, 9]), histories


def test_a_wide_beam_equals_enumeration(problem):
    candidates, scores, starts, histories = problem
    of_pair = dict(zip(histories.pairs, histories.previous_two))
    expected = np.zeros_like(scores)
    for begin, end in pairwise(starts):
        for path in product(*map(candidates.row, range(begin, end))):
            probability, second_last, last = 1.0, TAGS, TAGS
            for own, tag in zip(scores[begin:], path):
                pair = of_pair.get(second_last * (TAGS + 1) + last, 0)
                odds = np.exp(own + histories.previous[last] + pair)
                probability, second_last, last = probability * odds[tag] / odds.sum(), last, tag
            expected[np.arange(begin, end), path] += probability
    found = candidates.reweighted(beam_marginals(*problem, TAGS**2)).dense(TAGS)
    np.testing.assert_allclose(found, expected / expected.sum(axis=1, keepdims=True), rtol=1e-4)


@pytest.mark.parametrize("width", [1, 2])
def test_a_narrow_beam_leaves_every_candidate_a_share(problem, width):
    weights = beam_marginals(*problem, width)
    assert (weights > 0).all()
    np.testing.assert_allclose(np.bincount(problem[0].rows, weights), 1, rtol=1e-5)


def test_the_linear_layer_equals_a_dense_one(rng):
    inputs = rng.random((6, 5)) * (rng.random((6, 5)) < 0.5)
    features, model = Table.from_dense(inputs), sparse_linear()
    model.set_dim("nI", 5)
    model.set_dim("nO", 3)
    model.initialize(features, Table.from_tags(np.arange(6) % 3))
    weights = get_weights(model)
    weights.weights[:] = rng.normal(size=len(weights.tags))
    scores, backprop = model.begin_update(features)
    np.testing.assert_allclose(scores, inputs @ weights.dense(3), atol=1e-5)
    backprop(scores)
    expected = (inputs.T @ scores)[weights.rows, weights.tags]
    np.testing.assert_allclose(model.get_grad("W"), expected, atol=1e-5)


@pytest.mark.parametrize(("weight", "tag"), [(1.0, "N"), (50.0, "V")])
def test_tagged_sentences_count_by_their_weight(weight, tag, rng):
    evidence = Evidence.of([["run"]] * 5, {"run": ["N", "V"]}, [(["run"], ["V"])])
    beliefs = Table.from_tags(np.array([0] * 5 + [1]))
    tagger = MEMM(tagged_weight=weight)(evidence, OpenClasses()(evidence, rng), beliefs, rng)
    assert evidence.tags[tagger.probabilities(Text.of([["run"]])).best()[0]] == tag


def test_with_nothing_to_learn_from_it_says_so(rng):
    stages = Stages(OpenClasses(), None, None, MEMM(raw_weight=0))
    with pytest.raises(WeakCCGError, match="tagged sentences"):
        stages.fit(Evidence.of([["a"]], {"a": ["D"]}), rng)


def test_the_supertagger_takes_the_published_stages(toy):
    nlp = toy(
        "weak_supertagger",
        expansion={"@weakccg_expanders": "LabelPropagation.v1"},
        minimiser={"@weakccg_stages": "MinGreedy.v1"},
        last_stage={"@weakccg_stages": "MEMM.v1"},
    )
    assert [token._.supertag for token in nlp("the fox sleeps")] == ["np/n", "n", r"s:dcl\np"]


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_a_published_config_trains_saves_and_loads(config, tmp_path):
    files = {
        "raw": "the dog sleeps\na fox sings\nthe cat sings\n",
        "pos_dict": "the\tD\na\tD\ndog\tN\nsings\tV\n",
        "tagged": "the|D cat|N sleeps|V\na|D dog|N sings|V\n",
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    inputs = Inputs(tokenized=True, **{name: tmp_path / name for name in files})
    nlp = train_pipeline(inputs, config=config)
    nlp.to_disk(tmp_path / "model")
    loaded = spacy.load(tmp_path / "model")
    assert [token.tag_ for token in loaded("the yak sings")] == ["D", "N", "V"]
    assert not loaded("")
    text = Text.of([["yak", "a", "cat"], ["fox"]])
    before, after = (n.get_pipe("weak_tagger").trained.probabilities(text) for n in (nlp, loaded))
    np.testing.assert_array_equal(before.weights, after.weights)
