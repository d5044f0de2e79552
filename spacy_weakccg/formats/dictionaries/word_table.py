"""A dictionary as a spreadsheet holds it: a word a row, with tags and perhaps counts."""

import csv
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, repeat

from ...core.progress import logger
from ..sheet import unguarded
from ..text import Line, Row, quote
from .columns import guess_columns, seems_header
from .damage import check_conversions, with_delimiters
from .entries import NO_LAYERS, Entry, Notes, layers_of, require_language, watched
from .headings import HINTS, KEPT, Role, is_header, is_hint_header, named_cells, role_of, roles_of
from .hint_rows import keyed
from .tag_cells import is_known, split_tags
from .xlsx import Converted

#: How far down a header is looked for, below a title.
TITLE_ROWS = 5
_MOST_COLUMNS = 200
_QUOTED = re.compile(r'"((?:[^"]|"")+)"')
NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,' \u00a0\u202f]*(?:[eE][-+]?\d+)?%?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_UPOS_HEADING = re.compile(r"(?:upos|ud|universal)(?:[ _-]?pos)?(?:[ _-]?tag)?", re.IGNORECASE)
_NAME_COLUMNS = "say what the columns hold, as in --columns word,tag,_"


def split_rows(lines: list[Line], delimiter: str | None = None) -> list[Row]:
    """The cells of each line that has any, between tabs, semicolons or commas."""
    delimiter = delimiter or _delimiter(lines)
    whole = _rejoined(lines, delimiter)
    return [Row(line, cells) for line in whole if any(cells := _cells(line, delimiter))]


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
            _find_header(rows) if has_header(rows, hints=True) else _own_header(rows, columns)
        )
        if header:
            notes.chose(f"line {header.line.number} is the header")
    else:
        header, rows = _find_header(_without_margin(rows))
    roles = columns or (_header_roles(header, rows, notes) if header else None)
    rows = _in_language(rows, roles or [], language, notes)
    _warn_of_thousands(rows)
    if is_text:
        check_conversions(rows, roles.index("word") if roles else 0)
    if not roles:
        known = _guess_columns(rows, notes)
        kept = [(index, role) for index, role in known.items() if role in KEPT]
        for row in watched(rows, "Reading entries"):
            yield from _entries(row, _guess_roles(row, known), _layers(row, kept))
        return
    are_headwords = header and not columns and role_of(header.cells[roles.index("word")]) == "lemma"
    headings = header.cells if header and not columns else [r if r != "note" else "" for r in roles]
    if header and columns:  # or else a suggested sheet's guesses would pass for a person's
        cells = chain(header.cells, repeat(""))
        headings = [h or (c if c in ("guess", "reviewed") else "") for h, c in zip(headings, cells)]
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


def has_header(rows: list[Row], *, hints: bool = False) -> bool:
    """One with words and tags or, for `hints`, with words and hints."""
    first = [row.cells for row in rows[: TITLE_ROWS + 1]]
    return any(is_header(cells) or (hints and is_hint_header(cells)) for cells in first)


def _is_map_header(cells: list[str]) -> bool:
    """That of a tag map, whose words are tags."""
    return len(cells) > 1 and bool(_UPOS_HEADING.fullmatch(cells[1].strip()))


def _is_corrections_header(cells: list[str]) -> bool:
    """A list that corrects lemmas or features needs no column of tags."""
    roles = [role_of(cell) for cell in cells if cell]
    is_plain = roles.count("word") == 1 and set(roles) <= {"word", "lemma", *KEPT}
    return is_plain and not {"lemma", "features"}.isdisjoint(roles)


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


def _rejoined(lines: list[Line], delimiter: str) -> Iterator[Line]:
    """A spreadsheet puts quotes round a cell with line breaks, which here become spaces."""
    inside = r'(?:[^"\t]|"")++'
    opens = re.compile(rf'(?:(?:"{inside}"|[^"{delimiter}]*){delimiter})*"{inside}')
    carries_on, closes = re.compile(inside), re.compile(rf'{inside}"(?:{delimiter}|$)')
    start = 0
    while start < len(lines):
        end = start + 1
        if '"' in lines[start].text and opens.fullmatch(lines[start].text):
            rest = range(end, len(lines))
            last = next((i for i in rest if not carries_on.fullmatch(lines[i].text)), start)
            end = last + 1 if closes.match(lines[last].text) else end
        if end == start + 1:
            yield lines[start]
        else:
            _warn_of_swallowed_rows(lines[start:end], delimiter)
            yield lines[start]._replace(text=" ".join(line.text for line in lines[start:end]))
        start = end


def _warn_of_swallowed_rows(lines: list[Line], delimiter: str) -> None:
    """Two stray quotes make one cell of all that stands between them."""
    before = lines[0].text.rpartition('"')[0].count(delimiter)
    if any(line.text.count(delimiter) >= max(before, 1) for line in lines[1:]):
        logger.warning(
            f"{lines[0].source}: a quote opens here and closes on line {lines[-1].number}, so all "
            "between is read as one cell; if those lines are rows, remove the quotes"
        )


