import random
from itertools import product

import pytest

from spacy_weakccg.errors import CategoryError
from spacy_weakccg.grammar.category import (
    MAX_DEPTH,
    notation_of,
    parse_category,
    skeleton,
    spell,
    unify,
)


@pytest.mark.parametrize("notation", ["ccgbank", "pmb"])
def test_what_is_spelt_reads_back(categories, notation):
    spellings = [spell(category, notation) for category in categories]
    assert list(map(parse_category, spellings)) == categories
    assert notation_of(spellings) == notation


@pytest.mark.parametrize(
    ("text", "ccgbank", "pmb"),
    [
        (r"S[dcl]\NP/NP", r"(S[dcl]\NP)/NP", r"(s:dcl\np)/np"),
        (r"((s:b \ (np)))", r"S[b]\NP", r"s:b\np"),
        (r"S\NP[conj]", r"S\NP[conj]", r"s\np[conj]"),
        ("conj", "conj", "conj"),
        (";", ";", ";"),
    ],
)
def test_spelling(text, ccgbank, pmb):
    category = parse_category(text)
    assert (spell(category), spell(category, "pmb")) == (ccgbank, pmb)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "expected an atom"),
        ("S/", "at the end"),
        ("S//NP", "at character 3"),
        (r"(S\NP", r"expected '\)'"),
        ("NP)", r"unexpected '\)'"),
        ("S[dcl", r"unexpected '\['"),
        ("S" + "/N" * (MAX_DEPTH + 1), "limit"),
        ("(" * 5000, "limit"),
    ],
    ids=lambda value: value[:20],
)
def test_a_malformed_category_is_explained(text, cause):
    with pytest.raises(CategoryError, match=cause):
        parse_category(text)


def test_any_string_is_read_or_refused():
    choices, read = random.Random(0).choices, []
    for _ in range(3000):
        text = "".join(choices(["S", "np", "[b]", ":b", "[conj]", *"()/\\, "], k=4))
        try:
            read.append(parse_category(text))
        except CategoryError as error:
            assert text in str(error)
    assert read and [parse_category(spell(category)) for category in read] == read


@pytest.mark.parametrize(
    ("first", "second", "bound"),
    [
        ("S", "S[dcl]", ("X", "X")),
        ("S[b]", "S[dcl]", None),
        ("S/NP", r"S\NP", None),
        (r"S[X]\NP", r"S[dcl]\NP", ("dcl", "X")),
        ("S[X]/S[X]", "S[b]/S[b]", ("b", "X")),
        ("S[X]/S[X]", "S[b]/S[dcl]", None),
    ],
)
def test_unification(first, second, bound):
    assert unify(parse_category(first), parse_category(second)) == bound


def test_unification_is_symmetric(categories):
    for first, second in product(categories[:100], repeat=2):
        bound = unify(first, second)
        assert unify(second, first) == (bound and bound[::-1])


def test_a_category_unifies_with_itself_and_its_skeleton(categories):
    assert all(unify(c, c) and unify(c, skeleton(c)) for c in categories)
