"""Wiktionary, as wiktextract writes it and kaikki.org publishes it: an entry a line."""

import json
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain
from typing import Any

from ..json_values import parse_values, string
from ..text import Line
from .entries import Entry, Notes, is_bound, require_language
from .stress import bare

_SIGN = re.compile(r'"lang_code"\s*:\s*"|"(?:senses|forms)"\s*:\s*\[\s*\{')
_POS = re.compile(r'"pos"\s*:\s*"[a-z_ -]+"')
_BOUND = re.compile(r"\w*fix|root|combining_form|clitic")
_NO_WORDS = {"character", "phrase", "proverb", "romanization", "soft-redirect", "syllable"}
#: What `forms` holds besides the word's own: the table's name, an auxiliary, a transcription.
_NO_FORMS = {
    *("table-tags", "inflection-template", "class", "classifier", "counter", "auxiliary"),
    *("romanization", "transliteration", "transcription", "multiword-construction"),
    *("error-unrecognized-form", "root", "stem"),
}
_DERIVED = {
    *("adjective", "adverb", "noun", "verb", "relational", "abstract-noun", "agent", "demonym"),
    *("diminutive", "augmentative", "pejorative", "endearing", "frequentative"),
}
_GENDERS = {"masculine", "feminine", "neuter", "common-gender"}
_ANIMACIES = {"animate", "inanimate"}
#: What all the forms of a word share, by its part of speech.
_INHERENT = {
    "noun": (_GENDERS, _ANIMACIES),
    "name": (_GENDERS, _ANIMACIES),
    "verb": ({"perfective", "imperfective"},),
}
_CLASSES = {"personal", "demonstrative", "interrogative", "relative", "possessive", "ordinal"}
_NO_SYMBOLS = {"form-of", "canonical"}


def is_kaikki(head: list[Line]) -> bool:
    text = "\n".join(line.text for line in head)
    return text.lstrip()[0] in "{[" and bool(_SIGN.search(text) and _POS.search(text))


def parse_kaikki(lines: Iterable[Line], notes: Notes, language: str | None) -> Iterator[Entry]:
    codes, seen, line = set(), set(), None
    for line, record in _records(iter(lines)):
        if not isinstance(record, dict):
            raise line.error("this is no Wiktionary entry; write an object with a word and a pos")
        if "redirect" in record and "word" not in record:
            continue
        code = string(
            record.get("lang_code") or record.get("lang") or "", "the language", line
        ).strip()
        codes.add(code)
        if not language and len(codes) > 1:
            require_language(line.path, codes, None)  # now, as a whole dump takes minutes
        if language and code != language:
            continue
        for entry in _readings(record, line, notes):
            if (key := (entry.word, entry.lemma, *entry.layers.values())) not in seen:
                seen.add(key)
                yield entry
    if line:
        require_language(line.path, codes, language)
    if chosen := language or "".join(codes):
        notes.chose(f"language {chosen}")


def _records(lines: Iterator[Line]) -> Iterator[tuple[Line, Any]]:
    """A stream, unless the file was laid out on lines. An entry's long text is not kept."""
    first = next(lines)
    if not (first.text.lstrip().startswith("{") and first.text.rstrip().endswith("}")):
        yield from parse_values([first, *lines])
        return
    for line in chain([first], lines):
        place = Line(line.path, line.number, "")
        try:
            yield place, json.loads(line.text)
        except (ValueError, RecursionError):
            yield from ((place, value) for _, value in parse_values([line]))  # names the fault


def _readings(record: dict[str, Any], line: Line, notes: Notes) -> Iterator[Entry]:
    word = string(record.get("word"), "the word", line).strip()
    tag = sys.intern(string(record.get("pos") or "unknown", "the pos", line))
    if not word:
        raise line.error("the word is missing; write it, or remove the entry")
    if tag == "unknown":
        notes.skip_untagged()
    elif _BOUND.fullmatch(tag):
        notes.skip_bound()
    elif tag in _NO_WORDS:
        notes.skip("item", "such as letters and proverbs")
    else:
        yield from _analyses(record, word, tag, line, notes)


