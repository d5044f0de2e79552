"""Excel workbooks, through the optional openpyxl."""

import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from types import ModuleType
from typing import Any

from ...errors import FilePath, InputError
from ..output import open_output
from ..text import Line, Row, first_bytes, open_bytes, suffix_of

_ZIP_MAGIC, _OLD_EXCEL_MAGIC = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ />]")
_WIDEST_COLUMN = 80

#: New cells by row, from 1, and by column, from 0. None removes a row.
Changes = Mapping[int, Mapping[int, str] | None]


class Converted(str):
    """A cell that became a date, a truth value or an error, so that what was typed is lost."""


def is_workbook(path: FilePath) -> bool:
    start = first_bytes(path)
    return start.startswith((_ZIP_MAGIC, _OLD_EXCEL_MAGIC)) or suffix_of(path) == ".xlsx"


def read_workbook(path: FilePath) -> dict[str, list[Row]]:
    """The rows that hold anything, of each visible sheet that has some."""
    openpyxl = _openpyxl(path)
    with open_bytes(path) as file:
        data = io.BytesIO(file.read())
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            book = openpyxl.load_workbook(data, read_only=True, data_only=True)
            visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            places = [f"{path}[{sheet.title}]" if visible[1:] else path for sheet in visible]
            sheets = {sheet.title: _rows(sheet, place) for sheet, place in zip(visible, places)}
    except Exception as error:  # zip, XML and openpyxl each have errors of their own
        cause = f"this is not a whole xlsx workbook ({error}); save it again as .xlsx or .csv"
        raise InputError(path, None, cause) from error
    return {title: rows for title, rows in sheets.items() if rows}


def write_workbook(path: FilePath, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    book = _openpyxl(path).Workbook()
    sheet, widths = book.active, dict.fromkeys(range(1, len(header) + 1), 12)
    for number, row in enumerate([header, *rows], 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column)
            if isinstance(value, int | float):
                cell.value = value
                continue
            # An empty cell is formatted as text too, so that what is typed into it stays text.
            cell.number_format = "@"
            if text := _NOT_IN_XML.sub("\ufffd", "" if value is None else str(value)):
                cell.value, cell.data_type = text, "s"
                widths[column] = max(widths.get(column, 0), len(text) + 2)
    for column, width in widths.items():
        letter = sheet.cell(1, column).column_letter
        sheet.column_dimensions[letter].width = min(width, _WIDEST_COLUMN)
    sheet.freeze_panes = "A2"
    data = io.BytesIO()
    book.save(data)
    with open_output(path) as file:
        file.write(data.getvalue())


def fragile_part(data: bytes) -> str | None:
    """What a workbook has that openpyxl would not keep, if anything."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if any(name.startswith(("xl/media/", "xl/charts/")) for name in names):
            return "its pictures"
        sheets = (archive.read(name) for name in names if name.startswith("xl/worksheets/"))
        return "the values of its formulas" if any(map(_FORMULA.search, sheets)) else None


def edited_workbook(
    path: FilePath, old: bytes, title: str, changes: Changes, added: Iterable[Sequence[object]]
) -> bytes:
    """The workbook with some cells of a sheet changed, and rows added below its last."""
    book = _openpyxl(path).load_workbook(io.BytesIO(old), rich_text=True)
    sheet = book[title]
    last = max(cell.row for row in sheet.iter_rows() for cell in row if cell.value is not None)
    rows = {number: dict(enumerate(row)) for number, row in enumerate(added, last + 1)}
    for number, cells in [*changes.items(), *rows.items()]:
        # A row is emptied and not removed, as the heights and styles below it would not move up.
        for column, value in (cells or dict.fromkeys(range(sheet.max_column), "")).items():
            cell = sheet.cell(number, column + 1)
            cell.value, cell.number_format = None, "@"
            if value:
                cell.value, cell.data_type = _NOT_IN_XML.sub("\ufffd", str(value)), "s"
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _openpyxl(path: FilePath) -> ModuleType:
    try:
        import openpyxl
    except ImportError:
        cause = "xlsx needs openpyxl; run `pip install 'spacy-weakccg[xlsx]'`, or use a .csv file"
        raise InputError(path, None, cause) from None
    return openpyxl


def _rows(sheet: Any, place: FilePath) -> list[Row]:
    sheet.reset_dimensions()  # some programs state them wrongly
    rows = enumerate(([_text(cell) for cell in row] for row in sheet.iter_rows()), 1)
    return [Row(Line(place, n, "\t".join(cells)), cells) for n, cells in rows if any(cells)]


def _text(cell: Any) -> str:
    if cell.value is None:
        return ""
    if cell.data_type == "n":
        return str(cell.value).removesuffix(".0")
    text = unicodedata.normalize("NFC", str(cell.value)).strip()
    return Converted(text) if cell.data_type in ("d", "b", "e") else text
