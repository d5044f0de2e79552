"""A dictionary as a spreadsheet holds it: a word a row, with tags and perhaps counts."""

import csv
import math
import re
from collections.abc import Iterator
from itertools import chain, repeat
from typing import Literal, NamedTuple, TypeAlias

from ...core.progress import logger
from ..sheet import unguarded
from ..text import Line, Row, quote
from .xlsx import Converted

Role: TypeAlias = Literal["word", "tag", "count", "note"]

_HEADINGS: dict[Role, str] = {
    "word": "word|form|word form|token",
    "tag": "(?:[ux]?pos|ccg|super)? ?tag|[ux]?pos|part of speech|ccg|cat|(?:ccg )?categor(?:y|ie)",
    "count": "count|freq|frequenc(?:y|ie)|weight|prob|probabilit(?:y|ie)",
    "note": "note|comment|remark|gloss|glosse|example|context|lemma|meaning|translation|id|rank"
    "|guess|guesse|suggestion|confidence|(?:\\w+ )?(?:coverage|gain)",
}
#: How far down a header is looked for, below a title.
TITLE_ROWS = 5
_QUOTED = re.compile(r'"((?:[^"]|"")+)"')
NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,' \u00a0\u202f]*(?:[eE][-+]?\d+)?%?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_LIST_SEPARATOR = re.compile(r"[\w)\]][,;]\s|\w\s+[,;]\s+\w")


class Entry(NamedTuple):
    line: Line
    word: str
    tag: str
    frequency: float | None = None
    #: The headword, where the format tells it.
    lemma: str | None = None


def split_rows(lines: list[Line]) -> list[Row]:
    """The cells of each line that has any, between tabs, semicolons or commas."""
    delimiter = _delimiter(lines)
    whole = _rejoined(lines, delimiter)
    return [Row(line, cells) for line in whole if any(cells := _cells(line, delimiter))]


def parse_table(rows: list[Row], *, is_text: bool = True) -> Iterator[Entry]:
    """Under a header, a row whose tag is yet to be filled in is skipped."""
    roles, rows = _split_header(_without_margin(rows))
    _warn_of_thousands(rows)
    for row in rows:
        if roles is None:
            yield from _entries(row, _guess_roles(row))
        elif not _is_unfilled(row, roles):
            cells = list(map(unguarded, row.cells)) if is_text else row.cells
            yield from _entries(Row(row.line, cells), roles)


def has_header(rows: list[Row]) -> bool:
    return any(_is_header(row.cells) for row in rows[: TITLE_ROWS + 1])


def _is_header(cells: list[str]) -> bool:
    return {"word", "tag"} <= set(map(role_of, cells))


def _is_unfilled(row: Row, roles: list[Role | None]) -> bool:
    columns = zip(row.cells, chain(roles, repeat(None)))
    return not any(cell for cell, role in columns if role in ("tag", None))


