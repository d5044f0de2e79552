"""Words in any script: how wide they are, which way they run, and how to print them safely."""

import html
import re
import unicodedata
from collections.abc import Iterable

# Terminals obey these, XML forbids them, or they would reorder the rest of the line.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
# Hangul vowels and finals, which join the letter before them.
_JAMO = range(0x1160, 0x1200)
_LEFT_TO_RIGHT_MARK, _RIGHT_TO_LEFT_ISOLATE, _END_ISOLATE = "\u200e", "\u2067", "\u2069"


def visible(text: str) -> str:
    """The text with each control character spelt as Python spells it."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def printed(text: str) -> str:
    """Visible text that, if it runs right to left, does not change places with its neighbours."""
    text = visible(text)
    if not is_right_to_left([text]):
        return text
    return f"{_LEFT_TO_RIGHT_MARK}{_RIGHT_TO_LEFT_ISOLATE}{text}{_END_ISOLATE}{_LEFT_TO_RIGHT_MARK}"


def escape(text: str) -> str:
    """Text as the content of an HTML or SVG element."""
    return html.escape(visible(text))


def width(text: str) -> int:
    """How many cells of a terminal visible text takes."""
    return len(text) if text.isascii() else sum(map(_cells, text))


def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf") or ord(character) in _JAMO:
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


def is_right_to_left(words: Iterable[str]) -> bool:
    """Most words decide, each by its first letter, since a language such as `xx` cannot."""
    return sum(map(_direction, words)) < 0


def _direction(word: str) -> int:
    kinds = (kind for kind in map(unicodedata.bidirectional, word) if kind in ("L", "R", "AL"))
    return {"": 0, "L": 1}.get(next(kinds, ""), -1)


def encodable(text: str, encoding: str | None) -> str:
    """The text with a question mark for each character that a terminal's encoding lacks."""
    return text.encode(encoding or "utf-8", "replace").decode(encoding or "utf-8")
