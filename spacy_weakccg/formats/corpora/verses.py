"""Verses as plain text: a line each after its reference, or numbered within paragraphs."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from ..text import Line
from .interlinear import Interlinear

_BOOK = r"(?:[1-4] ?)?[^\W\d_][^\s\d|,;]*(?: [^\W\d_][^\s\d|,;]*){0,2}"
_REFERENCE = re.compile(
    rf"\s*(?:(?P<book>{_BOOK})[ \t|_]*)?(?P<chapter>\d{{1,3}})[:.\t|]"
    r"(?P<verse>(?P<first>\d{1,3})[a-z]?(?:[-–]\d{1,3}[a-z]?)?)(?P<gap> *[\t|]|:?\s+|$)"
)
#: Book, chapter and verse as one number, as in the Parallel Bible Corpus.
_CODE = re.compile(r"\s*(\d{8})(?:\t|$)")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_NUMBER = re.compile(
    rf"(?<![\w{_RAISED}])(?<!\d[.,:/-])\[?(\d{{1,7}}|[{_RAISED}]{{1,3}})(?![\d{_RAISED}]|[.,:/-]\d)"
    r"(?:[.)\]]\s*|\s+|(?=[^\W\d]|[\"'“‘«(¿¡])|$)"
)
#: So many numbers must count up before bare ones are believed.
_FEWEST = 3
#: A translation may leave out a few verses.
_GAP = 3


def is_verses(sample: list[Line], tokenized: bool) -> bool:
    """Prose may start with a time or a number too, but then the next line does not count on."""
    filled = [line for line in sample if line.text.strip() and not line.text.startswith("#")]
    found = [match for line in filled if (match := _REFERENCE.match(line.text))]
    sure = sum(match["gap"].endswith(("\t", "|")) for match in found)
    sure += sum(bool(_CODE.match(line.text)) for line in filled)
    steps = sum(int(b["first"]) == int(a["first"]) + 1 for a, b in pairwise(found))
    if sure and 3 * sure >= len(filled):
        return True
    if steps and 2 * steps >= len(found) and 3 * len(found) >= len(filled):
        return True
    # In tokenised text, a number is likelier a token.
    verses = [] if tokenized else [verse for verse in parse_verses(filled, []) if verse.id]
    opening = sum(not verse.text.lstrip()[:1].islower() for verse in verses)
    return len(verses) >= _FEWEST and 2 * opening > len(verses) and 4 * len(verses) >= len(filled)


def parse_verses(lines: Iterable[Line], notes: list[str]) -> Iterator[Interlinear]:
    notes.append("references and verse numbers as IDs")
    counter = _Counter()
    start, id, parts = None, None, list[str]()
    for line, coming in _with_next_number(lines):
        is_break = not line.text.strip() or line.text.startswith("#")
        for reference, text in [(None, "")] if is_break else _pieces(line, counter, coming):
            if start and (reference or is_break):
                yield Interlinear(start, " ".join(parts), id)
                start = None
            if not start and not is_break:
                start, id, parts = line, reference, []
            parts.append(text)
    if start:
        yield Interlinear(start, " ".join(parts), id)


def _with_next_number(lines: Iterable[Line]) -> Iterator[tuple[Line, int]]:
    """Each line, and the number that the next one with any text starts with, or else 0."""
    held: list[Line] = []
    for line in chain(lines, [None]):
        if line is None or line.text.strip():
            number = _NUMBER.match(line.text.strip()) if line else None
            yield from ((before, _value(number) if number else 0) for before in held)
            held = []
        held += [line] if line else []


def _value(number: re.Match[str]) -> int:
    return int(unicodedata.normalize("NFKC", number[1]))


class _Counter:
    """Bare numbers are told from those of the text by counting up from 1."""

    def __init__(self) -> None:
        self.chapter = self.verse = 0
        #: How many verses in a row have each started a line.
        self.leading = 0

    def take(self, verse: int) -> str:
        self.chapter += verse == 1
        self.verse = verse
        return f"{self.chapter}:{verse}" if self.chapter > 1 else str(verse)


def _pieces(line: Line, counter: _Counter, coming: int) -> Iterator[tuple[str | None, str]]:
    """Each reference with its text. Text that carries on the line before has none."""
    text = line.text.strip()
    if match := _REFERENCE.match(text):
        counter.verse = 0
        reference = f"{match['book'] or ''} {match['chapter']}:{match['verse']}"
        yield reference.strip(), text[match.end() :]
        return
    if match := _CODE.match(text):
        yield match[1], text[match.end() :]
        return
    numbers = list(_NUMBER.finditer(text))
    values = [_value(number) for number in numbers]
    id, end = None, 0
    for number, value, following in zip(numbers, values, [*values[1:], None]):
        step = value - counter.verse if counter.verse else 0
        if not number.start():
            is_verse = value == 1 or 0 < step <= _GAP
        else:
            # `He had 3 sons. 3 They` and `He had 3 sons.` must both keep the sons.
            is_marked = number[1][0] in _RAISED or _follows_mark(text, number.start())
            counts_on = following == value + 1 and counter.leading < _FEWEST
            is_verse = step == 1 and (counts_on or (is_marked and following != value))
            is_verse &= value != coming
        if is_verse:
            counter.leading = 0 if number.start() else counter.leading + 1
            if number.start():
                yield id, text[end : number.start()]
            id, end = counter.take(value), number.end()
    yield id, text[end:]


def _follows_mark(text: str, position: int) -> bool:
    before = text[max(0, position - 4) : position].rstrip()
    return not before or unicodedata.category(before[-1]) in ("Po", "Pe", "Pf")
