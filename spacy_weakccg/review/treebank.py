"""The CoNLL-U file under review. It is the only state, so a killed server loses nothing."""

import codecs
import hashlib
from collections.abc import Sequence
from pathlib import Path

from ..formats.corpora import status
from ..formats.corpora.block import Block
from ..formats.output import open_output
from ..formats.text import Loaded, read_lines
from .conflict import Conflict
from .faults import blocks_with_faults, without_faults


def revision(block: Block) -> str:
    """Names a sentence as it is now. An edit says which revision it was made on."""
    return hashlib.sha256(str(block).encode()).hexdigest()[:16]


class Treebank:
    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path, self.encoding = path, encoding
        self._content: bytes | None = None
        self._blocks: list[Block] = []
        self._texts: list[str] = []
        #: The comments after the last sentence.
        self._tail: list[str] = []

    @property
    def blocks(self) -> Sequence[Block]:
        """As the file has them at this moment. They are shared: change a copy."""
        if (content := self._read()) != self._content:
            file = Loaded(self.path)
            file.content = content
            lines = list(read_lines(file, self.encoding))
            self._blocks = [_with_status(block) for block in blocks_with_faults(lines)]
            self._texts, self._tail = [str(block) for block in self._blocks], []
            while lines and lines[-1].text.lstrip()[:1] in ("", "#"):
                self._tail[:0] = filter(str.strip, [lines.pop().text])
            self._content = content
        return self._blocks

    def find(self, index: int, revisions: Sequence[str]) -> int:
        """Where these sentences are: at `index`, unless others have come or gone before them."""
        blocks = self.blocks
        for start in sorted(range(len(blocks)), key=lambda start: abs(start - index)):
            if [*map(revision, blocks[start : start + len(revisions)])] == [*revisions]:
                return start
        raise Conflict(
            "This sentence was changed in another tab or editor, so it was left as it is."
        )

    def replace(self, start: int, end: int, new: Sequence[Block]) -> None:
        """Save with other sentences in place of some of `blocks`, as they were last read."""
        new, tail = [block.copy() for block in new], self._tail
        if new and not self._blocks:  # CoNLL-U has comments only before a sentence
            new[0].comments[:0], tail = tail, []
        for block in new:
            without_faults(block).sentence(self.path)  # nothing is written that cannot be read
        texts = [*self._texts[:start], *map(str, new), *self._texts[end:]]
        content = self._mark() + "".join([*texts, *(f"{line}\n" for line in tail)]).encode()
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with open_output(self.path) as file:
            file.write(content)
            if self._read() != self._content:
                raise Conflict(f"{self.path} was changed at the same moment. Try again.")
        self._blocks[start:end], self._texts, self._tail, self._content = new, texts, tail, content

    def settle(self) -> None:
        """Write the statuses that were only inferred, for `train` to see."""
        if self.blocks and "".join(self._texts).encode() not in (self._content or b""):
            self.replace(0, 0, [])

    def _read(self) -> bytes:
        return Loaded.of(self.path).content if self.path.exists() else b""

    def _mark(self) -> bytes:
        """The file is UTF-8. If the project's others are not, a byte-order mark must say so."""
        is_utf8 = codecs.lookup(self.encoding or "utf-8").name == "utf-8"
        return b"" if is_utf8 else codecs.BOM_UTF8


def _with_status(block: Block) -> Block:
    """What `parse` wrote has no status. It is untouched for as long as its checksum holds."""
    if block.get("status") is None and status.is_signed(block):
        block.put("status", status.UNTOUCHED)
    return block
