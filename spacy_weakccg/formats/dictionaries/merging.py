"""A word list as the first rows of a new sheet, with its lemmas and a table's other columns."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from ...errors import FilePath
from ..text import Line, Row
from .entries import Entry
from .headings import KEPT, Role, role_of
from .tag_cells import fill_cell
from .worksheet import Record, Worksheet


def listed_records(entries: Iterable[Entry], sheets: Iterable[Worksheet] = ()) -> Iterator[Record]:
    """`sheets` are the tables that the entries were read from. Their untagged rows are kept too."""
    by_line: dict[tuple[FilePath, int], list[Entry]] = {}
    for entry in entries:
        by_line.setdefault(_place(entry.line), []).append(entry)
    for sheet in sheets:
        for word, row in sheet.listing():
            own = by_line.pop(_place(row.line), [])
            cells = _other_cells(sheet, row, own)
            yield from (cells | record for record in (_tagged(own) if own else [{"word": word}]))
    yield from _tagged(entry for own in by_line.values() for entry in own)


def _place(line: Line) -> tuple[FilePath, int]:
    return str(line.path), line.number


def _tagged(entries: Iterable[Entry]) -> Iterator[dict[str, object]]:
    """The tags of a word and lemma share a cell, unless they have counts or cannot stand in one."""
    grouped: dict[tuple[str, str | None], list[Entry]] = {}
    for entry in entries:
        grouped.setdefault((entry.word, entry.lemma), []).append(entry)
    for (word, lemma), own in grouped.items():
        record: dict[str, object] = {"word": word} | ({"lemma": lemma} if lemma else {})
        tags = list(dict.fromkeys(entry.tag for entry in own if entry.frequency is None))
        while tags:
            fill_cell(cell := [tags.pop(0)], tags)
            yield record | {"tag": " ".join(cell)}
        yield from (record | {"tag": e.tag, "count": e.frequency} for e in own if e.frequency)


def _other_cells(sheet: Worksheet, row: Row, entries: list[Entry]) -> dict[str, object]:
    """What a row holds beside its entries, by the heading that it is to have."""
    found: dict[str, object] = {}
    headings = sheet.header.cells if sheet.header else []
    columns = zip_longest(map(sheet.plain, row.cells), sheet.roles, headings)
    for number, (cell, role, heading) in enumerate(columns, 1):
        if not cell or role in ("word", "tag") or not (role or heading):
            continue
        if entries and (role == "count" or (role == "lemma" and cell in (entries[0].lemma, "_"))):
            continue
        if role in ("lemma", "count") and not entries and role not in found:
            found[str(role)] = cell
            continue
        name = _as_note(heading or f"column {number}", role, heading)
        is_repeat = bool(heading) and heading in headings[: number - 1]
        found[f"{name} {number}" if is_repeat else name] = cell
    return found


def _as_note(name: str, role: Role | None, heading: str | None) -> str:
    """A column keeps its heading if that alone had it ignored."""
    return name if heading and role in (*KEPT, None) and role == role_of(name) else f"note ({name})"
