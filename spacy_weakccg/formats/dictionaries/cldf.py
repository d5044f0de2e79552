"""A CLDF dictionary: its table of entries, or the metadata that names it."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ...errors import InputError
from ..json_values import parse_values
from ..text import Line, Row, quote, read_lines
from .entries import Entry, Notes, headword_entries, require_language
from .word_table import split_rows

_TERMS = "cldf.clld.org/v1.0/terms.rdf#"
#: The usual heading of each of the standard's properties.
_HEADINGS = {
    "headword": "Headword",
    "partOfSpeech": "Part_Of_Speech",
    "languageReference": "Language_ID",
}
_VARIANTS = "Variant_Form"


def is_metadata(head: list[Line]) -> bool:
    return head[0].text.lstrip().startswith("{") and any(
        _TERMS in line.text.replace("\\/", "/") for line in head
    )


def is_entry_table(rows: list[Row]) -> bool:
    return bool(rows) and {"ID", "Language_ID", "Headword"} <= set(rows[0].cells)


def parse_metadata(
    lines: Iterable[Line], notes: Notes, language: str | None, encoding: str | None
) -> Iterator[Entry]:
    line, metadata = next(parse_values(list(lines)))
    try:
        tables = [
            t for t in metadata["tables"] if t.get("dc:conformsTo", "").endswith("#EntryTable")
        ]
        if not tables:
            raise line.error(
                "this CLDF data set has no EntryTable, so is no dictionary; pass a table of it "
                "that has parts of speech, with --columns"
            )
        table = tables[0]
        names = {
            column.get("propertyUrl", "").partition("#")[2]: column["name"]
            for column in table["tableSchema"]["columns"]
        }
        dialect = table.get("dialect") or metadata.get("dialect") or {}
        delimiter, url = dialect.get("delimiter", ","), table["url"]
        encoding = encoding or dialect.get("encoding")
        if delimiter not in ("\t", ",", ";", "|"):
            raise line.error(f"the delimiter {json.dumps(delimiter)} is not read; use commas")
        if ":" in url or Path(url).is_absolute() or ".." in Path(url).parts:
            raise line.error(f"{quote(url)} is not in this folder; pass that table itself")
    except (KeyError, TypeError, AttributeError) as error:
        cause = f"this CLDF metadata is incomplete ({error}); pass its table of entries instead"
        raise line.error(cause) from None
    path = Path(line.path).parent / url
    rows = split_rows([li for li in read_lines(path, encoding) if li.text.strip()], delimiter)
    if not rows:
        raise InputError(path, None, "the table of entries is empty; export it again")
    notes.chose(f"entries from {url}")
    yield from parse_entry_table(rows, notes, language, _HEADINGS | names)


def parse_entry_table(
    rows: list[Row], notes: Notes, language: str | None, names: Mapping[str, str] = _HEADINGS
) -> Iterator[Entry]:
    (start, header), body = rows[0], rows[1:]
    word, tag, code = (names[term] for term in _HEADINGS)
    for heading in (word, tag):
        if heading not in header:
            raise start.error(
                f"this CLDF table has no column {quote(heading)}; pass the metadata file, or say "
                "what the columns hold, as in --columns _,_,word,tag"
            )
    notes.chose(f"words from {quote(word)}, tags from {quote(tag)}")
    codes = set()
    for line, cells in body:
        if cells == header:
            continue
        if any(cells[len(header) :]):
            raise line.error("the row has more cells than the header; put quotes round a comma")
        record = dict(zip(header, cells))
        codes.add(record.get(code, ""))
        if language and record.get(code) != language:
            continue
        if not record.get(word):
            raise line.error("the headword is missing; write it, or remove the row")
        forms = [record[word], *_values(record.get(_VARIANTS, ""))]
        yield from headword_entries(line, forms[0], forms, _values(record.get(tag, "")), notes)
    require_language(start.path, codes, language)
    if language:
        notes.chose(f"language {language}")


def _values(cell: str) -> list[str]:
    return re.split(r"\s*;\s*", cell)
