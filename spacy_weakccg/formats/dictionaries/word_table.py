"""A dictionary as a spreadsheet holds it: a word a row, with tags and perhaps counts."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, repeat

from ...core.progress import logger
from ..sheet import unguarded
from ..text import Line, Row, quote
from .damage import check_conversions, with_delimiters
from .entries import NO_LAYERS, Entry, Notes, layers_of, require_language, watched
from .header import columns_without_header, find_header, has_header, header_roles, own_header
from .headings import GUESSED, HINTS, KEPT, Role, named_cells, role_of
from .hint_rows import keyed
from .rows import NUMERIC, without_margin
from .tag_cells import split_tags
from .xlsx import Converted

_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def parse_table(
    rows: list[Row],
    notes: Notes,
    columns: list[Role | None] | None = None,
    language: str | None = None,
    *,
    is_text: bool = True,
) -> Iterator[Entry]:
    """Under a header, a row may lack a tag, and then has the tag ""."""
    if columns:
        header, rows = (
            find_header(rows) if has_header(rows, hints=True) else own_header(rows, columns)
        )
        if header:
            notes.chose(f"line {header.line.number} is the header")
    else:
        header, rows = find_header(without_margin(rows))
    roles = columns or (header_roles(header, rows, notes) if header else None)
    rows = _in_language(rows, roles or [], language, notes)
    _warn_of_thousands(rows)
    if is_text:
        check_conversions(rows, roles.index("word") if roles else 0)
    if not roles:
        known = columns_without_header(rows, notes)
        kept = [(index, role) for index, role in known.items() if role in KEPT]
        for row in watched(rows, "Reading entries"):
            yield from _entries(row, _guess_roles(row, known), _layers(row, kept))
        return
    are_headwords = header and not columns and role_of(header.cells[roles.index("word")]) == "lemma"
    headings = header.cells if header and not columns else [r if r != "note" else "" for r in roles]
    if header and columns:  # or else a suggested sheet's guesses would pass for a person's
        cells = chain(header.cells, repeat(""))
        headings = [h or (c if c in (GUESSED, "reviewed") else "") for h, c in zip(headings, cells)]
    has_hints = not set(roles).isdisjoint(HINTS)
    named = [(i, name) for i, (name, r) in enumerate(zip(headings, roles)) if name and r in KEPT]
    for row in watched(with_delimiters(rows, roles, notes), "Reading entries"):
        if is_text and header and "'" in row.line.text:
            row = Row(row.line, list(map(unguarded, row.cells)))
        row = keyed(row, roles) if has_hints else row
        if not _is_unfilled(row, roles):
            for entry in _entries(row, roles, _layers(row, named)):
                yield entry._replace(lemma=entry.word) if are_headwords else entry
        else:
            own = dict(zip(roles, row.cells))
            lemma = None if own.get("lemma") == "_" else own.get("lemma") or None
            yield Entry(row.line, own.get("word", ""), "", None, lemma, _layers(row, named))


def _layers(row: Row, columns: Sequence[tuple[int, str]]) -> Mapping[str, str]:
    cells = [(heading, row.cells[i]) for i, heading in columns if i < len(row.cells)]
    return layers_of(named_cells(cells)) if cells else NO_LAYERS


def _in_language(
    rows: list[Row], roles: list[Role | None], language: str | None, notes: Notes
) -> list[Row]:
    at = roles.index("language") if "language" in roles else None
    codes = ["" if at is None else "".join(row.cells[at : at + 1]) for row in rows]
    if rows:
        require_language(rows[0].line.path, set(codes), language)
    if not language:
        return rows
    notes.chose(f"language {language}")
    return [row for row, code in zip(rows, codes) if code == language]


def _is_unfilled(row: Row, roles: list[Role | None]) -> bool:
    columns = zip(row.cells, chain(roles, repeat(None)))
    # In a sheet of hints, `_` is an empty cell, as it is in CoNLL-U.
    empty = ("", "_") if "relation" in roles or "head relation" in roles else ("",)
    return all(cell in empty for cell, role in columns if role in ("tag", None))


def _warn_of_thousands(rows: list[Row]) -> None:
    """`1.200` may be German for 1200, unless other numbers show that the point is decimal."""
    dotted = [
        (line, c)
        for line, cells in rows
        if "." in line.text
        for c in cells[1:]
        if "." in c and NUMERIC.fullmatch(c)
    ]
    if dotted and all(_THOUSANDS.fullmatch(cell) for _, cell in dotted):
        line, cell = dotted[0]
        logger.warning(
            f"{line.source}: {quote(cell)} is read as a decimal; if the point marks thousands, "
            "remove it"
        )


def _guess_roles(row: Row, known: dict[int, Role]) -> list[Role | None]:
    """Of the columns that are not known, a number is a count and anything else a tag."""
    roles: list[Role | None] = []
    for index, cell in enumerate(row.cells):
        if index in known:
            roles.append(known[index])
        elif cell.isalpha():
            roles.append("tag")
        elif NUMERIC.fullmatch(cell):
            roles.append("count")
        elif any(map(NUMERIC.fullmatch, cell.split())):
            raise row.line.error(f"{quote(cell)} holds a number; give a count a cell of its own")
        else:
            roles.append("tag")
    return roles


def _entries(row: Row, roles: list[Role | None], layers: Mapping[str, str]) -> Iterator[Entry]:
    line, word, lemma = row.line, "", None
    tags: list[str] = []
    groups: list[tuple[list[str], float | None]] = []
    early_count = None
    for cell, role in zip(row.cells, chain(roles, repeat(None))):
        if not cell or role in KEPT or role == "language":
            continue
        if isinstance(cell, Converted):
            raise line.error(
                f"the spreadsheet turned a cell into {quote(cell)}; format the column as text, "
                "and type the cell again"
            )
        if role == "word":
            word = cell
        elif role == "lemma":
            lemma = lemma or (None if cell == "_" else cell)
        elif role == "count" and tags:
            groups.append((tags, parse_count(cell, line)))
            tags = []
        elif role == "count" and not groups and early_count is None:
            early_count = parse_count(cell, line)
        elif role == "tag" or (not role and tags and _is_further_tag(cell, roles)):
            tags += split_tags(cell, line)
        else:
            raise line.error(
                f"{quote(cell)} is in an unexpected column; remove it, or name the column "
                "'tag', 'count' or 'note' in a header"
            )
    if not word:
        raise line.error("the word is missing; write it, or remove the row")
    if not tags and not groups:
        hint = "" if early_count is None else ", under a word<TAB>tag header if tags are numbers"
        raise line.error(f"{quote(word)} has no tag; write word<TAB>tag{hint}")
    if early_count is not None and groups:
        raise line.error("the row has counts before and after its tags; put each after its tag")
    for group, count in [*groups, (tags, early_count)]:
        for tag in group:
            share = None if count is None else count / len(group)
            yield Entry(line, word, tag, share, lemma, layers)


def _is_further_tag(cell: str, roles: list[Role | None]) -> bool:
    """Cells beyond the header are further tags, if that is what the header ends with."""
    return next(filter(None, reversed(roles))) == "tag" and not NUMERIC.fullmatch(cell)


def parse_count(cell: str, line: Line) -> float:
    try:
        count = float(cell)
    except ValueError:
        count = math.nan
    if not 0 < count < math.inf:
        raise line.error(f"{quote(cell)} is not a count; write a positive number, as 1200 or 0.5")
    return count