def _warn_of_thousands(rows: list[Row]) -> None:
    """`1.200` may be German for 1200, unless other numbers show that the point is decimal."""
    dotted = [
        (line, c) for line, cells in rows for c in cells[1:] if "." in c and NUMERIC.fullmatch(c)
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
        if opens.fullmatch(lines[start].text):
            rest = range(end, len(lines))
            last = next((i for i in rest if not carries_on.fullmatch(lines[i].text)), start)
            end = last + 1 if closes.match(lines[last].text) else end
        yield lines[start]._replace(text=" ".join(line.text for line in lines[start:end]))
        start = end


def _without_margin(rows: list[Row]) -> list[Row]:
    """A table need not start in the first column."""
    margin = min((next(i for i, c in enumerate(row.cells) if c) for row in rows), default=0)
    return [Row(line, cells[margin:]) for line, cells in rows]


def _delimiter(lines: list[Line]) -> str:
    """What parts a header; else a tab if any line has one; else a mark that most lines have."""
    for line in lines[: TITLE_ROWS + 1]:
        for mark in "\t;,":
            if _is_header(line.text.split(mark)):
                return mark
    if any("\t" in line.text.strip() for line in lines):
        return "\t"
    uses = {mark: sum(mark in line.text for line in lines) for mark in ";,"}
    mark = max(uses, key=uses.__getitem__)
    return mark if 2 * uses[mark] > len(lines) else "\t"


def _cells(line: Line, delimiter: str) -> list[str]:
    if delimiter == "\t":
        # Not the csv module, to which the word `"` opens a quotation.
        return [_unquote(cell) for cell in line.cells()]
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


def role_of(heading: str) -> Role | None:
    name = re.sub(r"[\W\d_]+", " ", heading.lower().replace("(s)", "")).strip()
    matches = (role for role, names in _HEADINGS.items() if re.fullmatch(f"(?:{names})s?", name))
    return next(matches, None)


def _split_header(rows: list[Row]) -> tuple[list[Role | None] | None, list[Row]]:
    """What each column holds, if a header says so, and the rows of entries."""
    for index, (line, cells) in enumerate(rows[: TITLE_ROWS + 1]):
        roles = list(map(role_of, cells))
        if _is_header(cells):
            if any(sum(map(bool, row.cells)) > 1 for row in rows[:index]):
                raise line.error("only a title may stand above the header; move the header up")
            _check_header(line, cells, roles)
            # Tables joined with `cat` repeat their header.
            return roles, [row for row in rows[index + 1 :] if row.line.text != line.text]
    return None, rows


def _check_header(line: Line, headings: list[str], roles: list[Role | None]) -> None:
    for heading, role in zip(headings, roles):
        if heading and not role:
            raise line.error(
                f"the column {quote(heading)} is unknown; call it 'tag' or 'count', "
                "or 'note' to have it ignored"
            )
    if roles.count("word") > 1:
        raise line.error("several columns hold words; call all but one 'note'")
    tagsets = {re.sub(r"[\W\d_]+", "", h.lower()) for h, r in zip(headings, roles) if r == "tag"}
    if len(tagsets) > 1:
        raise line.error(
            f"the columns {' and '.join(sorted(tagsets))} seem to hold different tag sets; "
            "call those to read 'tag' and the others 'note'"
        )


def _guess_roles(row: Row) -> list[Role | None]:
    """Without a header the word comes first, and a number is a count."""
    roles: list[Role | None] = ["word"]
    for cell in row.cells[1:]:
        parts = cell.split()
        if NUMERIC.fullmatch(cell):
            roles.append("count")
        elif any(map(NUMERIC.fullmatch, parts)):
            raise row.line.error(f"{quote(cell)} holds a number; give a count a cell of its own")
        else:
            roles.append("tag")
    return roles


def _entries(row: Row, roles: list[Role | None]) -> Iterator[Entry]:
    line, word = row.line, ""
    tags: list[str] = []
    groups: list[tuple[list[str], float | None]] = []
    early_count = None
    # Cells beyond the header are further tags, if that is what the header ends with.
    last = next(role for role in reversed(roles) if role)
    for cell, role in zip(row.cells, chain(roles, repeat(None))):
        if not cell or role == "note":
            continue
        if isinstance(cell, Converted):
            raise line.error(
                f"the spreadsheet turned a cell into {quote(cell)}; format the column as text, "
                "and type the cell again"
            )
        if role == "word":
            word = cell
        elif role == "count" and tags:
            groups.append((tags, parse_count(cell, line)))
            tags = []
        elif role == "count" and not groups and early_count is None:
            early_count = parse_count(cell, line)
        elif role == "tag" or (not role and tags and last == "tag" and not NUMERIC.fullmatch(cell)):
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
            yield Entry(line, word, tag, None if count is None else count / len(group))


def split_tags(cell: str, line: Line) -> list[str]:
    if _LIST_SEPARATOR.search(cell):
        raise line.error(f"{quote(cell)} has punctuation between tags; separate them with spaces")
    return cell.split()


def parse_count(cell: str, line: Line) -> float:
    try:
        count = float(cell)
    except ValueError:
        count = math.nan
    if not 0 < count < math.inf:
        raise line.error(f"{quote(cell)} is not a count; write a positive number, as 1200 or 0.5")
    return count