def _without_margin(rows: list[Row]) -> list[Row]:
    """A table need not start in the first column."""
    if any(row.cells[0] for row in rows):
        return rows
    margin = min((next(i for i, c in enumerate(row.cells) if c) for row in rows), default=0)
    return [Row(line, cells[margin:]) for line, cells in rows]


def _delimiter(lines: list[Line]) -> str:
    """What parts a header; else a tab if any line has one; else a mark that most lines have."""
    for line in lines[: TITLE_ROWS + 1]:
        for mark in "\t;,":
            cells = line.text.split(mark)[:_MOST_COLUMNS]
            if is_header(cells) or is_hint_header(cells):
                return mark
    if any("\t" in line.text.strip() for line in lines):
        return "\t"
    uses = {mark: sum(mark in line.text for line in lines) for mark in ";,"}
    mark = max(uses, key=uses.__getitem__)
    return mark if 2 * uses[mark] > len(lines) else "\t"


def _cells(line: Line, delimiter: str) -> list[str]:
    if '"' not in line.text:
        return [cell.strip() for cell in line.text.split(delimiter)]
    if delimiter == "\t":
        # Not the csv module, to which the word `"` opens a quotation.
        cells = line.cells()
        is_quoting = any(map(_QUOTED.fullmatch, cells))  # or else `""` is a word too
        return ["" if is_quoting and cell == '""' else _unquote(cell) for cell in cells]
    try:
        reader = csv.reader(
            [line.text.strip()], delimiter=delimiter, skipinitialspace=True, strict=True
        )
        return [cell.strip() for cell in next(reader)]
    except csv.Error as error:
        cause = f'the row is not CSV ({error}); write the word " as """", or separate with tabs'
        raise line.error(cause) from error


def _unquote(cell: str) -> str:
    match = _QUOTED.fullmatch(cell)
    return match[1].replace('""', '"') if match else cell


def _find_header(rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows of entries."""
    tests = is_header, is_hint_header, _is_map_header, _is_corrections_header
    for index, row in enumerate(rows[: TITLE_ROWS + 1]):
        if any(test(row.cells) for test in tests):
            if any(sum(map(bool, above.cells)) > 1 for above in rows[:index]):
                raise row.line.error("only a title may stand above the header; move the header up")
            # Tables joined with `cat` repeat their header.
            return row, [other for other in rows[index + 1 :] if other.line.text != row.line.text]
    return None, rows


def _own_header(rows: list[Row], roles: list[Role | None]) -> tuple[Row | None, list[Row]]:
    """One in words that are not known here."""
    has_one = rows and "tag" in roles and seems_header(rows, roles.index("tag"))
    return (rows[0], rows[1:]) if has_one else (None, rows)


def _header_roles(header: Row, rows: list[Row], notes: Notes) -> list[Role | None]:
    line, headings = header
    if _is_corrections_header(headings):
        return roles_of(headings)
    if is_hint_header(headings) and not is_header(headings):
        return [role or "note" for role in roles_of(headings)]
    if not is_header(headings):
        return ["word" if i == 0 else "tag" if i == 1 else "note" for i in range(len(headings))]
    roles = roles_of(headings)
    if roles.count("word") > 1:
        raise line.error(f"several columns hold words; call all but one 'note', or {_NAME_COLUMNS}")
    tagsets = {re.sub(r"[\W\d_]+", "", h.lower()) for h, r in zip(headings, roles) if r == "tag"}
    if len(tagsets) > 1:
        raise line.error(
            f"the columns {' and '.join(sorted(tagsets))} seem to hold different tag sets; "
            f"call those to read 'tag' and the others 'note', or {_NAME_COLUMNS}"
        )
    unknown = [i for i, heading in enumerate(headings) if heading and not roles[i]]
    for i in unknown:
        cells = [cell for row in rows[:200] for cell in row.cells[i : i + 1] if cell]
        if cells and all(is_known(cell) or NUMERIC.fullmatch(cell) for cell in cells):
            raise line.error(
                f"the column {quote(headings[i])} is unknown, and may hold tags or counts; call it "
                f"'tag', 'count' or 'note' to have it ignored, or {_NAME_COLUMNS}"
            )
        roles[i] = "note"
    word, tag = (headings[roles.index(role)] for role in ("word", "tag"))
    if unknown or role_of(word) != "word" or "lemma" in roles:
        notes.chose(f"words from {quote(word)}, tags from {quote(tag)}")
    if unknown:
        notes.chose(f"{', '.join(quote(headings[i]) for i in unknown)} kept as notes")
    return roles


def _guess_columns(rows: list[Row], notes: Notes) -> dict[int, Role]:
    known = guess_columns(rows)
    tags = min(set(range(len(known) + 1)) - set(known))
    if rows and seems_header(rows, tags):
        raise rows[0].line.error(
            f"{quote(' '.join(rows[0].cells))} seems to be a header without a known heading for "
            f"words and one for tags; call them 'word' and 'tag', or {_NAME_COLUMNS}"
        )
    for index, role in sorted(known.items()) if len(known) > 1 else ():
        plural = {"gloss": "glosses", "features": "features"}.get(role, f"{role}s")
        notes.chose(f"column {index + 1} as {plural}")
    return known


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
