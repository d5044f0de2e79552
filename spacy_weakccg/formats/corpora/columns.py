"""Tiers that are aligned by padding with spaces, as Toolbox's are."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import product

_TOKEN = re.compile(r"\S+")
_PADDING = re.compile(r"\S  +\S")
#: Toolbox counts bytes or characters, by its version. A person goes by what can be seen.
_MEASURES: tuple[Callable[[str], int], ...] = (
    len,
    lambda text: len(text.encode()),
    lambda text: len(unicodedata.normalize("NFD", text).encode()),
    lambda text: len(unicodedata.normalize("NFD", text)),
    lambda text: sum(not unicodedata.combining(character) for character in text),
)


def cells_under(upper: str, lower: str) -> list[str] | None:
    """What `lower` has under each token of `upper`, or None if they are not in columns.

    Both start with their markers. A cell may be empty, or hold several tokens.
    """
    if not (_PADDING.search(upper) or _PADDING.search(lower)):
        return None
    for measure, origin in product(_MEASURES, (_after_marker, lambda _: 0)):
        columns = [start for start, _ in _starts(upper, measure, origin(upper))]
        cells: list[list[str]] = [[] for _ in columns]
        for start, token in _starts(lower, measure, origin(lower)):
            place = bisect_right(columns, start) - 1
            if place < 0 or not (cells[place] or columns[place] == start):
                break
            cells[place].append(token)
        else:
            if 2 * sum(map(bool, cells)) > len(cells):
                return [" ".join(cell) for cell in cells]
    return None


def _after_marker(line: str) -> int:
    return len(line.split()[0]) + 1


def _starts(line: str, measure: Callable[[str], int], origin: int) -> Iterator[tuple[int, str]]:
    offset, end = 0, origin
    for token in list(_TOKEN.finditer(line))[1:]:
        offset, end = offset + measure(line[end : token.start()]), token.start()
        yield offset, token[0]
