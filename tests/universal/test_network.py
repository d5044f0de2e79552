"""The universal network's layers and loss, against plain numpy and finite differences."""

from itertools import pairwise

import numpy as np
import pytest

from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.dense import softmax
from spacy_weakccg.core.text import Text
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.universal import biaffine, lstm, network
from spacy_weakccg.universal.eisner import best_trees
from spacy_weakccg.universal.frozen import FrozenNetwork
from spacy_weakccg.universal.labels import RELATIONS, LabelSet
from spacy_weakccg.universal.learning import accumulate, targets_of
from spacy_weakccg.universal.penalties import known_arcs
from spacy_weakccg.universal.profile import FEATURES, Profile

STARTS = np.array([0, 3, 4, 9])


def plain_lstm(values, weights, recurrent, bias):
    output = cell = np.zeros(len(recurrent))
    for value in values:
        admit, keep, show, new = np.split(value @ weights + output @ recurrent + bias, 4)
        admit, keep, show = (1 / (1 + np.exp(-gate)) for gate in (admit, keep, show))
        cell = keep * cell + admit * np.tanh(new)
        yield (output := show * np.tanh(cell))


def test_the_lstm_equals_the_textbook(rng):
    lstm.initialise(layer := lstm.bilstm(6), rng)
    values = rng.normal(size=(9, 6)).astype(np.float32)
    found = layer.predict((values, lstm.Steps.of(STARTS)))
    weights, biases = (np.split(layer.get_param(name), 2, axis=-1) for name in "Wb")
    for start, end in pairwise(STARTS):
        for d, step in enumerate((1, -1)):
            own = values[start:end][::step], weights[d], layer.get_param("U")[d], biases[d]
            expected = np.array(list(plain_lstm(*own)))[::step]
            np.testing.assert_allclose(found[start:end, 3 * d : 3 * d + 3], expected, atol=1e-3)


def test_the_frozen_network_predicts_as_the_trained_one(rng):
    network.randomise(model := network.universal_network(32, 2, 40), len(RELATIONS), rng)
    model.layers[1].set_param("E", rng.normal(size=(4, 32)).astype(np.float32))
    features, lexical = rng.normal(size=(9, FEATURES)).astype("f4"), rng.integers(-1, 4, (9, 2))
    features[:, -5:] = features[0, -5:]
    vectors = model.predict(network.Inputs(features, STARTS, lexical))
    frozen, ((order, _), offsets) = FrozenNetwork.of(model, features[0, -5:]), lstm.Steps.of(STARTS)
    found = frozen.encode(features[order, :-5], lexical[order], np.array(offsets))
    size, heads = network.TAGS.start, rng.integers(0, 9, 9)
    np.testing.assert_allclose(found[:, :size], vectors[order, :size], atol=0.005)
    roles = np.stack([vectors[:, network.AS_DEPENDENT], vectors[:, network.AS_HEAD]])
    expected = model.get_ref("labeller").predict((vectors, heads))
    np.testing.assert_allclose(frozen.label_scores(roles, heads), expected, atol=0.005)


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


def test_the_gradient_is_that_of_the_loss(rng):
    network.randomise(model := network.universal_network(8, 2, 12), len(RELATIONS), rng)
    labels = LabelSet.of(given := ["nmod:poss", "nmod", "obj", None, "det"] + ["case"] * 4)
    network.widen(model, 4, np.zeros(len(labels.subtypes)))
    model.layers[1].set_param("E", rng.normal(size=(4, 32)).astype(np.float32))
    tags = rng.integers(0, len(UPOS), 9).astype(np.int32)
    text = Text(["w"], np.zeros(9, np.int32), STARTS, Text(UPOS, tags, STARTS))
    heads = np.array([1, 2, 2, 3, -1, 4, -1, 8, -1])
    penalties = known_arcs(text, Constraints(heads=heads), np.zeros(0))
    targets = targets_of(text, heads, penalties, labels.outputs(given))
    features = rng.normal(size=(9, FEATURES)).astype(np.float32)
    inputs = network.Inputs(features, STARTS, rng.integers(-1, 4, (9, 2)).astype(np.int32))

    def log_total(scores):
        found, probabilities = best_trees(scores, STARTS)
        total, first = -np.log(probabilities).sum(), 0
        for start, end in pairwise(STARTS):
            n, own = end - start, found[start:end] - start
            rows = np.where(own == np.arange(n), n, own)
            total += scores[first + rows * (n + 1) + np.arange(n)].sum(dtype=float)
            first += (n + 1) ** 2
        return total

    def loss():
        vectors = model.predict(inputs)
        arcs = biaffine.arc_scores(vectors, STARTS)
        total = log_total(arcs) - log_total(arcs + penalties)
        total -= 0.5 * np.log(softmax(vectors[:, network.TAGS])[np.arange(9), tags]).sum()
        scores = model.get_ref("labeller").predict((vectors, np.arange(9) + targets.reaches))
        for token, column in zip(*np.nonzero(targets.labels >= 0)):
            wanted = targets.labels[token, column]
            rivals = scores[token, labels.rivals == labels.rivals[wanted]]
            total += np.logaddexp.reduce(rivals) - scores[token, wanted]
        return total / 9

    accumulate(model, inputs, targets, labels.rivals)
    for layer in model.layers:
        for name in layer.param_names:
            values, gradient = layer.get_param(name), layer.get_grad(name)
            size, ends = np.linalg.norm(gradient), []
            for sign in (1, -1):
                layer.set_param(name, values + np.float32(sign * 0.002) * gradient / size)
                ends.append(loss())
            layer.set_param(name, values)
            assert (ends[0] - ends[1]) / 0.004 == pytest.approx(size, rel=0.05), (layer.name, name)


def tagged(sentences):
    pairs = [[token.split("/") for token in sentence.split()] for sentence in sentences]
    text = Text.of([word for word, _ in sentence] for sentence in pairs)
    tags = Text.of(([tag for _, tag in sentence] for sentence in pairs), UPOS)
    return Text(text.vocabulary, text.words, text.starts, tags)


def test_features_show_no_spelling_but_tell_a_postposition_from_a_preposition():
    lines = ["go/VERB to/ADP town/NOUN", "go/VERB year/NOUN ago/ADP"] * 20
    text = tagged(lines)
    features = Profile.of(text).features(text)
    ciphered = Text(
        [word.replace("o", "u") for word in text.vocabulary], *list(vars(text).values())[1:4]
    )
    assert np.array_equal(Profile.of(ciphered).features(ciphered), features)
    profile = Profile.of(text)
    rows = profile.words.rows(profile.words.numbers(["to", "ago"]), np.full(2, UPOS.index("ADP")))
    noun_before = profile.words.ratios[rows, 0]
    assert noun_before[0] < 0 < noun_before[1]
