"""A CLDF dictionary: its table of entries, or the metadata that describes its tables."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ...errors import InputError
from ..json_values import parse_values
from ..text import Line, Row, quote, read_lines
from .csvw import Record, Table
from .entries import Entry, Notes, headword_entries, joined, layers_of, require_language
from .headings import named_cells
from .headwords import homographs, variants
from .rows import TITLE_ROWS, split_rows

_TERMS = "cldf.clld.org/v1.0/terms.rdf#"
#: The usual heading of each of the standard's properties.
_HEADINGS = {
    "id": "ID",
    "headword": "Headword",
    "partOfSpeech": "Part_Of_Speech",
    "languageReference": "Language_ID",
    "entryReference": "Entry_ID",
    "description": "Description",
}
_VARIANTS = "Variant_Form"


def is_metadata(head: list[Line]) -> bool:
    return head[0].text.lstrip().startswith("{") and any(
        _TERMS in line.text.replace("\\/", "/") for line in head
    )


def is_entry_table(rows: list[Row]) -> bool:
    return bool(_from_header(rows))


def _from_header(rows: list[Row]) -> list[Row]:
    """A table that has been through a spreadsheet may have a title, and its headings retyped."""
    usual = {name.lower(): name for name in (*_HEADINGS.values(), _VARIANTS)}
    for index, (line, cells) in enumerate(rows[: TITLE_ROWS + 1]):
        header = [usual.get(cell.lower().replace(" ", "_"), cell) for cell in cells]
        is_ours = cells == header or "Part_Of_Speech" in header
        if is_ours and {"ID", "Language_ID", "Headword"} <= set(header):
            return [Row(line, header), *(row for row in rows[index:] if row.cells != cells)]
    return []


def parse_metadata(
    lines: Iterable[Line], notes: Notes, language: str | None, encoding: str | None
) -> Iterator[Entry]:
    line, metadata = next(parse_values(list(lines)))
    try:
        tables = {t.get("dc:conformsTo", "").partition("#")[2]: t for t in metadata["tables"]}
        if "EntryTable" not in tables:
            raise line.error(
                "this CLDF data set has no EntryTable, so is no dictionary; pass a table of it "
                "that has parts of speech, with --columns"
            )
        table = Table(line, tables["EntryTable"], metadata)
        records = list(table.records(notes, encoding))
        notes.chose(f"entries from {table.url}")
        glosses: dict[str, list[str]] = {}
        if "SenseTable" in tables:
            senses = Table(line, tables["SenseTable"], metadata)
            if senses.path.exists() or Path(f"{senses.path}.zip").exists():
                glosses = _glosses(senses.records(notes, encoding), _HEADINGS | senses.names)
            notes.chose(f"{'glosses from' if glosses else 'no glosses without'} {senses.url}")
    except InputError:
        raise
    except (KeyError, TypeError, AttributeError, ValueError) as error:
        cause = f"this CLDF metadata is incomplete ({error}); pass its table of entries instead"
        raise line.error(cause) from None
    yield from _entries(records, notes, language, _HEADINGS | table.names, glosses)


def parse_entry_table(rows: list[Row], notes: Notes, language: str | None) -> Iterator[Entry]:
    """Without metadata, the standard fixes the names of files and columns."""
    path, glosses = Path(rows[0].line.path), {}
    if path.name == "entries.csv" and (senses := path.with_name("senses.csv")).is_file():
        lines = [line for line in read_lines(senses) if line.text.strip()]
        if glosses := _glosses(_records(split_rows(lines, ",")), _HEADINGS):
            notes.chose("glosses from senses.csv")
    yield from _entries(list(_records(_from_header(rows))), notes, language, _HEADINGS, glosses)


def _records(rows: list[Row]) -> Iterator[Record]:
    for line, cells in rows[1:]:
        header = rows[0].cells
        if any(cells[len(header) :]):
            raise line.error("the row has more cells than the header; put quotes round a comma")
        if cells != header:
            yield line, {name: [cell] if cell else [] for name, cell in zip(header, cells)}


def _glosses(senses: Iterable[Record], names: Mapping[str, str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for _, sense in senses:
        for entry in sense.get(names["entryReference"], ()):
            found.setdefault(entry, []).extend(sense.get(names["description"], ()))
    return found


def _entries(
    records: list[Record],
    notes: Notes,
    language: str | None,
    names: Mapping[str, str],
    glosses: Mapping[str, list[str]],
) -> Iterator[Entry]:
    if not records:
        return
    own = [names[term] for term in ("id", "headword", "partOfSpeech", "languageReference")]
    key, word, tag, code = own
    for heading in (word, tag):
        if not any(heading in record for _, record in records):
            raise records[0][0].error(
                f"this CLDF table has no column {quote(heading)}; pass the metadata file, or say "
                "what the columns hold, as in --columns _,_,word,tag"
            )
    notes.chose(f"words from {quote(word)}, tags from {quote(tag)}")
    codes = {value for _, record in records for value in record.get(code, ())}
    require_language(records[0][0].path, codes, language)
    if language:
        notes.chose(f"language {language}")
        records = [(line, record) for line, record in records if language in record.get(code, ())]
    written = {form for _, record in records for form in record.get(word, ())}
    bare = homographs(written, notes)
    headwords = {bare.get(form, form) for form in written}
    for line, record in records:
        if not (forms := [bare.get(form, form) for form in record.get(word, ())]):
            raise line.error("the headword is missing; write it, or remove the row")
        forms += variants(record.get(_VARIANTS, ()), headwords)
        tags = [name.strip() for value in record.get(tag, ()) for name in value.split(";")]
        cells = named_cells((h, joined(v)) for h, v in record.items() if h not in (*own, _VARIANTS))
        senses = glosses.get("".join(record.get(key, ())), ())
        layers = layers_of(cells, gloss=joined([cells.get("gloss", ""), *senses]))
        yield from headword_entries(line, forms[0], forms, tags, notes, layers)
