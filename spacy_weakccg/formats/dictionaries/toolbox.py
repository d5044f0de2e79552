"""Toolbox's standard format, with the markers of MDF or of a FieldWorks export."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..text import Line
from .entries import Entry, Notes, headword_entries, joined, layers_of, require_language
from .headwords import homographs, variants
from .tag_cells import split_names

FIELD = re.compile(r"\s*\\(\w+)(?:\s+(.*))?")
_PARADIGM = re.compile(r"pl|sg|rd|pdv|[1-4][sdpie]")
_NUMBERS = {"s": "sg", "d": "du", "p": "pl", "i": "pl incl", "e": "pl excl"}
#: A gloss if there is one, and else a definition.
_GLOSSES = [re.compile(p) for p in (r"ge|gl?(?:_\w+)?", "gn|gr", r"de|d(?:_\w+)?", "dn|dr")]
#: Markers of interlinear text and of USFM.
_OF_TEXT = {"id", "ref", "tx", "t", "mb", "v", "c"}
# FieldWorks refers to a homograph or a sense by number.
_NUMBERED = re.compile(r"(.*?\D)(\d*)(?: \d[\d.]*)?")

_Fields = list[tuple[str, str]]


@dataclass
class _Record:
    line: Line
    word: str
    #: The entry that a subentry stands in.
    parent: "_Record | None"
    fields: _Fields = field(default_factory=list)

    def all(self, *markers: str) -> list[str]:
        return [value for marker, value in self.fields if marker in markers]

    def first(self, marker: str) -> str:
        return next(iter(self.all(marker)), "")

    def by_tag(self, ps: str) -> dict[str, _Fields]:
        """The fields under each part of speech. Those above all of them belong to each."""
        # MDF has senses under a part of speech, and FieldWorks a part of speech in each sense.
        top = next((marker for marker, _ in self.fields if marker in (ps, "sn")), ps)
        sections: list[_Fields] = [[]]
        for marker, value in self.fields:
            if marker == top:
                sections.append([])
            sections[-1].append((marker, value))
        found: dict[str, _Fields] = {}
        tags: list[str] = []
        for section in sections[1:]:
            tags = [t for m, value in section if m == ps for t in split_names(value)] or tags
            for tag in tags:
                found.setdefault(tag, list(sections[0])).extend(section)
        return found


def is_toolbox(head: list[Line]) -> bool:
    """A table may have a few words that start with a backslash."""
    markers = [match[1] for line in head if (match := FIELD.fullmatch(line.text))]
    return 2 * len(markers) > len(head) or ("lx" in markers and len(markers) > 1)


def parse_toolbox(lines: Iterable[Line], notes: Notes, language: str | None) -> Iterator[Entry]:
    """`language` is the suffix of a marker such as `\\lx_Kar`."""
    fields = list(fields_of(lines))
    markers = dict.fromkeys(marker for _, marker, value in fields if value)
    lx = _record_marker(fields)
    records = _records(fields, lx)
    if language:
        found = [m.removeprefix(f"{lx}_") for m in markers if m.startswith(f"{lx}_")]
        require_language(records[0].line.path, found, language)
    # The parts of speech may be given in several languages, which would make as many tag sets.
    choices = ["ps", *(marker for marker in markers if marker.startswith("ps_")), "pos"]
    if not (ps := next((marker for marker in choices if marker in markers), None)):
        raise records[0].line.error("no entry has a part of speech; give them a \\ps field")
    suffix = f"_{language}" if language else ""
    notes.chose(f"words from \\{lx}{suffix}, tags from \\{ps}")
    tagged = [record for record in records if record.first(ps)]
    by_name = {r.word: r for r in reversed(tagged)} | {
        r.word + r.first("hm"): r for r in tagged if r.first("hm")
    }

    def written(record: _Record) -> list[str]:
        own = record.first(lx + suffix) if language else record.word
        return [form for form in (record.first(f"lc{suffix}"), own) if form]

    # A file that has a field for homograph numbers has other uses for digits.
    bare = {} if "hm" in markers else homographs([f for r in records for f in written(r)], notes)
    words = {bare.get(form, form) for record in records for form in (record.word, *written(record))}
    for record in records:
        main = record
        if not record.first(ps):
            name = _NUMBERED.fullmatch(record.first("mn"))
            if record.parent and (record.word in by_name or record.word in bare.values()):
                continue  # it only points to an entry of its own
            if name and not record.first("ct"):  # a compound is no variant
                main = by_name.get(name[1] + name[2], record)
        if not (forms := [bare.get(form, form) for form in written(record)]):
            notes.skip("word", f"without \\{lx}{suffix}", record.line)
            continue
        headword = (written(main) or forms)[0]
        headword = bare.get(headword, headword)
        forms += variants(record.all(f"va{suffix}", f"a{suffix}"), words)
        sections = main.by_tag(ps) or _as_its_head(record, ps, notes)
        if not sections:
            notes.skip_untagged(record.line)
        for tag, section in sections.items():
            layers = layers_of(gloss=_gloss(section))
            yield from headword_entries(record.line, headword, forms, [tag], notes, layers)
            for value, symbols in _paradigm(section if main is record else record.fields, suffix):
                cell = variants([value], words)
                yield from headword_entries(
                    record.line, headword, cell, [tag], notes, layers, symbols
                )


def _as_its_head(record: _Record, ps: str, notes: Notes) -> dict[str, _Fields]:
    """A phrase under a word has that word's part of speech, which a derived word need not."""
    parent, words = record.parent, record.word.split()
    if not (parent and words[1:] and parent.word in words) or len(tags := parent.by_tag(ps)) != 1:
        return {}
    notes.chose("an untagged phrase has its entry's part of speech")
    return dict.fromkeys(tags, record.fields)


