"""Scripture in USFM, as Paratext writes it: the text of each verse."""

import re
from collections.abc import Iterable, Iterator

from ..text import Line
from .interlinear import Interlinear

# The space after a marker that opens is part of it.
_MARKER = re.compile(r"\\\+?([a-z][a-z0-9]*(?:-[se]|-\d+)?|(?=\*))(?:(\*)|\s?)")
_CLOSER = r"\\\+?[a-z0-9]*\*"
#: Before a closing marker, or after a milestone, which drafts of USFM 3 did not close.
_ATTRIBUTES = re.compile(rf"\|[^\\]*(?={_CLOSER})|(?<=-s)\s*\|[^\\]*")
_OPEN_ATTRIBUTES = re.compile(r"\\\+?[a-z][\w-]*[\s|][^\\]*$")
#: No list of attributes has more characters.
_LONGEST = 2000
_NUMBER = re.compile(r"\s*(\d+[a-z]?(?:\u200f?[-–,]\d+[a-z]?)*)\s*")
_VERSE = re.compile(r"\s*(?:\\\w.*?)?\\v\s+\d")
_BOOK = re.compile(r"\s*\\id\s+\w{3}\b")
_FRONT = re.compile(r"\s*\\(?:c\s+\d|(?:usfm|toc\d|mt\d?|ip)\s)")

#: Paragraphs that are not the text: titles, headings, introductions and remarks.
_HEADINGS = re.compile(
    r"(?:id|ide|usfm|sts|rem|restore|h|toca?|mte?|ms|mr|s|sr|r|sp|sd|cl|cp|cd|qa|qd|lit|periph|k\d"
    r"|imte?|is|ip[iqrc]?|imi?|imq|iq|ib|ili|iot?|iex|ie)\d?"
)
_PARAGRAPHS = re.compile(r"(?:p[orcihb]?|pm[ocr]?|mi?|cls|nb|b|q[rcm]?|d|l[hfi]|lim|tr)\d?")
_CELLS = re.compile(r"t[hc][rc]?\d+(?:-\d+)?")
#: What is left out up to its closing marker: notes, figures and other numberings.
_ASIDES = {"f", "fe", "ef", "x", "ex", "fig", "va", "vp", "ca", "rq", "cat", "fm", "esb"}
_ASIDES |= {"efe", "efm", "fv", "pro"}
#: Styles and milestones, whose text is kept. Markers that start with `z` are a project's own.
_STYLES = re.compile(
    r"add|addpn|bk|dc|k|nd|ord|pn|png|qs|qac|qt|sig|sls|tl|wj|em|bd|it|bdit|no|sc|sup|ndx|rb|pl"
    r"|w[ghal]?|ta|vid|jmp|ref|xt|ior|iqt|litl|lik|liv\d?|ts|z\w*|\w+-[se]|"
)


def is_usfm(sample: list[Line]) -> bool:
    texts = [line.text for line in sample if line.text.strip()]
    has_front = any(map(_BOOK.match, texts)) and any(map(_FRONT.match, texts))
    return has_front or any(map(_VERSE.match, texts))


def parse_usfm(lines: Iterable[Line], notes: list[str]) -> Iterator[Interlinear]:
    notes.append("verses without headings and notes")
    book = None
    for verse in _verses(lines):
        if verse.text and (name := (verse.id or "").rpartition(" ")[0]) != book:
            verse.comments, book = {"newdoc id": name} if name else {}, name
        yield verse


def _verses(lines: Iterable[Line]) -> Iterator[Interlinear]:
    book = chapter = verse = ""
    start, parts, is_text = None, list[str](), False
    for line, marker, text in _without_asides(lines):
        if marker in ("id", "c", "v"):
            if start:
                yield Interlinear(start, "".join(parts), _reference(book, chapter, verse))
            start, parts, is_text = line, [], marker == "v"
            if marker == "id":
                book, chapter, verse = "".join(text.split()[:1]), "", ""
            elif not (number := _NUMBER.match(text)):
                raise line.error(f"\\{marker} has no number; write one after it")
            elif marker == "c":
                chapter, verse = number[1], ""
            else:
                verse, text = number[1], text[number.end() :]
        elif _HEADINGS.fullmatch(marker):
            is_text = False
        elif _PARAGRAPHS.fullmatch(marker):
            is_text, text = bool(chapter or verse), f" {text}"
        elif _CELLS.fullmatch(marker):
            text = f" {text}"
        elif not _STYLES.fullmatch(marker):
            raise line.error(
                f"\\{marker} is no marker of USFM's running text, so what follows it may not be "
                "text; correct or remove it"
            )
        if is_text:
            parts.append(text.replace("~", " ").replace("//", " "))
    if start:
        yield Interlinear(start, "".join(parts), _reference(book, chapter, verse))


def _reference(book: str, chapter: str, verse: str) -> str:
    return f"{book} {':'.join(filter(None, (chapter, verse)))}".strip()


def _without_asides(lines: Iterable[Line]) -> Iterator[tuple[Line, str, str]]:
    """Each opening marker with the text after it. Any other text has the marker ''."""
    aside, opened = "", None
    for line in _unwrapped(lines):
        first, *rest = _MARKER.split(_ATTRIBUTES.sub("", line.text) + " ")
        for marker, star, text in [("", None, first), *zip(rest[::3], rest[1::3], rest[2::3])]:
            if opened and marker in ("id", "c", "v"):
                raise _unclosed(opened, aside)
            if opened:
                if (star and marker == aside) or marker == f"{aside}e" == "esbe":
                    opened = None
                    yield line, "", text
            elif marker in _ASIDES and not star:
                aside, opened = marker, line
            else:
                yield line, "" if star else marker, text
    if opened:
        raise _unclosed(opened, aside)


def _unwrapped(lines: Iterable[Line]) -> Iterator[Line]:
    """A line is joined to the next if it stops within a marker, whose attributes may run on."""
    held = None
    for line in lines:
        if held and not _opens(line.text) and _OPEN_ATTRIBUTES.search(held.text[-_LONGEST:]):
            held = held._replace(text=f"{held.text} {line.text}")
            continue
        if held:
            yield held
        held = line
    if held:
        yield held


def _opens(text: str) -> bool:
    """Whether its first marker is one that opens."""
    return (start := text.find("\\")) >= 0 and not re.match(_CLOSER, text[start:])


def _unclosed(line: Line, marker: str) -> Exception:
    closer = "esbe" if marker == "esb" else f"{marker}*"
    return line.error(f"\\{marker} is not closed within its verse; end it with \\{closer}")
