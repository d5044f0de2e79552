"""Interlinear texts as FieldWorks (FLEx) exports them."""

import unicodedata
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from ..dictionaries.xml_records import read_records
from ..text import Line
from .utterance import Tagged, Utterance, stem_tag, tidy


def parse_flextext(lines: Iterable[Line], notes: list[str]) -> Iterator[Utterance]:
    #: The writing system of each type of item. FLEx lists the baseline's first.
    systems: dict[str, str] = {}
    for line, text in read_records(lines, "interlinear-text"):
        # Older exports call a phrase `word`.
        phrases = text.findall(".//phrases/*")
        for item in (item for phrase in phrases for item in phrase.iter("item") if item.text):
            systems.setdefault(item.get("type", ""), item.get("lang", ""))
        title = _item(text, "title-abbreviation") or _item(text, "title")
        for number, phrase in enumerate(phrases, 1):
            words = list(_words(phrase, systems, line))
            written = _item(phrase, "txt", systems.get("txt")) or _joined(w for w, _ in words)
            id = ".".join(filter(None, (title, _item(phrase, "segnum") or str(number))))
            yield Utterance(line, written, id, words)
    if "txt" in systems:
        notes.append(f"text in the writing system '{systems['txt']}'")
    if "pos" in systems or "msa" in systems:
        notes.append(f"tags from the categories of {'words' if 'pos' in systems else 'stems'}")


def _item(parent: Element, type: str, system: str | None = None) -> str:
    items = (item for item in parent.iterfind("item") if item.get("type") == type and item.text)
    return next((tidy(i.text or "") for i in items if system in (None, i.get("lang", ""))), "")


def _words(phrase: Element, systems: dict[str, str], line: Line) -> Iterator[Tagged]:
    for word in phrase.iterfind("words/word"):
        # A word of another language has only its own writing system.
        if form := _item(word, "txt", systems.get("txt")) or _item(word, "txt"):
            yield form, _tag(word, systems)
        elif marks := _item(word, "punct"):
            yield from ((mark, None) for mark in marks.split())
        elif word.find("morphemes") is not None:
            raise line.error(
                "a word of this text has morphemes but no spelling; export it with the Word line"
            )


def _tag(word: Element, systems: dict[str, str]) -> str | None:
    """The categories of words and of morphemes are named differently, so they are not mixed."""
    if "pos" in systems:
        return _item(word, "pos", systems["pos"]) or None
    morphs = word.iterfind("morphemes/morph")
    stems = (m for m in morphs if not m.get("type", "").endswith(("fix", "clitic")))
    return stem_tag([(_item(m, "txt"), _item(m, "msa", systems.get("msa"))) for m in stems])


def _joined(tokens: Iterable[str]) -> str:
    """The export keeps no spaces, so punctuation goes where it usually does."""
    text, is_open, is_quoting = "", True, False
    for token in tokens:
        kind = unicodedata.category(token[0])
        opens = kind in ("Ps", "Pi") or token in "¿¡" or (token == '"' and not is_quoting)
        opens &= not token[-1].isalnum()
        closes = not opens and kind in ("Po", "Pe", "Pf") and not any(map(str.isalnum, token))
        text += token if is_open or closes else f" {token}"
        is_open, is_quoting = opens, is_quoting ^ (token.count('"') % 2 == 1)
    return text
