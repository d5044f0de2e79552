import numpy as np

from spacy_weakccg.morphology.edits import edit_between
from spacy_weakccg.morphology.ranking import choice_errors


def test_errors_are_the_gradient_of_the_loss(rng):
    scores, offsets = rng.normal(size=7), np.array([0, 3, 7])
    is_right = np.array([0, 1, 0, 1, 0, 0, 1], bool)

    def loss(scores):
        odds = np.exp(scores)
        parts = slice(0, 3), slice(3, 7)
        return -sum(np.log(odds[part] @ is_right[part] / odds[part].sum()) for part in parts)

    slopes = [(loss(scores + step) - loss(scores - step)) / 2e-5 for step in 1e-5 * np.eye(7)]
    assert np.allclose(choice_errors(scores, offsets, is_right), slopes, atol=1e-6)


def test_an_edit_leads_to_its_lemma(rng):
    for _ in range(300):
        form, lemma = ("".join(rng.choice(list("abc"), rng.integers(1, 8))) for _ in range(2))
        (lost, gained), (end_lost, end_gained) = edit_between(form, lemma)
        assert gained + form[len(lost) : len(form) - len(end_lost)] + end_gained == lemma
