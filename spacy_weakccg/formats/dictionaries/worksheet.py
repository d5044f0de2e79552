"""A word list that is being filled in. Rows are added below it, and nothing in it changes."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ..output import open_output
from ..sheet import format_row, unguarded
from ..text import Row, open_bytes, read_lines
from .headings import roles_of
from .word_table import TITLE_ROWS, has_header, split_rows
from .xlsx import is_workbook, read_workbook

#: A row's values by heading.
Record = Mapping[str, object]

_ELSEWHERE = "name a new file, with --merge to carry your entries over"
# UTF-32 comes first, as its little-endian mark starts with UTF-16's.
_MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")


@dataclass(frozen=True)
class Worksheet:
    path: Path
    encoding: str | None
    #: The name of the sheet, in a workbook.
    title: str | None
    header: Row
    #: Those of every row, whether it has a tag yet or not.
    words: frozenset[str]

    @classmethod
    def open(cls, path: Path, encoding: str | None) -> "Worksheet":
        sheets: dict[str | None, list[Row]] = {}
        if is_workbook(path):
            _require_plain_workbook(path)
            sheets.update(read_workbook(path).items())
        else:
            sheets[None] = split_rows([li for li in read_lines(path, encoding) if li.text.strip()])
        for title, rows in sheets.items():
            for at, row in enumerate(rows[: TITLE_ROWS + 1]):
                if has_header([row]):
                    column = roles_of(row.cells).index("word")
                    cells = (c for _, cells in rows[at + 1 :] for c in cells[column : column + 1])
                    words = frozenset(cells if title else map(unguarded, cells))
                    return cls(path, encoding, title, row, words)
        cause = f"the file exists, and has no word and tag header to add rows under; {_ELSEWHERE}"
        raise InputError(path, None, cause)

    def append(self, records: Sequence[Record]) -> None:
        """Fill the columns that the sheet has, wherever they stand."""
        headings = self.header.cells
        keys = ["word" if r == "word" else h.lower() for h, r in zip(headings, roles_of(headings))]
        rows = [[record.get(key) for key in keys] for record in records]
        with open_bytes(self.path) as source:
            old = source.read()
        new = self._longer_workbook(old, rows) if self.title else self._longer_text(old, rows)
        with open_output(self.path) as file:
            file.write(new)

    def _longer_text(self, old: bytes, rows: list[list[object]]) -> bytes:
        marked = (name for name in _MARKED_ENCODINGS if old.startswith("\ufeff".encode(name)))
        encoding = next(marked, self.encoding or "utf-8")
        before = old.decode(encoding)
        end = next((end for end in ("\r\n", "\r") if end in before), "\n")
        delimiter = next(mark for mark in "\t;," if mark in self.header.line.text)
        lines = "".join(format_row(row, delimiter, self.header.cells) + end for row in rows)
        try:
            return old + (lines if before.endswith(("\n", "\r")) else end + lines).encode(encoding)
        except UnicodeEncodeError:
            cause = f"{encoding} cannot hold the new rows; save the file as UTF-8"
            raise InputError(self.path, None, cause) from None

    def _longer_workbook(self, old: bytes, rows: list[list[object]]) -> bytes:
        from openpyxl import load_workbook
        from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

        book = load_workbook(io.BytesIO(old), rich_text=True)
        cells = [cell for sheet in book.worksheets for row in sheet.iter_rows() for cell in row]
        if any(cell.data_type == "f" for cell in cells):
            cause = f"adding rows would lose the values of its formulas; {_ELSEWHERE}"
            raise InputError(self.path, None, cause)
        sheet = book[self.title]
        last = max(cell.row for cell in cells if cell.parent is sheet and cell.value is not None)
        for number, row in enumerate(rows, last + 1):
            for column, value in enumerate(row, 1):
                cell = sheet.cell(number, column)
                cell.number_format = "@"
                if value:
                    cell.value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", str(value))
                    cell.data_type = "s"
        data = io.BytesIO()
        book.save(data)
        return data.getvalue()


def _require_plain_workbook(path: Path) -> None:
    """openpyxl does not keep all that is drawn on a sheet."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            if any(name.startswith(("xl/media/", "xl/charts/")) for name in archive.namelist()):
                raise InputError(path, None, f"adding rows would lose its pictures; {_ELSEWHERE}")
