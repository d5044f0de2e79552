"""The records of an XML file, one at a time. No entity is expanded, and nothing is fetched."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...errors import FilePath
from ..text import Line, first_bytes, open_bytes

_ROOT = re.compile(r"\s*(?:(?:<\?.*?\?>|<!--.*?-->)\s*)*+<(?:!DOCTYPE\s+)?([\w:.-]+)[\s>/\[]", re.S)
#: Records are read by recursion, and none is a tenth as deep.
_DEEPEST = 200
_DECLARED = re.compile(rb"<\?xml\s[^>]*encoding\s*=\s*[\"']([\w.-]+)[\"']")


def root_of(head: list[Line]) -> str | None:
    """The name of the outermost element. A table may start with the word `<s>`, and is no XML."""
    text = "\n".join(line.text for line in head) + "\n"
    root = _ROOT.match(text)
    is_declared = text.lstrip().startswith(("<?xml", "<!DOCTYPE", "<!--"))
    if root and (is_declared or root[1] in ("lift", "dictionary", "TEI", "TEI.2", "html")):
        return root[1].rpartition(":")[2]
    return "" if text.lstrip().startswith("<?xml ") else None


def declared_encoding(path: FilePath) -> str | None:
    if not first_bytes(path).startswith(b"<?xml"):
        return None
    with open_bytes(path) as file:
        declared = _DECLARED.match(file.read(200))
    # What can be read as ASCII is not UTF-16, whatever it says.
    return declared[1].decode() if declared and b"utf" not in declared[1].lower() else None


def text_of(element: Element) -> str:
    return unicodedata.normalize("NFC", " ".join("".join(element.itertext()).split()))


def read_records(lines: Iterable[Line], *names: str) -> Iterator[tuple[Line, Element]]:
    """Each outermost element of these names, with its first line. Names lose their prefixes."""
    records = _Records(names)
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
    def __init__(self, names: tuple[str, ...]) -> None:
        self.names, self.depth, self.builder = names, 0, TreeBuilder()
        self.line = self.start = Line("", 0, "")
        self.finished: list[tuple[Line, Element]] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.CharacterDataHandler = self._text
        self.parser.StartDoctypeDeclHandler = self._doctype
        self.parser.SkippedEntityHandler = self._entity

    def _doctype(self, name: str, system: str | None, public: str | None, subset: int) -> None:
        """FreeDict names a DTD, which is never opened. A `.dix` goes on to another program."""
        if subset or ((system or public) and not name.startswith(("TEI", "tei"))):
            raise self.line.error(
                "the DOCTYPE may declare entities, which are neither expanded nor fetched; remove "
                "it, and write out any that the file uses"
            )

    def _entity(self, name: str, is_parameter: int) -> None:
        raise self.line.error(f"the entity &{name}; is neither expanded nor fetched; write it out")

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        if self.depth > _DEEPEST:
            raise self.line.error(f"the XML is nested over {_DEEPEST} deep; flatten it")
        if not self.depth and name in self.names:
            self.builder, self.start = TreeBuilder(), self.line._replace(text="")
        if self.depth or name in self.names:
            self.depth += 1
            self.builder.start(name, attributes)

    def _close(self, name: str) -> None:
        if self.depth:
            self.depth -= 1
            element = self.builder.end(name.rpartition(":")[2])
            if not self.depth:
                self.finished.append((self.start, element))

    def _text(self, text: str) -> None:
        if self.depth:
            self.builder.data(text)
