"""Rows of a corpus in columns, as a program exported them or a spreadsheet saved them again."""

import csv
import re

from ..text import Line

DELIMITERS = ("\t", ",", ";")

_QUOTED = re.compile(r'"((?:[^"]|"")*)"')


def split_cells(line: Line, delimiter: str) -> list[str]:
    """Without padding, and without the empty cells at the end."""
    if delimiter == " ":
        return line.tokens()
    if delimiter == "\t":
        cells = line.cells()
        # Between tabs, quotes are the text's own unless they are doubled or stand round every cell.
        is_quoted = len(cells) > 1 and all(_QUOTED.fullmatch(cell) for cell in cells if cell)
        cells = [_unquoted(cell) if is_quoted or '""' in cell[1:] else cell for cell in cells]
    else:
        try:
            row = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error:  # a line too long to be a row
            row = [line.text]
        cells = [cell.strip() for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _unquoted(cell: str) -> str:
    return match[1].replace('""', '"') if (match := _QUOTED.fullmatch(cell)) else cell
