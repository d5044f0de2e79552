"""Which columns of a table without a header hold lemmas or glosses, and so no tags."""

import re
from dataclasses import dataclass

from ...errors import InputError
from ..text import Row, quote
from .headings import FEATURES, Role, role_of
from .tag_cells import is_known

_SAMPLE = 2000
#: No tag set fills so many rows without repeating itself.
_MANY = 20
_CODE = re.compile(r"[\\/\[\]|+<>_$]|^[^a-z]*[A-Z][^a-z]*$")


@dataclass(frozen=True)
class _Column:
    index: int
    #: Those that are not empty.
    cells: list[str]

    @property
    def distinct(self) -> int:
        return len(set(self.cells))

    @property
    def is_named(self) -> bool:
        """Whether it mostly holds the usual names of parts of speech."""
        return sum(map(is_known, self.cells)) > 0.6 * len(self.cells)

    @property
    def has_features(self) -> bool:
        filled = [cell for cell in self.cells if cell != "_"]
        return bool(filled) and all(map(FEATURES.fullmatch, filled))

    @property
    def repeats(self) -> bool:
        return 2 * self.distinct <= len(self.cells)

    @property
    def is_wordlike(self) -> bool:
        words = [c for c in self.cells if any(map(str.isalpha, c)) and not _CODE.search(c)]
        is_long = sum(len(word.encode()) for word in words) >= 2.5 * len(words)
        return 2 * len(words) > len(self.cells) and is_long


def guess_columns(rows: list[Row]) -> dict[int, Role]:
    """The roles of the word's column, and of any others that hold neither tags nor counts."""
    sample = rows[:: len(rows) // _SAMPLE + 1]
    width = max((len(row.cells) for row in sample), default=0)
    columns = [
        _Column(i, [cells[i] for _, cells in sample if cells[i:] and cells[i]])
        for i in range(width)
    ]
    features: dict[int, Role] = {c.index: "features" for c in columns[2:] if c.has_features}
    others = [column for column in columns[1:] if column.cells and column.index not in features]
    texts = [column for column in others if _is_text(column, others, sample)]
    is_reversed = len(sample) > 2 and columns[0].is_named and not any(c.is_named for c in others)
    if is_reversed and any(column.is_wordlike and not column.repeats for column in others):
        raise _unclear(rows[0], "the tags seem to come before the words", "tag,word")
    if not texts:
        return {0: "word", **features}
    roles: dict[int, Role] = {column.index: "gloss" for column in texts}
    roles |= features
    roles[0] = "word"
    if not any(c not in texts and not all(map(_is_number, c.cells)) for c in others):
        cause = f"column {texts[0].index + 1} seems to hold glosses or lemmas, and none holds tags"
        raise _unclear(rows[0], cause, "word,tag")
    if sum(any(map(str.isdigit, cell)) for cell in columns[0].cells) > 0.8 * len(columns[0].cells):
        raise _unclear(rows[0], "the first column seems to hold IDs or counts", "_,word,tag")
    if twin := next((c for c in texts if _resembles_first(c, sample)), None):
        if columns[0].distinct < 0.8 * twin.distinct and len(twin.cells) == len(sample):
            return roles | {0: "lemma", twin.index: "word"}
        pairs = _pairs(twin, sample)
        if sum(len(b) - len(a) for a, b in pairs) > 0 and twin.distinct >= len(dict(pairs)):
            cause = f"column 1 or column {twin.index + 1} may hold the words, and the other lemmas"
            raise _unclear(rows[0], cause, "lemma,word,tag")
        roles[twin.index] = "lemma"
    return roles


def seems_header(rows: list[Row], tags: int) -> bool:
    """Whether the first row is unlike the rest, in the column of tags."""
    first, *rest = (row.cells[tags] if row.cells[tags:] else "" for row in rows[:_SAMPLE])
    if not first or first in rest:
        return False
    if role_of(first) and len(first) > 3:
        return True
    if is_known(first) or not first[0].isalpha():
        return False
    has_heading = any(map(role_of, rows[0].cells))
    is_word = len(first) > 3 and not _CODE.search(first)
    is_odd = bool(rest) and sum(map(is_known, rest)) >= 0.8 * len(rest)
    return is_odd and (is_word or (has_heading and len(first) > 3))


def _is_text(column: _Column, others: list[_Column], sample: list[Row]) -> bool:
    if column.is_named or not column.is_wordlike:
        return False
    size = len(column.cells)
    rivals = [c for c in others if c is not column and not all(map(_is_number, c.cells))]
    tags = {cell for rival in rivals if rival.repeats for cell in rival.cells}
    if 2 * sum(cell in tags for cell in column.cells) > size and column.repeats:
        return False  # further tags, of the same set
    if any(rival.is_named for rival in rivals):
        # Only some words have a second tag, and those have few different ones.
        return not (column.repeats and column.distinct < _MANY and size < len(sample))
    if rivals and _resembles_first(column, sample):
        return True
    if column.repeats:
        return column.distinct > 25 * _MANY
    if column.distinct >= _MANY and column.distinct > 0.7 * size:
        return True
    is_full = 2 * size > len(sample)
    return is_full and any(rival.repeats or not rival.is_wordlike for rival in rivals)


def _pairs(column: _Column, sample: list[Row]) -> list[tuple[str, str]]:
    pairs = ((c[0].lower(), c[column.index].lower()) for _, c in sample if c[column.index :])
    return [pair for pair in pairs if all(pair)]


def _resembles_first(column: _Column, sample: list[Row]) -> bool:
    """A lemma mostly starts or ends as its form does."""
    pairs = _pairs(column, sample)
    alike = sum(a[:3] == b[:3] or a[-3:] == b[-3:] for a, b in pairs)
    return alike > 0.6 * len(pairs)


def _is_number(cell: str) -> bool:
    return cell[0].isdigit()


def _unclear(row: Row, cause: str, example: str) -> InputError:
    return row.line.error(
        f"{cause}, as in {quote(' '.join(row.cells))}; add a header, or say what the columns "
        f"hold, as in --columns {example}"
    )
