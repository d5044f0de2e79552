"""The chart and its forest against a list of every derivation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from spacy_weakccg.core.compute import random_streams
from spacy_weakccg.parsing.chart import Beam
from spacy_weakccg.parsing.forest import Forest, expected_items, sample_trees


def tree_count(forest, sentence):
    return round(np.exp(expected_items(forest, np.ones_like(sentence.item_weights))[1]))


def repeated(forest, copies):
    offsets = (starts[-1] * np.arange(copies + 1) for starts in forest[:3])
    return Forest(*offsets, np.tile(forest.nodes, copies), np.tile(forest.edges, copies))


def test_inside_outside(sentence):
    exact, expected = sentence.exact(), np.zeros_like(sentence.item_weights)
    total = sum(exact.values())
    for items, weight in exact.items():
        np.add.at(expected, list(items), weight / total)
    counts, log_total = expected_items(sentence.forest(), sentence.item_weights)
    assert len(exact) > 1
    assert_allclose(counts, expected, rtol=1e-5)
    assert np.exp(log_total) == pytest.approx(total, rel=1e-5)


def test_trees_are_sampled_by_their_weight(sentence, rng, distance, drawn):
    forest = repeated(sentence.forest(), 20_000)
    trees = sample_trees(forest, sentence.item_weights, random_streams(rng, 20_000))
    assert distance(drawn(forest, trees), sentence.exact()) < 0.025


@pytest.mark.parametrize("text", ["S/A A/B B/C C/D D", r"D C\D B\C A\B S\A"])
def test_normal_form_leaves_one_of_the_equivalent_derivations(make_sentence, text):
    # Spare candidates let the grammar know every shape that composition can give.
    slash = "/" if "/" in text else "\\"
    shapes = "|".join(f"Z/({a}{slash}{b})" for a in "SAB" for b in "BCD")
    for normal_form, count in [(False, 14), (True, 1)]:
        sentence = make_sentence(f"{shapes}|{text}", normal_form=normal_form)
        assert tree_count(sentence.forest(), sentence) == count


@pytest.mark.parametrize(
    "text", [r"NP (S\NP)/NP NP", r"NP (NP\NP)/(S/NP) NP (S\NP)/NP"], ids=["needless", "needed"]
)
def test_normal_form_raises_only_where_it_must(make_sentence, text):
    sentence = make_sentence(text, normal_form=True)
    assert sentence.forest().parsed.all()
    assert tree_count(sentence.forest(), sentence) == 1


@pytest.mark.parametrize(("square", "cell"), [("spans", (1, 3)), ("arcs", (2, 1))])
def test_a_weight_of_zero_forbids_a_span_or_an_arc(make_sentence, square, cell):
    sentence = make_sentence(r"NP/NP NP/NP|NP NP|NP\NP", binary=[">", "<"])
    free = len(sentence.exact())
    setattr(sentence, square, np.ones((4, 4)))
    getattr(sentence, square)[cell] = 0
    assert 1 <= tree_count(sentence.forest(), sentence) == len(sentence.exact()) < free


@pytest.mark.parametrize(
    ("beam", "kept"), [(Beam(1, 0.0), 1), (Beam(2, 0.0), 2), (Beam(9, 0.05), 2), (Beam(9, 0.0), 3)]
)
def test_a_beam_keeps_the_best_constituents_of_a_span(make_sentence, beam, kept):
    sentence = make_sentence(r"A/N|B/N|C/N N S\A|S\B|S\C", binary=[">", "<"], unary=[])
    sentence.weights.productions[:] = 1
    sentence.candidates.weights[:3] = 0.01, 1, 0.1
    nodes = sentence.forest(beam).nodes
    found = nodes["category"][(nodes["start"] == 0) & (nodes["end"] == 2)]
    assert {str(sentence.grammar.categories[c]) for c in found} == set("BCA"[:kept])


def test_a_sentence_without_a_derivation_adds_nothing(make_sentence, rng):
    sentence = make_sentence("NP/N PP")
    forest, weights = sentence.forest(), sentence.item_weights
    assert not forest.parsed.any()
    assert not expected_items(forest, weights)[0].any()
    assert (sample_trees(forest, weights, random_streams(rng, 1)) == -1).all()
