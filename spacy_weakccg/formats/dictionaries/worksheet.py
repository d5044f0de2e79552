"""A word list that is being filled in. Rows are added and tags set; nothing else in it changes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from ...errors import FilePath, InputError
from ..output import open_output
from ..sheet import edited_text, unguarded, written_cells
from ..text import Loaded, Row, quote, read_lines
from .columns import guess_columns, seems_header
from .header import has_header
from .headings import KEPT, Role, parse_columns, roles_of
from .rows import NUMERIC, split_rows
from .tag_cells import fill_cell, tags_in
from .xlsx import Changes, edited_workbook, fragile_part, is_workbook, read_workbook

#: A row's values by heading.
Record = Mapping[str, object]

_ELSEWHERE = "name a new file, with --merge to carry your entries over"
# UTF-32 comes first, as its little-endian mark starts with UTF-16's.
_MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")


@dataclass(frozen=True)
class Worksheet:
    #: Read once, so that an edit is made to the very rows that were looked at.
    path: Loaded
    encoding: str | None
    #: The name of the sheet, in a workbook.
    title: str | None
    header: Row | None
    roles: list[Role | None]
    #: Those below the header, whether they have a tag yet or not.
    rows: list[Row]
    #: Whether a header or `--columns` says where tags go. If not, a row must have some.
    is_named: bool = True
    language: str | None = None

    @classmethod
    def open(cls, path: FilePath, encoding: str | None) -> Self:
        """A sheet with a header, which can take new rows."""
        if not (sheet := cls.read(path, encoding)).header:
            cause = "the file exists, and has no word and tag header to add rows under"
            raise InputError(path, None, f"{cause}; {_ELSEWHERE}")
        if part := sheet.fragile_part:
            raise InputError(path, None, f"adding rows would lose {part}; {_ELSEWHERE}")
        return sheet

    @classmethod
    def read(
        cls,
        path: FilePath,
        encoding: str | None,
        columns: str | None = None,
        language: str | None = None,
    ) -> Self:
        """Any table of words, with or without a header."""
        return cls.read_all(path, encoding, columns, language)[0]

    @classmethod
    def read_all(
        cls, path: FilePath, encoding: str | None, columns: str | None, language: str | None
    ) -> list[Self]:
        """Of a workbook, every sheet that has a header, or else the first."""
        path, given = Loaded.of(path), parse_columns(columns, path) if columns else None
        sheets: dict[str | None, list[Row]] = {}
        if is_workbook(path):
            sheets.update(read_workbook(path).items())
        else:
            sheets[None] = split_rows([li for li in read_lines(path, encoding) if li.text.strip()])
        found = []
        for title, rows in sheets.items():
            if has_header(rows):
                at, row = next((at, row) for at, row in enumerate(rows) if has_header([row]))
                roles = given or roles_of(row.cells)
                found.append(cls(path, encoding, title, row, roles, rows[at + 1 :], True, language))
        if found:
            return found
        title, rows = next(iter(sheets.items()), (None, []))
        sheet = cls(path, encoding, title, None, given or [], rows, bool(given), language)
        if not given:
            return [replace(sheet, roles=_guessed_roles(rows))]
        has_own = rows and "tag" in given and seems_header(rows, given.index("tag"))
        return [replace(sheet, header=rows[0], rows=rows[1:]) if has_own else sheet]

    @property
    def words(self) -> frozenset[str]:
        return frozenset(word for word, _ in self.listing())

    @property
    def fragile_part(self) -> str | None:
        """What would be lost if the file were written."""
        return fragile_part(self.path.content) if self.title else None

    def listing(self) -> Iterator[tuple[str, Row]]:
        """Each row of the language, with its word."""
        for row in self.rows:
            cells = dict(zip(self.roles, row.cells))
            is_wanted = not self.language or cells.get("language") == self.language
            # Tables joined with `cat` repeat their header.
            is_header = self.header and row.line.text == self.header.line.text
            if (word := cells.get("word")) and is_wanted and not is_header:
                yield self.plain(word), row

    def append(self, records: Sequence[Record]) -> None:
        """Fill the columns that the sheet has, wherever they stand."""
        headings = self.header.cells if self.header else []
        keys = ["word" if r == "word" else h.lower() for h, r in zip(headings, self.roles)]
        new = self._edited({}, [[record.get(key) for key in keys] for record in records])
        with open_output(self.path) as file:
            file.write(new)

    def with_tags(self, word: str, tags: Sequence[str]) -> bytes:
        """The file with just these tags for a word. A tag that stays keeps its row and count."""
        rows = [row for listed, row in self.listing() if listed == word]
        old = [self._tag_cells(row) for row in rows]
        new = [{at: [t for t in cell if t in tags] for at, cell in row.items()} for row in old]
        cells = [cell for row in new for cell in row.values()]
        fresh = [tag for tag in tags if not any(tag in cell for cell in cells)]
        has_counts = any(NUMERIC.fullmatch(cell) for row in rows for cell in row.cells)
        # Vacant cells first. In a filled one, a new tag would take half of the other's count.
        for cell in sorted(cells, key=bool):
            if not (cell and has_counts):
                fill_cell(cell, fresh)
        added: list[Sequence[object]] = []
        while fresh:
            fill_cell(cell := [fresh.pop(0)], fresh)
            values = {"word": word, "tag": " ".join(cell), "language": self.language}
            added.append([values.pop(role or "", None) for role in self.roles])
        changes = {row.line.number: self._change(row, *pair) for row, *pair in zip(rows, old, new)}
        return self._edited({n: change for n, change in changes.items() if change != {}}, added)

    def plain(self, cell: str) -> str:
        """Without the apostrophe that kept it from being a formula."""
        return unguarded(cell) if self.header and not self.title else cell

    def _role(self, row: Row, column: int) -> Role | None:
        role = self.roles[column] if column < len(self.roles) else None
        cell = row.cells[column] if column < len(row.cells) else ""
        if self.is_named and (role or column < len(self.roles)):
            return role
        if role in ("tag", None) and cell:
            return "count" if NUMERIC.fullmatch(cell) else "tag"
        return role

    def _tag_cells(self, row: Row) -> dict[int, list[str]]:
        cells = row.cells + [""] * (len(self.roles) - len(row.cells))
        columns = (at for at in range(len(cells)) if self._role(row, at) == "tag")
        return {at: list(tags_in(self.plain(cells[at])) or ()) for at in columns}

    def _change(
        self, row: Row, old: dict[int, list[str]], new: dict[int, list[str]]
    ) -> dict[int, str] | None:
        change = {at: " ".join(tags) for at, tags in new.items() if tags != old[at]}
        if any(new.values()):  # then a count without its tag would be taken for another's
            counts = [at + 1 for at in change if not new[at] and self._role(row, at + 1) == "count"]
            return change | dict.fromkeys(counts, "")
        if self.is_named:
            return change
        if {self._role(row, at) for at, cell in enumerate(row.cells) if cell} & {*KEPT, "lemma"}:
            raise row.line.error(
                f"without a tag, {quote(' '.join(row.cells))} would have to go, whole; "
                "add a header with 'word' and 'tag', under which a row may be left unfilled"
            )
        return None

    def _edited(self, changes: Changes, added: Sequence[Sequence[object]]) -> bytes:
        old = self.path.content
        if self.title:
            return edited_workbook(self.path, old, self.title, changes, added)
        marked = (name for name in _MARKED_ENCODINGS if old.startswith("\ufeff".encode(name)))
        encoding = next(marked, self.encoding or "utf-8")
        header = self.header.cells if self.header else None
        text = edited_text(old.decode(encoding), self._delimiter(), header, changes, added)
        try:
            return text.encode(encoding)
        except UnicodeEncodeError:
            cause = f"{encoding} cannot hold the new rows; save the file as UTF-8"
            raise InputError(self.path, None, cause) from None

    def _delimiter(self) -> str:
        """The one that gives the cells that were read."""
        rows = [self.header] if self.header else self.rows[:50]

        def fits(mark: str) -> int:
            return sum(len(written_cells(line.text, mark)) == len(cells) for line, cells in rows)

        return max("\t;,", key=fits)


def is_table(layout: str) -> bool:
    """Whether a word list that was read in this layout is one that `Worksheet` reads."""
    return layout.split(" (")[0] in ("a table", "a workbook")


def _guessed_roles(rows: list[Row]) -> list[Role | None]:
    """As the reader takes a table without a header: tags are in the first column left over."""
    known: dict[int, Role] = guess_columns(rows) if rows else {0: "word"}
    first = min(set(range(len(known) + 1)) - set(known))
    roles: dict[int, Role] = {**known, first: "tag"}
    return [roles.get(column) for column in range(max(roles) + 1)]
