from itertools import product

import pytest

from spacy_weakccg.grammar.category import Functor, parse_category
from spacy_weakccg.grammar.priors import (
    CategoryGrammar,
    Complexity,
    UniformCategories,
    combinability,
)


def read(text):
    return [parse_category(word) for word in text.split()]


@pytest.mark.parametrize("marks", ["", ". ,"])
def test_the_category_grammar_sums_towards_one(marks):
    atoms, marks = read("S NP"), read(marks)
    grammar = CategoryGrammar(p_terminal=0.85, p_modifier=0.2, p_forward=0.3)
    prior = grammar(atoms + marks, [5, 9, 2, 1])
    phrases, totals = atoms, []
    for _ in range(3):
        phrases = atoms + [Functor(*parts) for parts in product(phrases, "/\\", phrases)]
        totals.append(sum(map(prior, phrases + marks)))
    assert totals[0] < totals[1] < totals[2] < 1
    assert totals[2] > 0.995


def test_the_category_grammar_prefers_simple_categories_modifiers_and_common_atoms():
    prior = CategoryGrammar()(read("S NP PP"), [10, 10, 1])
    weights = [prior(category) for category in read("S S/S S/NP S/PP (S/PP)/NP")]
    assert weights == sorted(set(weights), reverse=True)


@pytest.mark.parametrize(
    ("prior", "shares"), [(Complexity(), [0.75, 0.25]), (UniformCategories(), [0.5, 0.5])]
)
def test_priors_over_the_dictionary(prior, shares):
    categories = read("N NP/N")
    assert list(map(prior(categories, [1, 9]), categories)) == pytest.approx(shares)


@pytest.mark.parametrize(
    ("left", "right", "combines"),
    [
        ("np:nb", r"s\np", True),
        ("np:nb", r"s\np:conj", False),
        ("np", r"(s\np)/np", True),
        ("n", r"s\np", True),
        ("np/n", "np", False),
        (r"(s\np)/np", "np/n", True),
        ("np", "np", False),
        ("np/n", ",", True),
    ],
)
def test_combinability(left, right, combines):
    assert combinability(read(left), read(right))[0, 0] == combines


def test_nothing_may_seek_an_argument_beyond_the_sentence():
    categories = read(r"np np/n s\np (s\np)/np")
    table = combinability(categories, categories)
    assert table[-1, :-1].tolist() == [True, True, False, False]
    assert table[:-1, -1].tolist() == [True, False, True, False]