def _analyses(
    record: dict[str, Any], word: str, tag: str, line: Line, notes: Notes
) -> Iterator[Entry]:
    """An inflected form has a page of its own, whose senses point to its headword."""
    senses = _objects(record, "senses", line) or [{}]
    forms = [*_forms(record, word, tag, line, notes)]
    own_senses = [sense for sense in senses if not sense.get("form_of")]
    glosses = (gloss for sense in own_senses for gloss in _strings(sense, "glosses")[-1:])
    gloss = "; ".join(dict.fromkeys(glosses))
    # Wiktionary states a noun's gender and a verb's aspect once, for the whole entry.
    stated = [t for _, tags in forms if "canonical" in tags for t in tags]
    stated += [t for sense in own_senses for t in _strings(sense, "tags")]
    inherent = [[t for t in stated if t in group] for group in _INHERENT.get(tag, ())]
    inherent.append([t for t in stated if t in _CLASSES and tag in ("pron", "det", "num")])

    def entry(form: str, lemma: str, tags: list[str]) -> Entry:
        groups = zip(inherent, [*_INHERENT.get(tag, ()), _CLASSES])
        added = [t for found, group in groups if group.isdisjoint(tags) for t in found]
        symbols = dict.fromkeys(t for t in (tag, *tags, *added) if t not in _NO_SYMBOLS)
        return Entry(line, form, tag, None, lemma, _layers(" ".join(symbols), gloss))

    lemmas = [word] * bool(own_senses)
    spellings = [word, *(form for form, tags in forms if "canonical" in tags)]
    inflected = _fullest([(form, tags) for form, tags in forms if "canonical" not in tags])
    for spelling in spellings if own_senses else ():
        exact = [tags for form, tags in inflected if form == spelling]
        cited = exact or [tags for form, tags in inflected if bare(form) == bare(spelling)]
        yield from (entry(spelling, word, tags) for tags in cited or [[]])
    for sense in senses:
        for target in _objects(sense, "form_of", line)[:1]:
            lemmas.append(lemma := string(target.get("word", word), "a headword", line))
            yield from (entry(form, lemma, _strings(sense, "tags")) for form in spellings)
    for lemma in dict.fromkeys(lemmas):
        yield from (entry(form, lemma, tags) for form, tags in inflected)


def _forms(
    record: dict[str, Any], word: str, tag: str, line: Line, notes: Notes
) -> Iterator[tuple[str, list[str]]]:
    for item in _objects(record, "forms", line):
        form, tags = string(item.get("form", ""), "a form", line).strip(), _strings(item, "tags")
        # `more red` and `has walked` are phrases, and a dash is a gap in a paradigm.
        is_word = form.count(" ") <= word.count(" ") and any(map(str.isalnum, form))
        if not (is_word and _NO_FORMS.isdisjoint(tags)) or is_bound(form):
            continue
        if "source" not in item and _is_derived(set(tags), tag):
            notes.skip("derived word")
        else:
            yield form, tags


def _fullest(forms: list[tuple[str, list[str]]]) -> list[tuple[str, list[str]]]:
    """The headword's line repeats forms of the table, with fewer of their tags."""
    analyses: dict[str, list[set[str]]] = {}
    for form, tags in forms:
        analyses.setdefault(form, []).append(set(tags))
    return [(form, tags) for form, tags in forms if not any(map(set(tags).__lt__, analyses[form]))]


def _is_derived(tags: set[str], tag: str) -> bool:
    """The headword's line also names other words: a diminutive, a verb of the other aspect."""
    is_partner = any(tags and tags <= group for group in _INHERENT.get(tag, ()))
    derived = (tags & _DERIVED) - {{"adj": "adjective", "adv": "adverb"}.get(tag, tag)}
    return is_partner or (bool(derived) and tags.isdisjoint({"canonical", "participle"}))


@lru_cache(maxsize=4096)
def _layers(symbols: str, gloss: str) -> Mapping[str, str]:
    return {"symbols": symbols, "scheme": "wiktionary"} | ({"gloss": gloss} if gloss else {})


def _strings(record: dict[str, Any], key: str) -> list[str]:
    items = record.get(key)
    return [" ".join(str(item).split()) for item in items] if isinstance(items, list) else []


def _objects(record: dict[str, Any], key: str, line: Line) -> list[dict[str, Any]]:
    items = record.get(key) or []
    if not (isinstance(items, list) and all(isinstance(item, dict) for item in items)):
        raise line.error(f"'{key}' is not a list of objects, as Wiktionary extracts have; mend it")
    return items
