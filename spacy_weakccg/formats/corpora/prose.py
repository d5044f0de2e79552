"""Running text, which a tokeniser has yet to split."""

from collections.abc import Iterable, Iterator
from itertools import groupby, islice

from ..text import Line
from .prose_wraps import Joiner, Layout

#: Text with no break in it is handed on in runs of about this many characters.
_LONGEST = 100_000
#: The layout is judged from this many lines at a time, with as many before them.
_WINDOW = 32


def paragraphs(lines: Iterable[Line]) -> Iterator[str]:
    """Each line, with those that carry it on: lines that were wrapped in mid-sentence."""
    joiner = Joiner()
    for is_text, block in groupby((line.text.strip() for line in lines), bool):
        if is_text:
            yield from _unwrapped(block, joiner)


def _unwrapped(block: Iterator[str], joiner: Joiner) -> Iterator[str]:
    parts: list[str] = []
    size = 0
    earlier: list[str] = []
    while window := list(islice(block, _WINDOW)):
        layout = Layout.of(earlier + window)
        joiner.read(window)
        for line in window:
            if parts and size <= _LONGEST and layout.carries_on(parts[-1], line):
                parts[-1] = joiner.leading_to(parts[-1], line)
            elif parts:
                yield "".join(parts)
                parts, size = [], 0
            parts.append(line)
            size += len(line)
        earlier = window
    yield "".join(parts)
