"""What the annotated formats share: a layer has one value a token, and `_` leaves it open."""

import re
from collections.abc import Iterable
from typing import TypeVar

from ...grammar.category import parse_category
from ..text import Line

T = TypeVar("T")

OPEN = "_"

_REFERENCE = re.compile(r"&#([0-9]{1,5});")


def known(value: str) -> str | None:
    return None if value in (OPEN, "") else value


def layer(values: Iterable[T | None]) -> list[T | None] | None:
    """The values, or None if every token is open."""
    listed = list(values)
    return listed if listed.count(None) < len(listed) else None


def value_at(values: list[T | None] | None, index: int) -> T | None:
    return None if values is None else values[index]


def escape(text: str, reserved: re.Pattern[str]) -> str:
    """With each character that `reserved` matches as a numeric reference, such as `&#124;`."""
    return reserved.sub(lambda match: f"&#{ord(match[0])};", text)


def unescape(text: str, marks: str) -> str:
    """Undo `escape` for white space and these `marks`. Any other reference is the text's own."""

    def restored(reference: re.Match[str]) -> str:
        character = chr(int(reference[1]))
        return character if character in marks or character.isspace() else reference[0]

    return _REFERENCE.sub(restored, text)


def supertag(value: str | None, line: Line) -> str | None:
    """A category as the file spells it, once it is known to be well formed."""
    if value is not None:
        line.check(value, parse_category)
    return value
