from collections import defaultdict
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from spacy_weakccg.core.table import Table
from spacy_weakccg.core.text import Text
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.open_classes import OpenClasses
from spacy_weakccg.papers.ramanujam.cotraining import CoTraining
from spacy_weakccg.papers.ramanujam.layers import LatentLayer, SuppliedLayer, allowed_pairs
from spacy_weakccg.papers.ramanujam.learners import FactorialA, FactorialB, OpenTagCounts
from spacy_weakccg.tagging.hmm import Start

TAGS = {"x": [*"AB"], "y": ["A"]}
SECONDS = {"x": [*"PQ"], "y": [*"PQ"]}


def problem(raw, dictionary=TAGS, seconds=SECONDS, tagged=(), second_tags=()):
    evidence = Evidence.of([line.split() for line in raw], dictionary, tagged)
    evidence = evidence.with_second_layer(seconds, second_tags)
    return evidence, OpenClasses()(evidence, None).lexicon


def options(pairs):
    """The (second, tag) pairs of each token."""
    table, rows, _ = pairs.lattice
    return [[divmod(pair, pairs.second_count)[::-1] for pair in table.row(row)] for row in rows]


def exact_posterior(model, text, choices, prior, word_prior, polya):
    """The weight of every tagging, with two tags in each layer and 2 for the edge."""
    is_b = model is FactorialB

    def weight(states):
        steps, words = defaultdict(lambda: [0, 0, 0]), defaultdict(lambda: [0, 0])
        for start, end in pairwise(text.starts):
            for (t0, c0), (t, c) in pairwise([(2, 2), *states[start:end], (2, 2)]):
                steps[("second", t0, c0) if is_b else ("second", t0)][t] += 1
                steps[("tag", t0, c0, t) if is_b else ("tag", c0, t)][c] += 1
        for word, (t, c) in zip(text.words, states):
            words[(t, c) if is_b else (c,)][word] += 1
        stepped = [polya(counts, [prior] * 3) for counts in steps.values()]
        emitted = [polya(counts, [word_prior[by[-1]]] * 2) for by, counts in words.items()]
        return np.prod(stepped + emitted)

    return {states: weight(states) for states in product(*choices)}


@pytest.mark.parametrize("model", [FactorialA, FactorialB])
@pytest.mark.parametrize(
    ("layer", "tagged", "temperature"),
    [
        (SuppliedLayer(), False, 1.0),
        (SuppliedLayer(), True, 1.0),
        (SuppliedLayer(), True, 2.0),
        (LatentLayer(2), True, 1.0),
    ],
    ids=["dictionaries", "sentences", "heated", "latent"],
)
def test_the_chain_has_the_exact_posterior(model, layer, tagged, temperature, rng, distance, polya):
    if tagged:
        evidence, lexicon = problem(["x y"], tagged=[("xx", ["B", "A"])], second_tags=[["P", None]])
    else:
        evidence, lexicon = problem(["x x y", "y"])
    word_prior = np.array([0.5, 1.5])
    learner = model(layer, 0.4, lambda _: word_prior)
    pairs = allowed_pairs(evidence, lexicon, layer(evidence), 50)
    exact = exact_posterior(model, evidence.text, options(pairs), 0.4, word_prior, polya)
    chain = learner.chain(evidence, pairs, Start(), rng)
    states = list(zip(pairs.seconds.tolist(), pairs.tags.tolist()))
    draws = [tuple(states[entry] for entry in chain.sweep(temperature)) for _ in range(30_000)]
    assert distance(draws, {key: w ** (1 / temperature) for key, w in exact.items()}) < 0.03


def test_given_tags_and_dictionaries_limit_the_pairs():
    evidence, lexicon = problem(
        ["y z"], seconds={"x": [*"PQ"], "y": ["Q"]}, tagged=[("x", ["B"])], second_tags=[["P"]]
    )
    found = options(allowed_pairs(evidence, lexicon, evidence.second, 50))
    assert found == [[(1, 0)], [(0, 0), (1, 0), (0, 1), (1, 1)], [(0, 1)]]


def test_an_unlisted_word_keeps_the_pairs_that_listed_words_have():
    evidence, lexicon = problem(["x y z"], {"x": ["A"], "y": ["B"]}, {"x": ["Q"], "y": ["P"]})
    assert options(allowed_pairs(evidence, lexicon, evidence.second, 2))[2] == [(1, 0), (0, 1)]


def test_predicted_tags_serve_as_the_second_layer():
    evidence, _ = problem(["x y x"], seconds={})
    text = replace(evidence.text, pos=Text.of([["V", "", "N"]]))
    layer = SuppliedLayer()(replace(evidence, text=text))
    assert (layer.tags, layer.given.tolist()) == (["N", "V"], [1, -1, 0])


def test_without_a_second_layer_the_error_names_the_latent_one(rng):
    with pytest.raises(WeakCCGError, match="LatentLayer"):
        FactorialB()(*problem(["x y"], seconds={}), Start(), rng)


@pytest.mark.parametrize("settings", [{"samples": 0}, {"sweeps": 5}, {"last_temperature": 0.0}])
def test_impossible_settings(settings):
    with pytest.raises(WeakCCGError, match="factorial HMM needs"):
        FactorialA(**settings)


def test_open_tags_have_more_pseudo_counts():
    assert OpenTagCounts(10.0)(problem(["x y"])[0]).tolist() == [10, 5]


def test_a_large_tag_set_needs_no_large_table(rng):
    words = [f"w{i}" for i in range(1300)]
    seconds = {word: [str(i % 50)] for i, word in enumerate(words)}
    evidence, lexicon = problem([" ".join(words), "new"], {w: [w] for w in words}, seconds)
    pairs = allowed_pairs(evidence, lexicon, evidence.second, 50)
    chain = FactorialB().chain(evidence, pairs, Start(), rng)
    assert [evidence.tags[tag] for tag in pairs.tags[chain.sweep()][:-1]] == words
    assert chain.counts.nbytes < 1e6


@pytest.mark.parametrize("model", [FactorialA, FactorialB])
def test_tagged_sentences_settle_an_ambiguous_word(model, rng):
    tagged = [("yx", ["A", "B"])] * 20
    evidence, lexicon = problem(["y x"], TAGS, {}, tagged, [["P", "Q"]] * 20)
    hmm, beliefs = model(sweeps=30, samples=3)(evidence, lexicon, Start(), rng)
    assert (
        beliefs.best().tolist() == hmm.probabilities(evidence.text).best().tolist() == [0, 1] * 21
    )


def test_cotraining_tags_each_half_from_the_labels_of_the_other(rng):
    evidence, _ = problem(["x", "x"], tagged=[("x", ["A"])])
    taught = []

    class Certain:
        def probabilities(self, text):
            return Table.from_tags(np.array([1, 1, 1]))

    def learner(evidence, lexicon, start, rng):
        taught.append(evidence.given.tolist())
        return None, Table.from_tags(np.maximum(evidence.given, 0))

    teacher = CoTraining(lambda *_: Certain(), learner)
    first = Table.from_tags(np.array([1, 1, 0]))
    _, beliefs = teacher(evidence, OpenClasses()(evidence, rng), first, rng)
    assert taught == [[1, -1, 0], [-1, 1, 0]]
    assert beliefs.best().tolist() == [0, 0, 0]
