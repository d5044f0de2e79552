"""The Parallel Meaning Bank's columns: one token a line, with its category in the fifth."""

from collections.abc import Iterable, Iterator

from ..sentence import Sentence
from .layers import known, layer, supertag
from .text import Line, blocks

WORD, CATEGORY = 0, 4


def parse_pmb(lines: Iterable[Line]) -> Iterator[Sentence]:
    for block in blocks(lines):
        if rows := [line for line in block if not is_comment(line)]:
            words, supertags = zip(*map(_token, rows))
            yield Sentence(list(words), supertags=layer(supertags), source=rows[0].source)


def is_comment(line: Line) -> bool:
    """A word may start with `#` too, but it has further columns and holds no space."""
    first, *others = line.cells()
    return first.startswith("#") and (" " in first or not any(others))


def _token(line: Line) -> tuple[str, str | None]:
    cells = line.cells()
    if len(cells) <= CATEGORY or not cells[WORD] or not cells[CATEGORY]:
        raise line.error(
            "expected a word in column 1 and its category in column 5; separate columns with tabs"
        )
    return cells[WORD], supertag(known(cells[CATEGORY]), line)
