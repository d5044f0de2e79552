"""One sentence of CoNLL-U as it is written, so that a change to one cell leaves all the rest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ...annotation.sentence import Sentence
from ...errors import FilePath
from ..text import Line, blocks, read_lines
from .comments import comment_name
from .conllu import parse_conllu
from .conllu_plus import as_conllu
from .layers import OPEN
from .row import COLUMNS, Row, cells, replaced


@dataclass
class Block:
    comments: list[str]
    rows: list[Row]
    #: Each word's `arc_confidence`, if a parser has just given them. They are not written.
    confidences: Sequence[float] = field(default=(), compare=False)

    @classmethod
    def of(cls, text: str) -> "Block":
        """From lines that `parse_conllu` has accepted."""
        comments, rows = [], []
        for line in filter(str.strip, text.split("\n")):
            if line.lstrip().startswith("#"):
                comments.append(line.lstrip())
            else:
                rows.append(
                    Row(*[cell.strip() or OPEN for cell in line.split("\t")[: len(COLUMNS)]])
                )
        return cls(comments, rows)

    def __str__(self) -> str:
        """With the blank line after it."""
        return "\n".join([*self.comments, *map("\t".join, map(cells, self.rows))]) + "\n\n"

    def copy(self) -> "Block":
        return Block(self.comments.copy(), [Row(*cells(row)) for row in self.rows])

    @property
    def words(self) -> list[Row]:
        return [row for row in self.rows if row.id.isdigit()]

    @property
    def id(self) -> str | None:
        return self.get("sent_id")

    @property
    def text(self) -> str:
        return self.get("text") or self.sentence().text

    def sentence(self, path: FilePath = "sentence") -> Sentence:
        lines = str(self).split("\n")
        return next(parse_conllu(Line(path, n, line) for n, line in enumerate(lines, 1)))

    def get(self, name: str) -> str | None:
        """The value of the comment `# name = value`."""
        for line in self.comments:
            if name in line and comment_name(line) == name:
                return line.partition("=")[2].strip()
        return None

    def put(self, name: str, value: str | None) -> None:
        """Set a comment, or with None remove it."""
        new = None if value is None else f"# {name} = {value}"
        if name in "\n".join(self.comments):
            names = [comment_name(line) for line in self.comments]
            self.comments = replaced(self.comments, names, name, new)
        elif new:
            self.comments = [*self.comments, new]

    def drop_enhanced(self) -> None:
        """The enhanced graph belongs to the basic tree, and is stale once that has changed."""
        self.rows = [row for row in self.rows if "." not in row.id]
        for row in self.rows:
            row.enhanced = OPEN


def read_blocks(path: FilePath, encoding: str | None = None) -> list[Block]:
    """A file's sentences, checked as `parse_conllu` checks them."""
    return blocks_of(read_lines(path, encoding))


def blocks_of(lines: Iterable[Line]) -> list[Block]:
    """Comments that stand alone go to the sentence after them."""
    found, waiting = [], list[Line]()
    for run in blocks(as_conllu(lines)):
        waiting += run
        if sentence := next(parse_conllu(waiting), None):
            found.append(Block.of(sentence.conllu))
            waiting = []
    return found
