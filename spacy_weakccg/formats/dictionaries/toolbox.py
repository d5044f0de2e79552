"""Toolbox's standard format, with the markers of MDF or of a FieldWorks export."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..text import Line
from .entries import Entry, Notes, headword_entries, require_language
from .tag_cells import split_names

FIELD = re.compile(r"\s*\\(\w+)(?:\s+(.*))?")
#: Variants, and the forms of a paradigm.
_FORM = re.compile(r"va|a|pl|sg|rd|pdv|[1-4][sdpie]")
_USED = re.compile(rf"lx|se|lc|hm|ps|mn|ct|{_FORM.pattern}")
# FieldWorks refers to a homograph or a sense by number.
_NUMBERED = re.compile(r"(.*?\D)(\d*)(?: \d[\d.]*)?")


@dataclass
class _Record:
    line: Line
    word: str
    is_subentry: bool = False
    fields: dict[str, list[str]] = field(default_factory=dict)

    def first(self, marker: str) -> str:
        return self.fields.get(marker, [""])[0]


def is_toolbox(head: list[Line]) -> bool:
    """A table may have a few words that start with a backslash."""
    markers = [match[1] for line in head if (match := FIELD.fullmatch(line.text))]
    return 2 * len(markers) > len(head) or ("lx" in markers and len(markers) > 1)


def parse_toolbox(lines: Iterable[Line], notes: Notes, language: str | None) -> Iterator[Entry]:
    """`language` is the suffix of a marker such as `\\lx_Kar`."""
    records = list(_records(lines))
    markers = dict.fromkeys(marker for record in records for marker in record.fields)
    if language:
        found = [marker[3:] for marker in markers if marker.startswith("lx_")]
        require_language(records[0].line.path, found, language)
    # The parts of speech may be given in several languages, which would make as many tag sets.
    ps = "ps" if "ps" in markers else next((m for m in markers if m.startswith("ps_")), None)
    if not ps:
        raise records[0].line.error("no entry has a part of speech; give them a \\ps field")
    suffix = f"_{language}" if language else ""
    notes.chose(f"words from \\lx{suffix}, tags from \\{ps}")
    tagged = [record for record in records if ps in record.fields]
    by_name = {r.word: r for r in reversed(tagged)} | {
        r.word + r.first("hm"): r for r in tagged if r.first("hm")
    }
    words = {record.word for record in records}

    def spelt(record: _Record) -> list[str]:
        own = record.first(f"lx{suffix}") if language else record.word
        return [form for form in (record.first(f"lc{suffix}"), own) if form]

    for record in records:
        main = record
        if ps not in record.fields and "ct" not in record.fields:  # a compound is no variant
            name = _NUMBERED.fullmatch(record.first("mn"))
            main = by_name.get(name[1] + name[2], record) if name else record
        if record.is_subentry and ps not in record.fields and record.word in by_name:
            continue  # it only points to an entry of its own
        if not (forms := spelt(record)):
            notes.skip("word", f"without \\lx{suffix}")
            continue
        for marker, values in record.fields.items():
            if marker.endswith(suffix) and _FORM.fullmatch(marker.removesuffix(suffix)):
                forms += (_unnumbered(f, words) for value in values for f in split_names(value))
        tags = [tag for value in main.fields.get(ps, ()) for tag in split_names(value)]
        yield from headword_entries(record.line, (spelt(main) or forms)[0], forms, tags, notes)


def _unnumbered(form: str, words: set[str]) -> str:
    """Digits may also be tones, and then belong to the word."""
    bare = form.rstrip("0123456789")
    return bare if form not in words and bare in words else form


def _records(lines: Iterable[Line]) -> Iterator[_Record]:
    record = first = None
    for line, marker, value in fields_of(lines):
        first = first or line
        if marker in ("lx", "se"):
            if record:
                yield record
            record = _Record(Line(line.path, line.number, ""), value, marker == "se")
        elif record and value and _USED.fullmatch(marker.partition("_")[0]):
            record.fields.setdefault(marker, []).append(value)
    if record:
        yield record
    elif first:
        raise first.error(
            "this seems to be Toolbox text or USFM, as no field is \\lx; pass a lexicon whose "
            "headwords have that marker"
        )


def fields_of(lines: Iterable[Line]) -> Iterator[tuple[Line, str, str]]:
    """A field goes on until the next marker."""
    start, marker = None, ""
    words: list[str] = []
    for line in lines:
        if match := FIELD.fullmatch(line.text):
            if start:
                yield start, marker, " ".join(words)
            start, marker, words = line, match[1], (match[2] or "").split()
        else:
            words += line.text.split()
    if start:
        yield start, marker, " ".join(words)
