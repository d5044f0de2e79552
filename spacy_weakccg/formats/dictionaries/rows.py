"""A text table's lines as rows of cells, whatever parts and quotes them."""

import csv
import re
from collections.abc import Iterator

from ...core.progress import logger
from ..text import Line, Row
from .headings import is_header, is_hint_header

#: How far down a header is looked for, below a title.
TITLE_ROWS = 5
_MOST_COLUMNS = 200
_QUOTED = re.compile(r'"((?:[^"]|"")+)"')
NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,' \u00a0\u202f]*(?:[eE][-+]?\d+)?%?")


def split_rows(lines: list[Line], delimiter: str | None = None) -> list[Row]:
    """The cells of each line that has any, between tabs, semicolons or commas."""
    delimiter = delimiter or _delimiter(lines)
    whole = _rejoined(lines, delimiter)
    return [Row(line, cells) for line in whole if any(cells := _cells(line, delimiter))]


def _rejoined(lines: list[Line], delimiter: str) -> Iterator[Line]:
    """A spreadsheet puts quotes round a cell with line breaks, which here become spaces."""
    inside = r'(?:[^"\t]|"")++'
    opens = re.compile(rf'(?:(?:"{inside}"|[^"{delimiter}]*){delimiter})*"{inside}')
    carries_on, closes = re.compile(inside), re.compile(rf'{inside}"(?:{delimiter}|$)')
    start = 0
    while start < len(lines):
        end = start + 1
        if '"' in lines[start].text and opens.fullmatch(lines[start].text):
            rest = range(end, len(lines))
            last = next((i for i in rest if not carries_on.fullmatch(lines[i].text)), start)
            end = last + 1 if closes.match(lines[last].text) else end
        if end == start + 1:
            yield lines[start]
        else:
            _warn_of_swallowed_rows(lines[start:end], delimiter)
            yield lines[start]._replace(text=" ".join(line.text for line in lines[start:end]))
        start = end


def _warn_of_swallowed_rows(lines: list[Line], delimiter: str) -> None:
    """Two stray quotes make one cell of all that stands between them."""
    before = lines[0].text.rpartition('"')[0].count(delimiter)
    if any(line.text.count(delimiter) >= max(before, 1) for line in lines[1:]):
        logger.warning(
            f"{lines[0].source}: a quote opens here and closes on line {lines[-1].number}, so all "
            "between is read as one cell; if those lines are rows, remove the quotes"
        )


def without_margin(rows: list[Row]) -> list[Row]:
    """A table need not start in the first column."""
    if any(row.cells[0] for row in rows):
        return rows
    margin = min((next(i for i, c in enumerate(row.cells) if c) for row in rows), default=0)
    return [Row(line, cells[margin:]) for line, cells in rows]


def _delimiter(lines: list[Line]) -> str:
    """What parts a header; else a tab if any line has one; else a mark that most lines have."""
    for line in lines[: TITLE_ROWS + 1]:
        for mark in "\t;,":
            cells = line.text.split(mark)[:_MOST_COLUMNS]
            if is_header(cells) or is_hint_header(cells):
                return mark
    if any("\t" in line.text.strip() for line in lines):
        return "\t"
    uses = {mark: sum(mark in line.text for line in lines) for mark in ";,"}
    mark = max(uses, key=uses.__getitem__)
    return mark if 2 * uses[mark] > len(lines) else "\t"


def _cells(line: Line, delimiter: str) -> list[str]:
    if '"' not in line.text:
        return [cell.strip() for cell in line.text.split(delimiter)]
    if delimiter == "\t":
        # Not the csv module, to which the word `"` opens a quotation.
        cells = line.cells()
        is_quoting = any(map(_QUOTED.fullmatch, cells))  # or else `""` is a word too
        return ["" if is_quoting and cell == '""' else _unquote(cell) for cell in cells]
    try:
        reader = csv.reader(
            [line.text.strip()], delimiter=delimiter, skipinitialspace=True, strict=True
        )
        return [cell.strip() for cell in next(reader)]
    except csv.Error as error:
        cause = f'the row is not CSV ({error}); write the word " as """", or separate with tabs'
        raise line.error(cause) from error


def _unquote(cell: str) -> str:
    match = _QUOTED.fullmatch(cell)
    return match[1].replace('""', '"') if match else cell
