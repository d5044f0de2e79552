"""Which row of a table is its header, and what that makes of the columns."""

import re

from ..text import Row, quote
from .columns import guess_columns, seems_header
from .entries import Notes
from .headings import KEPT, Role, is_header, is_hint_header, role_of, roles_of
from .rows import NUMERIC, TITLE_ROWS
from .tag_cells import is_known

_UPOS_HEADING = re.compile(r"(?:upos|ud|universal)(?:[ _-]?pos)?(?:[ _-]?tag)?", re.IGNORECASE)
_NAME_COLUMNS = "say what the columns hold, as in --columns word,tag,_"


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


def find_header(rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows of entries."""
    tests = is_header, is_hint_header, _is_map_header, _is_corrections_header
    for index, row in enumerate(rows[: TITLE_ROWS + 1]):
        if any(test(row.cells) for test in tests):
            if any(sum(map(bool, above.cells)) > 1 for above in rows[:index]):
                raise row.line.error("only a title may stand above the header; move the header up")
            # Tables joined with `cat` repeat their header.
            return row, [other for other in rows[index + 1 :] if other.line.text != row.line.text]
    return None, rows


def own_header(rows: list[Row], roles: list[Role | None]) -> tuple[Row | None, list[Row]]:
    """One in words that are not known here."""
    has_one = rows and "tag" in roles and seems_header(rows, roles.index("tag"))
    return (rows[0], rows[1:]) if has_one else (None, rows)


def header_roles(header: Row, rows: list[Row], notes: Notes) -> list[Role | None]:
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


def columns_without_header(rows: list[Row], notes: Notes) -> dict[int, Role]:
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
