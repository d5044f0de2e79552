"""LIFT, the XML that FieldWorks, WeSay and The Combine export."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..text import Line
from .entries import Entry, Notes, headword_entries, joined, layers_of, require_language
from .xml_records import read_records, text_of

_BOUND_TYPE = re.compile(r"fix\b|^bound", re.IGNORECASE)
_NO_INFLECTION = re.compile(r"variant|inflected|dialect|spelling", re.IGNORECASE)
_NOT_SPELLING = re.compile(r"-fonipa|-Zxxx|-audio", re.IGNORECASE)


class _Record(NamedTuple):
    line: Line
    #: Pairs of writing system and text. The first of a system is its headword.
    forms: list[tuple[str, str]]
    #: The glosses of each part of speech with its further symbols.
    senses: dict[tuple[str, str], list[str]]
    #: The ID of the entry that this one is a variant of.
    main: str | None
    #: How it is inflected, if that is the kind of variant.
    inflection: str

    def spelt(self, system: str) -> list[str]:
        return [text for language, text in self.forms if language == system]


def parse_lift(lines: Iterable[Line], notes: Notes, language: str | None) -> Iterator[Entry]:
    """By default in the writing system that spells the most entries."""
    records: list[_Record] = []
    by_id: dict[str | None, _Record] = {}
    for line, entry in read_records(lines, "entry"):
        if entry.get("dateDeleted"):
            notes.skip("deleted word", line=line)
            continue
        if not (forms := _forms(entry)) and _is_bound(entry):
            notes.skip_bound(line)
            continue
        records.append(_Record(line, forms, _senses(entry), *_main_entry(entry)))
        senses = [sense.get("id") for sense in entry.iter("sense")]
        by_id |= dict.fromkeys(filter(None, [entry.get("id"), *senses]), records[-1])
    systems = Counter(system for record in records for system in dict(record.forms))
    if not systems:
        for record in records:
            notes.lose(record.line, "word", "without a form")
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
            if not (analyses := record.senses or main.senses):
                notes.skip_untagged(record.line)
            for (tag, symbols), glosses in analyses.items():
                layers = layers_of(gloss=joined(glosses))
                symbols = f"{symbols} {record.inflection}".strip()
                yield from headword_entries(
                    record.line, headword, spelt, [tag], notes, layers, symbols
                )
        else:
            notes.skip("word", f"not written in {system}", record.line)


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


def _senses(entry: Element) -> dict[tuple[str, str], list[str]]:
    found: dict[tuple[str, str], list[str]] = {}
    for sense, info in _with_grammar(entry, None):
        if info is not None and (tag := _clean(info.get("value", ""))):
            # FieldWorks writes features as `{Noun agreement}[gender:f number:pl]`.
            values = (t.get("value", "") for t in info if "inflection-feature" in t.get("name", ""))
            symbols = " ".join(s for value in values for s in re.findall(r":([^\s\[\]{]+)", value))
            texts = sense.findall("gloss") or sense.findall("definition/form")
            found.setdefault((tag, symbols), []).extend(
                text_of(text) for text in texts if text.get("lang") == texts[0].get("lang")
            )
    return found


def _with_grammar(
    sense: Element, above: Element | None
) -> Iterator[tuple[Element, Element | None]]:
    """Each sense's own, or its parent's. Not a reversal's, which is the other language's."""
    infos = sense.findall("grammatical-info")
    yield from [(sense, info) for info in infos] if infos else [(sense, above)]
    for child in sense:
        if child.tag in ("sense", "subsense"):
            yield from _with_grammar(child, infos[0] if infos else above)


def _main_entry(entry: Element) -> tuple[str | None, str]:
    for relation in entry.findall("relation"):
        traits = relation.findall("trait")
        if kinds := [t.get("value", "") for t in traits if t.get("name") == "variant-type"]:
            inflections = (kind.lower() for kind in kinds if not _NO_INFLECTION.search(kind))
            return relation.get("ref"), " ".join(inflections)
    return None, ""


def _clean(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))
