"""The Parallel Meaning Bank's columns: one token a line, with its category in the fifth."""

from collections.abc import Iterable, Iterator

from ...annotation.sentence import Sentence
from ..text import Line, blocks
from .layers import known, layer, supertag

WORD, SEMANTIC_TAG, CATEGORY = 0, 3, 4


def parse_pmb(lines: Iterable[Line]) -> Iterator[Sentence]:
    for rows in _sentences(lines):
        words, supertags = zip(*map(_token, rows))
        yield Sentence(list(words), supertags=layer(supertags), source=rows[0].source)


def parse_semantic_tags(lines: Iterable[Line]) -> Iterator[list[tuple[str, str | None]]]:
    """Each sentence's words with the fourth column, which is no part of speech."""
    for rows in _sentences(lines):
        yield [(_token(line)[0], known(line.cells()[SEMANTIC_TAG])) for line in rows]


def is_comment(line: Line) -> bool:
    """A word may start with `#` too, but it has further columns and holds no space."""
    first, *others = line.cells()
    return first.startswith("#") and (" " in first or not any(others))


def _sentences(lines: Iterable[Line]) -> Iterator[list[Line]]:
    for block in blocks(lines):
        if rows := [line for line in block if not is_comment(line)]:
            yield rows


def _token(line: Line) -> tuple[str, str | None]:
    cells = line.cells()
    if len(cells) <= CATEGORY or not cells[WORD] or not cells[CATEGORY]:
        raise line.error(
            "expected a word in column 1 and its category in column 5; separate columns with tabs"
        )
    return cells[WORD], supertag(known(cells[CATEGORY]), line)
