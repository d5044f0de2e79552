r"""Gold CCG heads, read off gold supertags where every derivation agrees on them.

The chart is its own, so that a mistake in the parser's rules cannot hide in the score. It knows
application, crossed composition of modifiers, `N -> NP` and reduced relatives. The functor is the
head unless it is a modifier, and `conj` acts as `(X\X)/X`.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from spacy_weakccg.grammar.category import (
    BACKWARD,
    CONJ,
    FORWARD,
    NP,
    Atom,
    Category,
    Functor,
    N,
    bind,
    is_modifier,
    is_punctuation,
    parse_category,
    skeleton,
    unify,
)

REDUCED_RELATIVES = {Functor(Atom("S", form), BACKWARD, NP) for form in ("pss", "ng", "adj", "to")}
NOUN_MODIFIERS = (Functor(N, BACKWARD, N), Functor(NP, BACKWARD, NP))


class Item(NamedTuple):
    """A constituent, with the (dependent, head) arcs inside it."""

    category: Category
    head: int
    arcs: frozenset[tuple[int, int]] = frozenset()


def gold_heads(words: Sequence[str], supertags: Sequence[str]) -> list[int | None] | None:
    """Each token's head, or None if the supertags give no derivation or several sets of heads.

    A root is its own head. Punctuation, which is not scored, has None.
    """
    categories = [parse_category(supertag) for supertag in supertags]
    scored = [not is_punctuation(c) and not _is_marks(word) for word, c in zip(words, categories)]
    # A punctuation atom joins either neighbour and changes nothing, so the chart can do without.
    leaves = [Item(c, i) for i, c in enumerate(categories) if not is_punctuation(c)]
    items = _parse(leaves)
    # A spanning functor still lacks an argument, so it counts only if nothing complete is found.
    complete = {item for item in items if isinstance(item.category, Atom)}
    readings = set()
    for item in complete or items:
        heads = dict(item.arcs)
        readings.add(tuple(heads.get(i, i) if scored[i] else None for i in range(len(words))))
    return list(readings.pop()) if len(readings) == 1 else None


def _is_marks(word: str) -> bool:
    return all(unicodedata.category(character).startswith("P") for character in word)


def _parse(leaves: list[Item]) -> set[Item]:
    """The items that span all the leaves. Derivations with the same arcs are one item."""
    chart = {(i, i + 1): _with_type_changes({leaf}) for i, leaf in enumerate(leaves)}
    for width in range(2, len(leaves) + 1):
        for start in range(len(leaves) - width + 1):
            end = start + width
            items = {
                item
                for middle in range(start + 1, end)
                for left, right in product(chart[start, middle], chart[middle, end])
                for item in _combine(left, right)
            }
            chart[start, end] = _with_type_changes(items)
    return chart.get((0, len(leaves)), set())


def _with_type_changes(items: set[Item]) -> set[Item]:
    return items | {
        item._replace(category=changed) for item in items for changed in _changes(item.category)
    }


def _changes(category: Category) -> Sequence[Category]:
    if skeleton(category) == N:
        return (NP,)
    return NOUN_MODIFIERS if category in REDUCED_RELATIVES else ()


def _combine(left: Item, right: Item) -> Iterator[Item]:
    if left.category == CONJ:
        yield _attach(Functor(right.category, BACKWARD, right.category), left, right)
    yield from _consume(left, FORWARD, right)
    yield from _consume(right, BACKWARD, left)


def _consume(functor: Item, slash: str, other: Item) -> Iterator[Item]:
    """What `functor` makes of its neighbour on the side that `slash` leans to."""
    seeker, found = functor.category, other.category
    if not isinstance(seeker, Functor) or seeker.slash != slash:
        return
    features = unify(seeker.argument, found)
    if is_modifier(seeker):
        crosses = (
            isinstance(found, Functor)
            and found.slash != slash
            and unify(seeker.argument, found.result)
        )
        if features or crosses:
            yield _attach(found, other, functor)
    elif features:
        yield _attach(bind(seeker.result, features[0]), functor, other)


def _attach(category: Category, head: Item, dependent: Item) -> Item:
    return Item(category, head.head, head.arcs | dependent.arcs | {(dependent.head, head.head)})
