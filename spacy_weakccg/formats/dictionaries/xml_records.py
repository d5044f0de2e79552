"""The records of an XML file, one at a time. No entity is expanded, and nothing is fetched."""

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...errors import FilePath
from ..text import Line, first_bytes, open_bytes

_ROOT = re.compile(r"\s*(?:(?:<\?.*?\?>|<!--.*?-->)\s*)*+<(?:!DOCTYPE\s+)?([\w:.-]+)[\s>/\[]", re.S)
_DECLARED = re.compile(rb"<\?xml\s[^>]*encoding\s*=\s*[\"']([\w.-]+)[\"']")


def root_of(head: list[Line]) -> str | None:
    """The name of the outermost element. A table may start with the word `<s>`, and is no XML."""
    text = "\n".join(line.text for line in head) + "\n"
    root = _ROOT.match(text)
    is_declared = text.lstrip().startswith(("<?xml", "<!DOCTYPE", "<!--"))
    if root and (is_declared or root[1] in ("lift", "dictionary", "TEI", "html")):
        return root[1]
    return "" if text.lstrip().startswith("<?xml ") else None


def declared_encoding(path: FilePath) -> str | None:
    if not first_bytes(path).startswith(b"<?xml"):
        return None
    with open_bytes(path) as file:
        declared = _DECLARED.match(file.read(200))
    # What can be read as ASCII is not UTF-16, whatever it says.
    return declared[1].decode() if declared and b"utf" not in declared[1].lower() else None


def read_records(lines: Iterable[Line], name: str) -> Iterator[tuple[Line, Element]]:
    """Each element of that name, with the line that it starts on."""
    records = _Records(name)
    line, number = None, 0
    try:
        for line in lines:
            # Blank lines before the declaration are not XML, but harm nothing.
            text = "\n" * (line.number - number) + line.text if number else line.text.lstrip()
            records.line, number = line, line.number
            records.parser.Parse(text, False)
            yield from records.finished
            records.finished.clear()
        records.parser.Parse("", True)
        yield from records.finished
    except expat.ExpatError as error:
        assert line is not None
        cause = f"this is not well-formed XML ({expat.ErrorString(error.code)})"
        raise line.error(f"{cause}; mend it, or export the file again") from None


class _Records:
    def __init__(self, name: str) -> None:
        self.name, self.depth, self.builder = name, 0, TreeBuilder()
        self.line = self.start = Line("", 0, "")
        self.finished: list[tuple[Line, Element]] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.CharacterDataHandler = self._text
        self.parser.StartDoctypeDeclHandler = self._doctype

    def _doctype(self, name: str, system: str | None, public: str | None, subset: int) -> None:
        """Entities can be declared nowhere else."""
        if system or public or subset:
            raise self.line.error(
                "the DOCTYPE may declare entities, which are neither expanded nor fetched; remove "
                "it, and write out any that the file uses"
            )

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        if not self.depth and name == self.name:
            self.builder, self.start = TreeBuilder(), self.line._replace(text="")
        if self.depth or name == self.name:
            self.depth += 1
            self.builder.start(name, attributes)

    def _close(self, name: str) -> None:
        if self.depth:
            self.depth -= 1
            element = self.builder.end(name)
            if not self.depth:
                self.finished.append((self.start, element))

    def _text(self, text: str) -> None:
        if self.depth:
            self.builder.data(text)
