"""A table as CSVW metadata describes it, which is how CLDF describes its own.

The `csvw` package would fetch the addresses in a file, and brings an RDF stack to do so.
"""

import csv
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ...errors import FilePath, InputError
from ..text import ALWAYS_UNPACKED, MOST_PACKED, Line, Loaded, Row, quote, read_lines
from .entries import Notes

#: A row's values by the name of their column. An empty cell has none.
Record = tuple[Line, dict[str, list[str]]]


class Table:
    """A description that is malformed raises KeyError, TypeError, AttributeError or ValueError."""

    def __init__(self, line: Line, table: Mapping[str, Any], group: Mapping[str, Any]) -> None:
        self.url = url = table["url"]
        if ":" in url or Path(url).is_absolute() or ".." in Path(url).parts:
            raise line.error(f"{quote(url)} is not in this folder; pass that table itself")
        self.path = Path(line.path).parent / url
        schema = table["tableSchema"]
        inherited = {
            key: level[key]
            for level in (group, table, schema)
            for key in ("separator", "null", "default")
            if key in level
        }
        self.columns = [inherited | column for column in schema["columns"]]
        #: The name of the column that has each of CLDF's properties.
        self.names = {c.get("propertyUrl", "").partition("#")[2]: c["name"] for c in self.columns}
        self.dialect = dict(table.get("dialect") or group.get("dialect") or {})
        for key in ("delimiter", "quoteChar"):
            if (mark := self.dialect.get(key)) is not None and len(mark) != 1:
                raise line.error(f"the {key} {quote(str(mark))} is not read; use one character")

    def records(self, notes: Notes, encoding: str | None) -> Iterator[Record]:
        rows = list(self._rows(notes, encoding))
        headers = self.dialect.get("headerRowCount", int(self.dialect.get("header", True)))
        if not rows:
            raise InputError(self.path, None, "the table is empty; export it again")
        real = [column for column in self.columns if not column.get("virtual")]
        by_title = {title: column for column in real for title in _titles(column)}
        columns = [by_title.get(h, {"name": h}) for h in rows[0].cells] if headers else real
        if len(columns) == len(real) and not by_title.keys() & set(rows[0].cells):
            columns = real
        for line, cells in rows[headers:]:
            if any(cells[len(columns) :]):
                raise line.error("the row has more cells than the header; put quotes round a comma")
            yield line, {c["name"]: _values(cell, c) for c, cell in zip(columns, cells)}

    def _rows(self, notes: Notes, encoding: str | None) -> Iterator[Row]:
        setting = self.dialect.get
        lines = list(read_lines(unzipped(self.path), encoding or setting("encoding")))
        lines = lines[setting("skipRows", 0) :]
        mark, is_doubled = setting("quoteChar", '"'), setting("doubleQuote", True)
        reader = csv.reader(
            (f"{line.text}\n" for line in lines),
            delimiter=setting("delimiter", ","),
            quotechar=mark,
            quoting=csv.QUOTE_MINIMAL if mark else csv.QUOTE_NONE,
            doublequote=is_doubled,
            escapechar=None if is_doubled else "\\",
            skipinitialspace=True,
            strict=True,
        )
        start, comment, margin = 0, setting("commentPrefix", "#"), setting("skipColumns", 0)
        try:
            for cells in reader:
                line, start = lines[start], reader.line_num
                if comment and line.text.startswith(comment):
                    notes.skip("comment", line=line)
                elif any(cells):
                    yield Row(line, [" ".join(cell.split()) for cell in cells[margin:]])
        except csv.Error as error:
            raise lines[start].error(f"the row is not CSV ({error}); check its quotes") from None


def _titles(column: Mapping[str, Any]) -> list[str]:
    titles = column.get("titles", [])
    groups = titles.values() if isinstance(titles, dict) else [titles]
    return [column["name"], *(title for group in groups for title in _listed(group))]


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _values(cell: str, column: Mapping[str, Any]) -> list[str]:
    cell, nulls = cell or column.get("default", ""), _listed(column.get("null", ""))
    parts = cell.split(column["separator"]) if column.get("separator") else [cell]
    return [value for part in parts if (value := part.strip()) and value not in nulls]


def unzipped(path: Path) -> FilePath:
    """CLDF lets `entries.csv.zip` stand in for `entries.csv`."""
    packed = path if path.suffix == ".zip" else Path(f"{path}.zip")
    if not packed.is_file() or (path != packed and path.exists()):
        return path
    most = max(ALWAYS_UNPACKED, MOST_PACKED * packed.stat().st_size)
    loaded = Loaded(packed)
    try:
        with zipfile.ZipFile(packed) as archive:
            names = archive.namelist()
            name = next((n for n in names if Path(n).name == packed.stem), None) or names[0]
            with archive.open(name) as file:
                loaded.content = file.read(most + 1)
    except (zipfile.BadZipFile, zlib.error, IndexError, OSError, EOFError, RuntimeError) as error:
        raise InputError(packed, None, f"cannot unpack this ({error}); zip it again") from None
    if len(loaded.content) > most:
        cause = f"this unpacks to over {MOST_PACKED} times its size; if you mean it, unpack it"
        raise InputError(packed, None, cause)
    return loaded
