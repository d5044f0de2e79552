"""What the annotated formats share: a layer has one value a token, and `_` leaves it open."""

from collections.abc import Iterable
from typing import TypeVar

from ..grammar.category import parse_category
from .text import Line

T = TypeVar("T")

OPEN = "_"


def known(value: str) -> str | None:
    return None if value in (OPEN, "") else value


def layer(values: Iterable[T | None]) -> list[T | None] | None:
    """The values, or None if every token is open."""
    listed = list(values)
    return listed if any(value is not None for value in listed) else None


def value_at(values: list[T | None] | None, index: int) -> T | None:
    return None if values is None else values[index]


def supertag(value: str | None, line: Line) -> str | None:
    """A category as the file spells it, once it is known to be well formed."""
    if value is not None:
        line.check(value, parse_category)
    return value