def _gloss(fields: _Fields) -> str:
    for pattern in _GLOSSES:
        if first := next((marker for marker, _ in fields if pattern.fullmatch(marker)), None):
            values = (value for marker, value in fields if marker == first)
            return joined(part.strip() for value in values for part in value.split(";"))
    return ""


def _paradigm(fields: _Fields, suffix: str) -> Iterator[tuple[str, str]]:
    """Each field of inflected forms, with what its marker or its label says of them."""
    label = ""
    for marker, value in fields:
        if marker.partition("_")[0] == "pdl":
            label = " ".join(value.replace(",", " ").split())
        elif marker.endswith(suffix) and _PARADIGM.fullmatch(name := marker.removesuffix(suffix)):
            if name == "pdv":
                yield value, label
                label = ""
            elif name[0].isdigit():
                yield value, f"{name[0]} {_NUMBERS[name[1]]}"
            else:
                yield value, "" if name == "rd" else name


def _record_marker(fields: list[tuple[Line, str, str]]) -> str:
    """`\\lx`, or else the one that the first record starts with, as Toolbox has it."""
    markers = [marker for _, marker, _ in fields if not marker.startswith("_")]
    if "lx" in markers:
        return "lx"
    if not markers or markers[0] in _OF_TEXT | {"ps"} or {"tx", "mb"} & set(markers):
        raise fields[0][0].error(
            "this seems to be Toolbox text or USFM, as no field is \\lx; pass a lexicon whose "
            "headwords have that marker"
        )
    return markers[0]


def _records(fields: list[tuple[Line, str, str]], lx: str) -> list[_Record]:
    records: list[_Record] = []
    entry = None
    for line, marker, value in fields:
        if marker == lx:
            records.append(entry := _Record(line._replace(text=""), value, None))
        elif marker == "se" and value:  # an empty one is left from a template
            records.append(_Record(line._replace(text=""), value, entry))
        elif records and value:
            records[-1].fields.append((marker, value))
    return records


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
