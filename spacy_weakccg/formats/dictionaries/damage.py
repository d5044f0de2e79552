"""What editors and spreadsheets do to a word list, unseen by the person who keeps it."""

import re
from collections.abc import Iterable, Iterator

from ...core.progress import logger
from ...core.wording import counted
from ..text import Row, quote
from .entries import Entry, Notes
from .headings import Role
from .tag_cells import is_known

# Marks of direction anywhere, and spaces of no width at either end. Joiners are spelling.
_INVISIBLE = re.compile(
    "[\u200e\u200f\u061c\u202a-\u202e\u2066-\u2069]|^[\u200b\u2060\ufeff]+|[\u200b\u2060\ufeff]+$"
)
_ERROR = re.compile(r"#(?:(?:NAME|NOM|¿NOMBRE|NOME|ИМЯ)\?|(?:REF|VALUE|DIV/0|NUM)!)|Err:5\d\d")
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_CONVERTED = re.compile(rf"{_ERROR.pattern}|\d\d?-{_MONTH}|{_MONTH}-\d\d|\d[.,]\d\dE\+\d\d")
_LAST_PART = re.compile(r"(.*[^\s,;])[\s,;]+(\S+)")


def visible(entries: Iterable[Entry], notes: Notes) -> Iterator[Entry]:
    """Without the marks that come along when a word is pasted."""
    for entry in entries:
        _, word, tag, _, lemma, _ = entry
        if not (word.isprintable() and tag.isprintable() and (lemma or "").isprintable()):
            clean = entry._replace(word=_seen(word), tag=_seen(tag), lemma=lemma and _seen(lemma))
            if clean != entry:
                notes.chose("invisible marks dropped")
            entry = clean
        yield entry


def _seen(text: str) -> str:
    return _INVISIBLE.sub("", _INVISIBLE.sub("", text)).strip() or text


def check_conversions(rows: list[Row], column: int) -> None:
    """An error value in CSV is surely damage, but a corpus may have `01-Mar` as a word."""
    found = [(li, c[column]) for li, c in rows if c[column:] and _CONVERTED.fullmatch(c[column])]
    if not found:
        return
    cells = ", ".join(f"{quote(cell)} (line {line.number})" for line, cell in found[:5])
    cause = f"{counted(len(found), 'word')} into {cells}"
    advice = "format the column as text, and type those again"
    for line, cell in found:
        if _ERROR.fullmatch(cell) and "\t" not in line.text:
            raise line.error(f"a spreadsheet turned {cause}; {advice}")
    logger.warning(f"{found[0][0].source}: a spreadsheet may have turned {cause}; if so, {advice}")


def with_delimiters(rows: list[Row], roles: list[Role | None], notes: Notes) -> list[Row]:
    """`run NOUN`, typed with spaces where the other rows have a tab or a comma."""
    if roles[:2] != ["word", "tag"] or all(row.cells[1:] for row in rows):
        return rows
    tags = {row.cells[1] for row in rows if row.cells[1:]}
    mended, numbers = list(rows), []
    for index, (line, cells) in enumerate(rows):
        match = None if cells[1:] else _LAST_PART.fullmatch(cells[0])
        if match and (match[2] in tags or (match[2].isupper() and is_known(match[2]))):
            mended[index] = Row(line, [match[1], match[2]])
            numbers.append(line.number)
    if numbers:
        notes.chose(f"{counted(len(numbers), 'row')} cut before the tag, from line {numbers[0]}")
    return mended
