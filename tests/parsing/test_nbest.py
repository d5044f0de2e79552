"""The ranked trees against a list of every derivation."""

import pytest

from spacy_weakccg.parsing.nbest import as_steps, best_k


@pytest.mark.parametrize("k", [1, 4, 300])
def test_the_best_trees_are_the_heaviest_in_order(sentence, drawn, k):
    exact, forest = sentence.exact(), sentence.forest()
    total = sum(exact.values())
    expected = sorted((weight / total for weight in exact.values()), reverse=True)[:k]
    trees, probabilities = best_k(forest, sentence.item_weights, k)
    assert probabilities[:, 0] == pytest.approx(expected + [0] * (k - len(expected)), rel=1e-5)
    found = [drawn(forest, tree)[0] for tree in trees[: len(expected)]]
    assert len(set(found)) == len(found)
    assert [exact[items] / total for items in found] == pytest.approx(expected, rel=1e-5)
    steps = as_steps(forest, trees[0], probabilities[0], sentence.grammar, sentence.candidates)
    assert steps.of(0).tolist() == sentence.steps(found[0])


def test_a_sentence_without_a_parse_has_no_trees(make_sentence):
    sentence = make_sentence("PP PP")
    trees, probabilities = best_k(sentence.forest(), sentence.item_weights, 2)
    assert (trees == -1).all()
    assert not probabilities.any()
