"""UniMorph's tables: a lemma, one of its forms and that form's features."""

import re
import sys
from collections.abc import Iterable, Iterator
from functools import lru_cache

from ..text import Line, quote
from .entries import Entry, Notes
from .tag_cells import is_known

_PART_OF_SPEECH = re.compile(r"N|PROPN|ADJ|PRO|CLF|ART|DET|V|ADV|AUX|ADP|COMP|CONJ|NUM|PART|INTJ")
_NONFINITE = ("V.PTCP", "V.MSDR", "V.CVB")
_SEPARATOR = re.compile(r"[;|]")


def is_unimorph(head: list[Line]) -> bool:
    """A word with two tags has three cells too, but its second is a tag and its third no bundle."""
    rows = [cells for line in head if len(cells := line.cells()) >= 3]
    bundles = [
        cells
        for cells in rows
        if (";" in cells[2] or cells[2] in _NONFINITE)
        and _tag(cells[2])
        and not (cells[1].isupper() and (";" in cells[1] or is_known(cells[1])))
    ]
    return 2 * len(bundles) > len(head)


def parse_unimorph(lines: Iterable[Line], notes: Notes) -> Iterator[Entry]:
    """The lemma is a word too, though few tables list it among its forms."""
    seen = set()
    for index, line in enumerate(lines):
        lemma, *rest = line.cells()
        if not rest and not index:
            notes.skip("title")
            continue
        if len(rest) < 2 or not lemma:
            cause = f"{quote(line.text)} is not lemma<TAB>form<TAB>features, as in UniMorph"
            raise line.error(f"{cause}; mend or remove the row")
        if not (tag := _tag(rest[1])) or rest[0] in ("", "-", "--", "—"):
            notes.skip("row", "without a form or a part of speech")
            continue
        lemma, place = sys.intern(lemma), Line(line.path, line.number, "")
        for triple in (rest[0], tag, lemma), (lemma, "V" if tag in _NONFINITE else tag, lemma):
            if triple not in seen:
                seen.add(triple)
                yield Entry(place, triple[0], triple[1], None, lemma)


@lru_cache(maxsize=4096)
def _tag(bundle: str) -> str | None:
    """The features may come in any order, and a participle may be marked `V` as well."""
    features = [feature.strip() for feature in _SEPARATOR.split(bundle)]
    tags = [f for f in features if f in _NONFINITE] + [*filter(_PART_OF_SPEECH.fullmatch, features)]
    return tags[0] if tags else None
