"""Tables for a spreadsheet to open, in which text stays text."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain

from ..errors import FilePath
from .dictionaries.xlsx import Changes, write_workbook
from .text import suffix_of, write_lines

# Text that already has apostrophes before such a sign gets one more, so that it reads back.
_FORMULA = re.compile(r"'*[=+\-@]")
_LINE_END = re.compile(r"\r\n?|\n")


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


def written_cells(text: str, delimiter: str, start: int = 0) -> list[str]:
    """The cells of the row at `start`, with their quotes, padding and inner line ends."""
    # In TSV a quotation cannot hold a tab, so the word " opens none.
    inside = r'(?:[^"\t]|"")++' if delimiter == "\t" else '(?:[^"]|"")*+'
    cell = re.compile(rf' *"{inside}" *(?![^{delimiter}\r\n])|[^{delimiter}\r\n]*')
    cells = []
    while match := cell.match(text, start):
        cells.append(match[0])
        if not text.startswith(delimiter, match.end()):
            break
        start = match.end() + 1
    return cells


def edited_text(
    text: str,
    delimiter: str,
    header: Sequence[str] | None,
    changes: Changes,
    added: Iterable[Sequence[object]],
) -> str:
    """CSV or TSV with some cells changed and rows added, and every other character as it was."""

    def written(value: object) -> str:
        # Only under a header does the reader take the apostrophe off again.
        return _cell(value, delimiter, header or (), guard=header is not None)

    end = next((end for end in ("\r\n", "\r") if end in text), "\n")
    starts = [int(text.startswith("\ufeff")), *(m.end() for m in _LINE_END.finditer(text))]
    for number in sorted(changes, reverse=True):
        start, new = starts[number - 1], changes[number]
        cells = written_cells(text, delimiter, start)
        rest = text[start + len(delimiter.join(cells)) :]
        if new is None:
            text = text[:start] + _LINE_END.sub("", rest, 1)
            continue
        cells += [""] * (max(new) + 1 - len(cells))
        for column, value in new.items():
            cells[column] = written(value)
        text = text[:start] + delimiter.join(cells) + rest
    lines = "".join(delimiter.join(map(written, row)) + end for row in added)
    is_open = lines and text.lstrip("\ufeff") and not text.endswith(("\n", "\r"))
    return text + end + lines if is_open else text + lines


def _cell(value: object, delimiter: str, header: Sequence[str], *, guard: bool = True) -> str:
    """Quotes what would be read otherwise: as quoted, split, padded or a repeated header."""
    if isinstance(value, int | float):
        return str(value).removesuffix(".0")
    text = re.sub(r"[\t\r\n]", " ", "" if value is None else str(value))
    text = f"'{text}" if guard and _FORMULA.match(text) else text
    is_plain = not {'"', delimiter} & set(text) and text == text.strip() and text not in header
    return text if is_plain or not text else '"' + text.replace('"', '""') + '"'
