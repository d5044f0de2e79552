"""Tables for a spreadsheet to open, in which text stays text."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain

from ..errors import FilePath
from .dictionaries.xlsx import write_workbook
from .text import suffix_of, write_lines

# Text that already has apostrophes before such a sign gets one more, so that it reads back.
_FORMULA = re.compile(r"'*[=+\-@]")


def write_sheet(path: FilePath, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write xlsx or CSV if the name says so, and otherwise TSV. None is an empty cell.

    In CSV and TSV, an apostrophe goes before text that a spreadsheet would take for a formula, and
    a tab or a line end within a cell becomes a space.
    """
    if suffix_of(path) == ".xlsx":
        write_workbook(path, header, rows)
        return
    # Without a byte-order mark, Excel opens CSV in the local code page.
    mark, delimiter = ("\ufeff", ",") if suffix_of(path) == ".csv" else ("", "\t")
    lines = (format_row(row, delimiter, header) for row in rows)
    write_lines(path, chain([mark + format_row(header, delimiter)], lines))


def format_row(row: Sequence[object], delimiter: str, header: Sequence[str] = ()) -> str:
    """A line of CSV or TSV, to stand under `header`."""
    return delimiter.join(_cell(value, delimiter, header) for value in row)


def unguarded(cell: str) -> str:
    """A cell without the apostrophe that kept it from being a formula."""
    return cell.removeprefix("'") if _FORMULA.match(cell) else cell


def _cell(value: object, delimiter: str, header: Sequence[str]) -> str:
    """Quotes what would be read otherwise: as quoted, split, padded or a repeated header."""
    if isinstance(value, int | float):
        return str(value).removesuffix(".0")
    text = re.sub(r"[\t\r\n]", " ", "" if value is None else str(value))
    text = f"'{text}" if _FORMULA.match(text) else text
    is_plain = not {'"', delimiter} & set(text) and text == text.strip() and text not in header
    return text if is_plain else '"' + text.replace('"', '""') + '"'
