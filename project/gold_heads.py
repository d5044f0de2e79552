r"""Gold CCG heads and brackets, read off gold supertags where every derivation agrees on them.

The chart is its own, so that a mistake in the parser's rules cannot hide in the score. It knows
application, crossed composition of modifiers, `N -> NP` and reduced relatives. The functor is the
head unless it is a modifier, and `conj` acts as `(X\X)/X`.
"""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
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


#: Start, end and atom. Each span is there with the atom "", and with any that it has as a category.
Spans = frozenset[tuple[int, int, str]]
#: Each item, with the spans of several words that all its derivations have.
Cell = dict[Item, Spans]


def gold_heads(words: Sequence[str], supertags: Sequence[str]) -> list[int | None] | None:
    """Each token's head, or None if the supertags give no derivation or several sets of heads.

    A root is its own head. Punctuation, which is not scored, has None.
    """
    categories = [parse_category(supertag) for supertag in supertags]
    scored = [not is_punctuation(c) and not _is_marks(word) for word, c in zip(words, categories)]
    readings = set()
    for item in _parse(categories):
        heads = dict(item.arcs)
        readings.add(tuple(heads.get(i, i) if scored[i] else None for i in range(len(words))))
    return list(readings.pop()) if len(readings) == 1 else None


def gold_brackets(supertags: Sequence[str], atom: str = "") -> list[tuple[int, int]]:
    """The spans of several words that every derivation has, short of the whole sentence.

    With an `atom`, such as "NP", only those that have it as their category in every derivation.
    """
    derivations = _parse([parse_category(supertag) for supertag in supertags]).values()
    shared = frozenset.intersection(*derivations) if derivations else frozenset()
    whole = max((end - start for start, end, _ in shared), default=0)
    return sorted(
        (start, end) for start, end, name in shared if name == atom and end - start < whole
    )


def _is_marks(word: str) -> bool:
    return all(unicodedata.category(character).startswith("P") for character in word)


def _parse(categories: Sequence[Category]) -> Cell:
    """The items that span the sentence. Derivations with the same arcs are one item."""
    # A punctuation atom joins either neighbour and changes nothing, so the chart can do without.
    leaves = [Item(c, i) for i, c in enumerate(categories) if not is_punctuation(c)]
    chart = {(i, i + 1): _cell([(leaf, frozenset())], None) for i, leaf in enumerate(leaves)}
    for width in range(2, len(leaves) + 1):
        for start in range(len(leaves) - width + 1):
            end = start + width
            span = leaves[start].head, leaves[end - 1].head + 1
            derivations = (
                (item, chart[start, middle][left] | chart[middle, end][right])
                for middle in range(start + 1, end)
                for left, right in product(chart[start, middle], chart[middle, end])
                for item in _combine(left, right)
            )
            chart[start, end] = _cell(derivations, span)
    whole = chart.get((0, len(leaves)), {})
    # A spanning functor still lacks an argument, so it counts only if nothing complete is found.
    return {item: whole[item] for item in whole if isinstance(item.category, Atom)} or whole


def _cell(derivations: Iterable[tuple[Item, Spans]], span: tuple[int, int] | None) -> Cell:
    """The items, and what type changes make of them. A single word has no `span`."""
    cell: Cell = {}
    for item, inner in derivations:
        for category in (item.category, *_changes(item.category)):
            changed = item._replace(category=category)
            names = ["", category.name] if isinstance(category, Atom) else [""]
            spans = inner | {(*span, name) for name in names} if span else inner
            cell[changed] = cell.get(changed, spans) & spans
    return cell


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
