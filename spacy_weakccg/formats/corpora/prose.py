"""Running text, which a tokeniser has yet to split."""

from collections.abc import Iterable, Iterator
from itertools import groupby, islice

from ..text import Line
from .long_lines import LONGEST
from .passage import Passage
from .prose_wraps import Joiner, Layout

#: The layout is judged from this many lines at a time, with as many before them.
_WINDOW = 32


def paragraphs(lines: Iterable[Line]) -> Iterator[str]:
    """Each line, with those that carry it on: lines that were wrapped in mid-sentence."""
    joiner = Joiner()
    for is_text, block in groupby(lines, lambda line: bool(line.text.strip())):
        if is_text:
            yield from _unwrapped(block, joiner)


def _unwrapped(block: Iterator[Line], joiner: Joiner) -> Iterator[str]:
    parts: list[str] = []
    size = first = last = 0
    earlier: list[str] = []
    while lines := list(islice(block, _WINDOW)):
        window = [line.text.strip() for line in lines]
        layout = Layout.of(earlier + window)
        joiner.read(window)
        for (_, number, _), text in zip(lines, window):
            is_piece = number == last  # of a line that was cut for its length
            if parts and size <= LONGEST and not is_piece and layout.carries_on(parts[-1], text):
                parts[-1] = joiner.leading_to(parts[-1], text)
            elif parts:
                yield Passage("".join(parts), line=first)
                parts, size = [], 0
            first, last = first if parts else number, number
            parts.append(text)
            size += len(text)
        earlier = window
    yield Passage("".join(parts), line=first)
