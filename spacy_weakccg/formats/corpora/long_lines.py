"""Cutting a line that is too long to handle at once, as when a whole book has no line break."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

from ..text import Line

#: Text with no break in it is handed on in runs of about this many characters.
LONGEST = 100_000
#: Says where a sentence starts near the end of a text, if it can tell.
Cut = Callable[[str], int | None]

# Four small letters are seldom an abbreviation.
_LAST_STOP = re.compile(r".*(?:(?:[^\W\dA-Z_]{4}|\s)[.!?]\s+(?=\w)|[。！？।؟።]\s*(?=\w))", re.S)
_LAST_SPACE = re.compile(r".*[ \t]", re.S)


def after_stop(text: str) -> int | None:
    """The cut for when no tokenizer is at hand."""
    return found.end() if (found := _LAST_STOP.match(text, len(text) // 2)) else None


def cut_lines(parts: Iterable[Line], cut: Cut = after_stop) -> Iterator[Line]:
    """From `read_parts`, each line; but a long one in pieces, which share its number."""
    for _, run in groupby(parts, lambda part: part.number):
        line = next(run)
        for part in run:  # noqa: B031 (the rest of it)
            *pieces, rest = pieces_of(unicodedata.normalize("NFC", line.text + part.text), cut)
            yield from (line._replace(text=piece) for piece in pieces)
            line = line._replace(text=rest)
        yield line


def pieces_of(text: str, cut: Cut) -> Iterator[str]:
    """Cut between sentences if possible, or else between words."""
    start = 0
    while len(text) - start > LONGEST:
        run = text[start : start + LONGEST]
        space = _LAST_SPACE.match(run, LONGEST // 2)
        size = cut(run) or (space.end() if space else LONGEST)
        yield run[:size]
        start += size
    yield text[start:]
