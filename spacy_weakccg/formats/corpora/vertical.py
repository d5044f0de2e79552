"""Tagged text with a word a line, and a blank line between sentences."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from statistics import mode
from typing import NamedTuple

import regex

from ...annotation.sentence import Sentence
from ..text import Line
from .cells import DELIMITERS, split_cells
from .layers import known, layer

_STRUCTURE = re.compile(r"\s*</?[A-Za-z][\w.-]*(?: [^<>\t]*)?/?>\s*|```\w*")
_COMMENT = re.compile(r"# [^\t]*[\s=:][^\t]*")
_TERMINAL = regex.compile(r"\p{Sentence_Terminal}+")
_WORD_HEADINGS = {"word", "words", "token", "form", "wordform"}
_TAG_HEADINGS = {"tag", "tags", "pos", "upos", "xpos", "postag", "part of speech"}
_WIDEST = 4


class _Layout(NamedTuple):
    delimiter: str
    word: int
    tag: int
    width: int
    header: list[str] | None


def is_vertical(sample: list[Line], expected: bool) -> bool:
    """`expected` is whether the user gave the file as tagged."""
    return _layout(sample, expected) is not None


def parse_vertical(lines: Iterable[Line], notes: list[str] | None = None) -> Iterator[Sentence]:
    lines = iter(lines)
    head = list(islice(lines, 200))
    layout = _layout(head, True) or _Layout("\t", 0, 1, 2, None)
    if notes is not None:
        notes.append(f"words from column {layout.word + 1}, tags from column {layout.tag + 1}")
    filled = "".join("w" if _cells(line, layout.delimiter) else " " for line in head)
    has_breaks = len(filled.split()) > 1
    if not has_breaks:
        _refuse_word_list(head, layout)
    rows: list[tuple[Line, str, str | None]] = []
    is_first = True
    for line in chain(head, lines):
        cells = _cells(line, layout.delimiter)
        if cells and cells != layout.header:
            rows.append(_row(line, cells, layout, is_first))
            is_first = False
        if rows and (not cells or (not has_breaks and _TERMINAL.fullmatch(rows[-1][1]))):
            yield _sentence(rows)
            rows = []
    if rows:
        yield _sentence(rows)


def _cells(line: Line, delimiter: str) -> list[str]:
    is_break = _STRUCTURE.fullmatch(line.text) or _COMMENT.fullmatch(line.text.strip())
    return [] if is_break else split_cells(line._replace(text=line.text.strip(" ")), delimiter)


def _row(
    line: Line, cells: list[str], layout: _Layout, is_first: bool
) -> tuple[Line, str, str | None]:
    """A first row without a tag is likelier a title than a word that was left open."""
    word, tag = ([*cells, *[""] * _WIDEST][column] for column in (layout.word, layout.tag))
    if not word or len(cells) > layout.width or (not tag and (is_first or " " in word)):
        raise line.error(
            f"expected a word in column {layout.word + 1} and its tag in column {layout.tag + 1}; "
            "separate the columns as the other lines do"
        )
    return line, word, known(tag)


def _sentence(rows: list[tuple[Line, str, str | None]]) -> Sentence:
    tags = layer(tag for _, _, tag in rows)
    return Sentence([word for _, word, _ in rows], tags=tags, source=rows[0][0].source)


def _refuse_word_list(head: list[Line], layout: _Layout) -> None:
    rows = [cells for line in head if (cells := _cells(line, layout.delimiter))]
    marks = [i for i, cells in enumerate(rows) if any(map(_TERMINAL.fullmatch, cells[:2]))]
    words = {cell for cells in rows for cell in cells[layout.word : layout.word + 1]}
    # One sentence ends at its mark, and a longer text repeats its words.
    is_text = marks and (marks[-1] == len(rows) - 1 or 10 * len(words) < 9 * len(rows))
    if rows and not is_text:
        raise head[0].error(
            "this seems to be a word list, as nothing parts its sentences; pass it as a "
            "dictionary, or put a blank line between sentences"
        )


def _layout(sample: list[Line], expected: bool) -> _Layout | None:
    for delimiter in (*DELIMITERS, " "):
        rows = [cells for line in sample if (cells := _cells(line, delimiter))]
        full = [cells for cells in rows if 2 <= len(cells) <= _WIDEST]
        if len(full) < 2 or 3 * len(full) < 2 * len(rows):
            continue
        names = [cell.lower() for cell in full[0]]
        word, tag = (
            next((i for i, name in enumerate(names) if name in headings), None)
            for headings in (_WORD_HEADINGS, _TAG_HEADINGS)
        )
        if word is not None and tag is not None:
            return _Layout(delimiter, word, tag, len(full[0]), full[0])
        word = int(all(cells[0].isdecimal() for cells in full))
        tag = _tag_column(full, word, lenient=delimiter == "\t", expected=expected)
        width = mode(map(len, full))
        if delimiter == "\t" and width == 2 and _has_tags_first(full):
            word, tag = 1, 0
        if tag is not None:
            return _Layout(delimiter, word, tag, max(width, tag + 1), None)
    return None


def _has_tags_first(rows: list[list[str]]) -> bool:
    """Speakers' names repeat in capitals too, but they say more than a word."""
    tags, words = ([cells[i] for cells in rows] for i in (0, 1))
    repeats = len(set(tags)) < len(set(words)) and not any(" " in word for word in words)
    return repeats and _in_capitals(tags) and not _in_capitals(words)


def _in_capitals(values: list[str]) -> bool:
    named = [value for value in values if any(map(str.isalnum, value))]
    return 5 * sum(value.isupper() and " " not in value for value in named) > 4 * len(named)


def _tag_column(rows: list[list[str]], word: int, lenient: bool, expected: bool) -> int | None:
    """The first in capitals or, if tabs show that these are columns, the one that repeats most."""
    if 2 * sum(" " in cells[word] for cells in rows) > len(rows):
        return None
    columns = {i: [cells[i] for cells in rows if cells[i:]] for i in range(word + 1, _WIDEST)}
    columns = {i: values for i, values in columns.items() if 2 * len(values) > len(rows)}
    is_shouted = 2 * sum(cells[word].isupper() for cells in rows) > len(rows)
    for i, values in columns.items():
        # Without tabs, a few short lines of prose could pass for a table.
        is_plain = lenient or (not is_shouted and (expected or len(rows) > 3))
        if is_plain and _in_capitals(values):
            return i
    variety = {
        i: len(set(values))
        for i, values in columns.items()
        if 2 * sum(" " in value or not value[:1].isalpha() for value in values) < len(values)
    }
    best = min(variety, key=variety.__getitem__, default=None)
    return best if best and lenient and (expected or 2 * variety[best] <= len(rows)) else None
