"""LIFT, the XML that FieldWorks, WeSay and The Combine export."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..text import Line
from .entries import Entry, Notes, headword_entries, require_language
from .xml_records import read_records, text_of

_BOUND_TYPE = re.compile(r"fix\b|^bound", re.IGNORECASE)
_NOT_SPELLING = re.compile(r"-fonipa|-Zxxx|-audio", re.IGNORECASE)


class _Record(NamedTuple):
    line: Line
    #: Pairs of writing system and text. The first of a system is its headword.
    forms: list[tuple[str, str]]
    tags: list[str]
    #: The ID of the entry that this one is a variant of.
    main: str | None

    def spelt(self, system: str) -> list[str]:
        return [text for language, text in self.forms if language == system]


def parse_lift(lines: Iterable[Line], notes: Notes, language: str | None) -> Iterator[Entry]:
    """By default in the writing system that spells the most entries."""
    records: list[_Record] = []
    by_id: dict[str | None, _Record] = {}
    for line, entry in read_records(lines, "entry"):
        if entry.get("dateDeleted"):
            continue
        if not (forms := _forms(entry)) and _is_bound(entry):
            notes.skip_bound(line)
            continue
        records.append(_Record(line, forms, list(_tags(entry)), _main_entry(entry)))
        senses = [sense.get("id") for sense in entry.iter("sense")]
        by_id |= dict.fromkeys(filter(None, [entry.get("id"), *senses]), records[-1])
    systems = Counter(system for record in records for system in dict(record.forms))
    if not systems:
        return
    if language:
        require_language(records[0].line.path, systems, language)
    system = language or max(systems, key=lambda s: (not _NOT_SPELLING.search(s), systems[s]))
    others = " ".join(other for other in systems if other != system)
    notes.chose(f"writing system {system}" + (f", not {others}" if others else ""))
    for record in records:
        main = by_id.get(record.main, record)
        if spelt := record.spelt(system):
            headword = (main.spelt(system) or spelt)[0]
            yield from headword_entries(
                record.line, headword, spelt, record.tags or main.tags, notes
            )
        else:
            notes.skip("word", f"not written in {system}")


def _forms(entry: Element) -> list[tuple[str, str]]:
    """A bound stem has a citation form that is a word, but an affix has none."""
    variants = [variant for variant in entry.findall("variant") if not _is_bound(variant)]
    holders = [*entry.findall("citation"), *entry.findall("lexical-unit"), *variants]
    if kind := _is_bound(entry):
        holders = entry.findall("citation") if kind.lower().startswith("bound") else []
    forms = (
        (form.get("lang", ""), _marked(text_of(text), _morph_type(holder) or _morph_type(entry)))
        for holder in holders
        for form in holder.findall("form")
        for text in form.findall("text")
    )
    return [(system, text) for system, text in forms if text]


def _is_bound(element: Element) -> str | None:
    """Its kind of morpheme, if that is a bound one."""
    return kind if _BOUND_TYPE.search(kind := _morph_type(element)) else None


def _morph_type(element: Element) -> str:
    kinds = (t.get("value", "") for t in element.findall("trait") if t.get("name") == "morph-type")
    return next(kinds, "")


def _marked(text: str, kind: str) -> str:
    """A clitic has `=` on the side of its host, whichever mark the lexicon gives it."""
    pattern = {"enclitic": "={}", "proclitic": "{}="}.get(kind.lower())
    return pattern.format(text.strip("=-")) if pattern and text.strip("=-") else text


def _tags(parent: Element) -> Iterator[str]:
    """Not those of a reversal, which are the other language's."""
    for child in parent:
        if child.tag == "grammatical-info" and (tag := _clean(child.get("value", ""))):
            yield tag
        elif child.tag in ("sense", "subsense"):
            yield from _tags(child)


def _main_entry(entry: Element) -> str | None:
    for relation in entry.findall("relation"):
        if any(trait.get("name") == "variant-type" for trait in relation.findall("trait")):
            return relation.get("ref")
    return None


def _clean(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))
