"""The universal network's features, and its loss against finite differences."""

from itertools import pairwise

import numpy as np
import pytest

from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.text import Text
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.neural.encoder import Batch
from spacy_weakccg.neural.layers import softmax
from spacy_weakccg.neural.network import part
from spacy_weakccg.universal import network
from spacy_weakccg.universal.eisner import best_trees
from spacy_weakccg.universal.entries import COLUMNS, MORPHOLOGY
from spacy_weakccg.universal.labels import LabelSet
from spacy_weakccg.universal.learning import accumulate, targets_of
from spacy_weakccg.universal.penalties import known_arcs
from spacy_weakccg.universal.profile import FEATURES, Profile

STARTS = np.array([0, 3, 4, 9])


def test_the_gradient_is_that_of_the_loss(rng):
    model = network.universal_network(rng, 8, 2, 12)
    labels = LabelSet.of(given := ["nmod:poss", "nmod", "obj", None, "det"] + ["case"] * 4)
    network.widen(model, 4, np.zeros(len(labels.subtypes)))
    part(model, "encoder.inputs.lexical").set_param(
        "E", rng.normal(size=(4, 32)).astype(np.float32)
    )
    tags = rng.integers(0, len(UPOS), 9).astype(np.int32)
    text = Text(["w"], np.zeros(9, np.int32), STARTS, Text(UPOS, tags, STARTS))
    heads = np.array([1, 2, 2, 3, -1, 4, -1, 8, -1])
    penalties = known_arcs(text, Constraints(heads=heads), np.zeros(0))
    targets = targets_of(text, heads, penalties, labels.outputs(given))
    features = rng.normal(size=(9, FEATURES)).astype(np.float32)
    blocks = {"profile": features, "lexical": rng.integers(-1, 4, (9, 2))}
    inputs = Batch(blocks | {"entry": rng.random((9, COLUMNS), np.float32)}, STARTS)
    marked = rng.integers(-1, 2, (9, len(MORPHOLOGY)), np.int8)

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
        arcs = part(model, "arcs").predict((vectors, STARTS))
        total = log_total(arcs) - log_total(arcs + penalties)
        total -= (
            0.5 * np.log(softmax(part(model, "tags").predict(vectors))[np.arange(9), tags]).sum()
        )
        odds = part(model, "features").predict(vectors).astype(float)
        total += 0.1 * (np.logaddexp(0, odds) - marked * odds)[marked >= 0].sum()
        roles = part(model, "roles").predict(vectors)
        scores = part(model, "labels").predict((roles, np.arange(9) + targets.reaches))
        for token, column in zip(*np.nonzero(targets.labels >= 0)):
            wanted = targets.labels[token, column]
            rivals = scores[token, labels.rivals == labels.rivals[wanted]]
            total += np.logaddexp.reduce(rivals) - scores[token, wanted]
        return total / 9

    accumulate(model, inputs, targets, labels.rivals, marked)
    for layer in model.walk():
        for name in layer.param_names:
            values, gradient = layer.get_param(name), layer.get_grad(name)
            size, ends = np.linalg.norm(gradient), []
            for sign in (1, -1):
                layer.set_param(name, values + np.float32(sign * 0.002) * gradient / size)
                ends.append(loss())
            layer.set_param(name, values)
            assert (ends[0] - ends[1]) / 0.004 == pytest.approx(size, rel=0.05), (layer.name, name)


@pytest.mark.parametrize("size", [0.001, 1])
def test_the_heads_are_clipped_as_one(rng, size):
    model = network.universal_network(rng, 8, 1, 12)
    heads = [part(model, path) for path in ("tags", "roles", "arcs.ends")]
    for head in heads:
        for name in "Wb":
            head.inc_grad(name, np.full_like(head.get_param(name), size))
    network.clip_heads(model)
    found = np.concatenate([head.get_grad("W") for head in heads])
    np.testing.assert_allclose(found, min(size, found.size**-0.5), rtol=1e-5)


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
