"""UniMorph's tables: a lemma, one of its forms and that form's features."""

import csv
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

from ..text import Line, quote
from .entries import Entry, Notes
from .headings import is_header, role_of
from .stress import bare
from .tag_cells import is_known

_PART_OF_SPEECH = re.compile(r"N|PROPN|ADJ|PRO|CLF|ART|DET|V|ADV|AUX|ADP|COMP|CONJ|NUM|PART|INTJ")
_NONFINITE = ("V.PTCP", "V.MSDR", "V.CVB")
_SEPARATOR = re.compile(r"[;|]")


def unimorph_delimiter(head: list[Line]) -> str | None:
    """What parts the cells, if this is UniMorph. A spreadsheet may have changed the tabs."""
    for mark in "\t,;":
        rows = [_cells(line, mark) for line in head]
        # A word with two tags has three cells too, but its second is a tag and its third no bundle.
        bundles = [c for c in rows if c[2:] and _is_bundle(c[2]) and not _is_tag(c[1])]
        if 2 * len(bundles) > len(rows) and not is_header(rows[0]):
            return mark
    return None


def parse_unimorph(
    head: list[Line], lines: Iterable[Line], delimiter: str, notes: Notes
) -> Iterator[Entry]:
    """The lemma is a word too, though few tables list it among its forms."""
    first = [cells for line in head if len(cells := _cells(line, delimiter)) > 2]
    lemmas, forms = ({cells[i] for cells in first} for i in (0, 1))
    is_swapped = role_of(first[0][1]) == "lemma" or len(lemmas) > 1.5 * len(forms)
    if is_swapped:
        notes.chose("forms before lemmas")
    seen = set()
    headwords: dict[tuple[str, str], Entry] = {}
    cited: dict[tuple[str, str], list[Entry]] = {}
    for index, line in enumerate(lines):
        if not any(cells := _cells(line, delimiter)):
            continue
        lemma, *rest = [*cells[1::-1], *cells[2:]] if is_swapped else cells
        if not rest and not index:
            notes.skip("title")
            continue
        if len(rest) < 2 or not lemma:
            cause = f"{quote(line.text)} is not lemma<TAB>form<TAB>features, as in UniMorph"
            raise line.error(f"{cause}; mend or remove the row")
        if not (tag := _tag(rest[1].upper())) or rest[0] in ("", "-", "--", "—"):
            notes.skip("row", "without a form or a part of speech")
            continue
        lemma, place = sys.intern(lemma), Line(line.path, line.number, "")
        own = "V" if tag in _NONFINITE else tag
        headwords.setdefault((lemma, own), Entry(place, lemma, own, None, lemma, _layers(own)))
        entry = Entry(place, rest[0], tag, None, lemma, _layers(rest[1]))
        if (key := (entry.word, lemma, entry.layers["symbols"])) not in seen:
            seen.add(key)
            yield entry
            if tag == own and bare(entry.word) == bare(lemma):
                cited.setdefault((lemma, own), []).append(entry)
    for (lemma, own), headword in headwords.items():
        # A lemma that lacks its forms' stress marks has the analyses of those spelt like it.
        if all(entry.word != lemma for entry in cited.get((lemma, own), ())):
            yield from (e._replace(word=lemma) for e in cited.get((lemma, own), [headword]))


@lru_cache(maxsize=4096)
def _layers(bundle: str) -> Mapping[str, str]:
    return {"symbols": " ".join(_SEPARATOR.sub(" ", bundle).split()), "scheme": "unimorph"}


@lru_cache(maxsize=4096)
def _tag(bundle: str) -> str | None:
    """The features may come in any order, and a participle may be marked `V` as well."""
    features = [feature.strip() for feature in _SEPARATOR.split(bundle)]
    tags = [f for f in features if f in _NONFINITE] + [*filter(_PART_OF_SPEECH.fullmatch, features)]
    return tags[0] if tags else None


def _is_bundle(cell: str) -> bool:
    return (";" in cell or cell in _NONFINITE) and bool(_tag(cell))


def _is_tag(cell: str) -> bool:
    return is_known(cell) or (cell.isupper() and ";" in cell)


def _cells(line: Line, delimiter: str) -> list[str]:
    cells = line.text.split(delimiter)
    if '"' in line.text and (delimiter != "\t" or line.text.count('"') % 2 == 0):
        with suppress(csv.Error):
            cells = next(csv.reader([line.text], delimiter=delimiter, strict=True))
    return [cell.strip() for cell in cells]
