import random

import pytest

from spacy_weakccg.grammar.category import Atom, Conjunct, Functor


@pytest.fixture
def categories():
    """Three hundred random categories, the same each time."""
    choice = random.Random(0).choice

    def phrase(depth):
        if depth and choice([True, True, False]):
            return Functor(phrase(depth - 1), choice("/\\"), phrase(depth - 1))
        return choice([Atom("N"), Atom("NP"), Atom("S"), Atom("S", "dcl"), Atom("S", "X")])

    phrases = [phrase(choice(range(5))) for _ in range(297)]
    return [*phrases[20:], *map(Conjunct, phrases[:20]), Atom("CONJ"), Atom(","), Atom("LRB")]
