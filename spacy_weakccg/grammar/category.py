r"""CCG categories, read from and written in CCGbank's and the PMB's notation.

>>> verb = parse_category(r"(S[dcl]\NP)/NP")
>>> verb == parse_category(r"(s:dcl\np)/np")
True
>>> print(verb.result, spell(verb.result, "pmb"))
S[dcl]\NP s:dcl\np
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from ..errors import CategoryError

Notation: TypeAlias = Literal["ccgbank", "pmb"]

FORWARD, BACKWARD = "/", "\\"
#: The feature that stands for any other, and for the same one throughout a category.
VARIABLE = "X"
#: The deepest nesting of slashes that is read. CCGbank's deepest category has 7 levels.
MAX_DEPTH = 16


class Atom(NamedTuple):
    """A category that takes no argument. Its name is in upper case."""

    name: str
    feature: str = ""

    def __str__(self) -> str:
        return spell(self)


class Functor(NamedTuple):
    """A category that seeks `argument` on the side that `slash` leans to."""

    result: "Category"
    slash: str
    argument: "Category"

    def __str__(self) -> str:
        return spell(self)


class Conjunct(NamedTuple):
    """A conjunction with its right conjunct, `X[conj]`, still seeking the left one."""

    category: "Category"

    def __str__(self) -> str:
        return spell(self)


Category: TypeAlias = Atom | Functor | Conjunct

S, N, NP, PP, CONJ = Atom("S"), Atom("N"), Atom("NP"), Atom("PP"), Atom("CONJ")
_NAMED_PUNCTUATION = frozenset({"LRB", "RRB", "LQU", "RQU", "-LRB-", "-RRB-", "PUNCT"})
_ATOM = re.compile(
    r"(\w[\w-]*|-\w+-)(?:\[(?!conj\])([\w+=-]+)\]|:([\w+=-]+))?|([^\w\s/\\()\[\]|]+)"
)


@lru_cache(maxsize=1 << 14)
def parse_category(text: str) -> Category:
    """Read a category in either notation. Slashes group to the left; spare brackets are fine."""
    reader = _Reader(text)
    category, _ = reader.category()
    if reader.peek():
        raise reader.error(f"unexpected '{reader.peek()}'")
    return category


class _Reader:
    """Recursive descent. Each step returns a category and its depth."""

    def __init__(self, text: str) -> None:
        self.text, self.position, self.open_brackets = text, 0, 0

    def error(self, cause: str) -> CategoryError:
        shown = self.text if len(self.text) <= 80 else self.text[:77] + "..."
        where = f"at character {self.position + 1}" if self.peek() else "at the end"
        return CategoryError(f"'{shown}' is not a CCG category: {cause} {where}")

    def peek(self) -> str:
        while self.text[self.position : self.position + 1] == " ":
            self.position += 1
        return self.text[self.position : self.position + 1]

    def limit(self, depth: int) -> int:
        if depth > MAX_DEPTH:
            raise self.error(f"it passes the limit of {MAX_DEPTH} levels")
        return depth

    def category(self) -> tuple[Category, int]:
        category, depth = self.operand()
        while (slash := self.peek()) in (FORWARD, BACKWARD):
            self.position += 1
            argument, argument_depth = self.operand()
            category = Functor(category, slash, argument)
            depth = self.limit(max(depth, argument_depth) + 1)
        if self.text.startswith("[conj]", self.position):
            self.position += len("[conj]")
            return Conjunct(category), depth
        return category, depth

    def operand(self) -> tuple[Category, int]:
        if self.peek() == "(":
            self.position += 1
            self.open_brackets = self.limit(self.open_brackets + 1)
            inner = self.category()
            if self.peek() != ")":
                raise self.error("expected ')'")
            self.position += 1
            self.open_brackets -= 1
            return inner
        match = _ATOM.match(self.text, self.position)
        if not match:
            raise self.error("expected an atom such as NP")
        self.position = match.end()
        return Atom((match[1] or match[4]).upper(), match[2] or match[3] or ""), 0


def spell(category: Category, notation: Notation = "ccgbank") -> str:
    """Write a category with no more brackets than its treebank would."""
    if isinstance(category, Conjunct):
        return spell(category.category, notation) + "[conj]"
    if isinstance(category, Functor):
        result, argument = (
            spell(part, notation) if isinstance(part, Atom) else f"({spell(part, notation)})"
            for part in (category.result, category.argument)
        )
        return result + category.slash + argument
    name, feature = category
    if notation == "pmb":
        return name.lower() + (feature and f":{feature}")
    return ("conj" if category == CONJ else name) + (feature and f"[{feature}]")


def notation_of(spellings: Iterable[str]) -> Notation:
    """The notation that most of these categories are written in."""
    lower = [text.lstrip("( ")[:1].islower() for text in spellings if text.lower() != text.upper()]
    return "pmb" if 2 * sum(lower) > len(lower) else "ccgbank"


def is_punctuation(category: Category) -> bool:
    return isinstance(category, Atom) and (
        category.name in _NAMED_PUNCTUATION or not any(map(str.isalnum, category.name))
    )


def is_modifier(category: Category) -> bool:
    r"""Whether the category is X/X or X\X, features included."""
    return isinstance(category, Functor) and category.result == category.argument


def parts(category: Category) -> Iterator[Category]:
    """The category and all that it is built from."""
    yield category
    if isinstance(category, Functor):
        yield from parts(category.result)
        yield from parts(category.argument)
    elif isinstance(category, Conjunct):
        yield from parts(category.category)


def atoms(category: Category) -> list[Atom]:
    return [part for part in parts(category) if isinstance(part, Atom)]


def spine(category: Category) -> list[Category]:
    """The category, then what is left of it as it takes each argument."""
    stages = [category]
    while isinstance(category, Functor):
        category = category.result
        stages.append(category)
    return stages


@lru_cache(maxsize=1 << 16)
def skeleton(category: Category) -> Category:
    """The category without features. Only categories of one skeleton can unify."""
    if isinstance(category, Atom):
        return Atom(category.name)
    if isinstance(category, Conjunct):
        return Conjunct(skeleton(category.category))
    return Functor(skeleton(category.result), category.slash, skeleton(category.argument))


@lru_cache(maxsize=1 << 16)
def unify(first: Category, second: Category) -> tuple[str, str] | None:
    """What the variable of each category becomes if they match, or None if they do not.

    An atom without a feature matches the same atom with any (Garrette §3.2.3).
    """
    if skeleton(first) != skeleton(second):
        return None
    bound = [VARIABLE, VARIABLE]
    for pair in zip(atoms(first), atoms(second)):
        features = [
            bound[i] if atom.feature == VARIABLE else atom.feature for i, atom in enumerate(pair)
        ]
        if not all(features) or features[0] == features[1]:
            continue
        if VARIABLE not in features:
            return None
        side = features.index(VARIABLE)
        bound[side] = features[1 - side]
    return bound[0], bound[1]


def bind(category: Category, feature: str) -> Category:
    """The category with `feature` in place of its variable."""
    if feature == VARIABLE:
        return category
    if isinstance(category, Atom):
        return Atom(category.name, feature) if category.feature == VARIABLE else category
    if isinstance(category, Conjunct):
        return Conjunct(bind(category.category, feature))
    return Functor(bind(category.result, feature), category.slash, bind(category.argument, feature))
