"""Wiktionary, as wiktextract writes it and kaikki.org publishes it: an entry a line."""

import json
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from ..json_values import parse_values, string
from ..text import Line
from .entries import Entry, Notes, is_bound, require_language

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
        for triple in _readings(record, line, notes):
            if triple not in seen:
                seen.add(triple)
                yield Entry(line, triple[0], triple[1], None, triple[2])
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


def _readings(record: dict[str, Any], line: Line, notes: Notes) -> Iterator[tuple[str, str, str]]:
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
        for lemma in _lemmas(record, word, line):
            yield word, tag, lemma
            yield from ((form, tag, lemma) for form in _forms(record, word, line))


def _lemmas(record: dict[str, Any], word: str, line: Line) -> list[str]:
    """An inflected form has a page of its own, whose senses point to its headword."""
    lemmas = [
        string(target.get("word", word), "a headword", line)
        for sense in _objects(record, "senses", line)
        for target in _objects(sense, "form_of", line)[:1] or [{}]
    ]
    return list(dict.fromkeys(lemmas)) or [word]


def _forms(record: dict[str, Any], word: str, line: Line) -> Iterator[str]:
    for item in _objects(record, "forms", line):
        form = string(item.get("form", ""), "a form", line).strip()
        tags = item.get("tags")
        is_own = not isinstance(tags, list) or _NO_FORMS.isdisjoint(map(str, tags))
        # `more red` and `has walked` are phrases, and a dash is a gap in a paradigm.
        is_word = form.count(" ") <= word.count(" ") and any(map(str.isalnum, form))
        if is_own and is_word and not is_bound(form):
            yield form


def _objects(record: dict[str, Any], key: str, line: Line) -> list[dict[str, Any]]:
    items = record.get(key) or []
    if not (isinstance(items, list) and all(isinstance(item, dict) for item in items)):
        raise line.error(f"'{key}' is not a list of objects, as Wiktionary extracts have; mend it")
    return items
