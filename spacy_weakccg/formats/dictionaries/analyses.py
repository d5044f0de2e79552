"""Analyses as transducers write them: Apertium's `dog<n><pl>`, and Giella's `dog+N+Pl`."""

import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

from ...lexicon.tag_names import upos_of
from ..text import Line
from .entries import Entry, Notes
from .tag_cells import JOIN

_PART = re.compile(r"((?:[^<\\]|\\.)*+)((?:<[^<>]+>)+)((?:[^+<\\]|\\.)*+)\+?")
_ESCAPE = re.compile(r"\\(.)")
#: The seam before the part of a phrase that does not inflect, and the number of a homograph.
_LEMMA_MARKS = re.compile(r"#(?=.)|(?<=[^\W\d]{2})[¹²³⁴⁵⁶⁷⁸⁹]$")
_BRACKETED = re.compile(r"\[\+?([^\[\]]+)\]")
_NO_STEM = re.compile(r"[A-Z]\w*/.+|Hom\d|v\d")
#: The classes that a derivation can give.
_DERIVED = frozenset(["N", "V", "A", "Adv"])
#: Where the second symbol changes the part of speech.
_DECISIVE = {("det", "ord"), ("num", "ord"), ("N", "Prop")}
#: The lemma that all personal pronouns share, which is no word.
_PRONOUN = "prpers"


class Part(NamedTuple):
    """The analysis of one word."""

    lemma: str
    tag: str
    layers: Mapping[str, str]

    def entry(self, line: Line, word: str) -> Entry:
        lemma = None if self.lemma == _PRONOUN else self.lemma or None
        return Entry(line, word, self.tag, None, lemma, self.layers)


Analysed = tuple[Line, str, list[Part]]


def apertium_parts(analysis: str, form: str) -> list[Part]:
    """One for each of the words that `+` joins; none if it has no symbols."""
    parts, at = [], 0
    while found := _PART.match(analysis, at):
        lemma, symbols, rest = found.groups()
        lemma, at = unescaped(lemma + rest if rest.startswith("#") else lemma), found.end()
        if not form.startswith(lemma):
            lemma = _LEMMA_MARKS.sub("", lemma)
        parts.append(Part(sys.intern(lemma), *described(symbols[1:-1], "><", "apertium")))
    return parts


def giella_parts(analysis: str, form: str) -> list[Part]:
    """A compound or a derived word is one word, of the class that its last part has."""
    *first, last = re.split(r"(?<=.)#(?=[^+])", _BRACKETED.sub(r"+\1", analysis))
    pieces = re.split(r"(?<=.)\+(?=[^+])", last)
    if re.match(r"\+[A-Z]+(?:\+|$)", last):  # the class comes first, as in `+N+trano`
        pieces = [*filter(None, last.split("+"))]
        symbols = " ".join(piece for piece in pieces if not piece.islower())
        return [Part("".join(filter(str.islower, pieces)), *described(symbols, " ", "giella"))]
    # Tags and prefixes may stand before the stem, as in `PV/e+nipâw+V` and `un+lock+V`.
    own = [i for i, piece in enumerate(pieces) if not _NO_STEM.fullmatch(piece)]
    classes = [i for i in own[1:] if pieces[i][0].isupper()]
    if not (classes := classes or [i for i in own[1:] if upos_of(pieces[i])]):
        return []
    stems = [pieces[i] for i in own if i < classes[0]]
    lemma = "".join(stems)
    if first:  # all but the last part of a compound stay as they are written
        lower = form.lower()
        seam = max(
            range(1, len(form)),
            key=lambda i: (shared_start(lower[i:], lemma.lower()), i),
            default=0,
        )
        head = form[:seam] if first[0][:1].isupper() else lower[:seam]
        lemma = head + lemma if shared_start(lower[seam:], lemma.lower()) else ""
    derived = max((i for i, piece in enumerate(pieces) if piece.startswith("Der/")), default=0)
    start = next((i for i in classes if i > derived > 0 and pieces[i] in _DERIVED), classes[0])
    before = [piece for piece in pieces[: classes[0]] if piece not in stems]
    symbols = " ".join(pieces[start:] + before)
    return [Part(sys.intern(lemma), *described(symbols, " ", "giella"))]


def entries_of(analysed: Iterable[Analysed], notes: Notes) -> Iterator[Entry]:
    """Each distinct analysis of each form. One that joins several words splits its form."""
    plain: dict[tuple[str, str, int], tuple[Line, Part]] = {}
    joined: dict[str, list[tuple[Line, list[Part]]]] = {}
    for line, form, parts in analysed:
        if len(parts) > 1:
            joined.setdefault(form, []).append((line, parts))
        else:
            plain.setdefault(_key(form, parts[0]), (line, parts[0]))
    lemmas = {part.lemma for own in joined.values() for _, parts in own for part in parts}
    paradigms: dict[str, list[tuple[str, Part]]] = {}
    whole = set()
    for (form, lemma, _), (_, part) in plain.items():
        if form in joined:
            whole.add(form)
        if lemma in lemmas and " " not in form:
            paradigms.setdefault(lemma, []).append((form, part))
    for form, own in joined.items():
        splits = [_words(form, parts, paradigms) for _, parts in own]
        words = next((split for split in splits if "".join(split) == form), splits[0])
        if form in whole or " " in form or len(form) < len(words) or not all(words):
            notes.chose("joined analyses of phrases, and of forms that are also words, stay whole")
            for line, parts in own:
                plain.setdefault(_key(form, parts[0]), (line, parts[0]))
            continue
        yield Entry(own[0][0], form, JOIN.join(words))
        for (line, parts), split in zip(own, splits):
            for word, part in zip(split, parts):
                if word:
                    plain.setdefault(_key(word, part), (line, part))
    yield from (part.entry(line, form) for (form, _, _), (line, part) in plain.items())


def unescaped(text: str) -> str:
    return _ESCAPE.sub(r"\1", text) if "\\" in text else text


def _key(form: str, part: Part) -> tuple[str, str, int]:
    return form, part.lemma, id(part.layers)


@cache
def described(listed: str, separator: str, scheme: str) -> tuple[str, Mapping[str, str]]:
    """Equal analyses share one mapping."""
    symbols = listed.split(separator)
    tag = ".".join(symbols[:2]) if tuple(symbols[:2]) in _DECISIVE else symbols[0]
    layers = {"symbols": " ".join(symbols)} | ({"scheme": scheme} if scheme else {})
    return sys.intern(tag), MappingProxyType(layers)


def shared_start(one: str, other: str) -> int:
    """How many letters they start with in common."""
    return next(
        (i for i, (a, b) in enumerate(zip(one, other)) if a != b), min(len(one), len(other))
    )


def _words(
    form: str, parts: list[Part], paradigms: Mapping[str, list[tuple[str, Part]]]
) -> list[str]:
    """The pieces of the form, if its parts are written so elsewhere; or else their free forms."""
    choices = [_forms(part, paradigms.get(part.lemma, [])) for part in parts]
    return _cut(form, choices) or [own[0] if own else "" for own in choices]


def _forms(part: Part, paradigm: list[tuple[str, Part]]) -> list[str]:
    """The ways of writing a part, from the closest analysis to the furthest."""
    wanted = set(part.layers["symbols"].split())

    def distance(pair: tuple[str, Part]) -> tuple[bool, int, bool, int]:
        form, other = pair
        differing = wanted.symmetric_difference(other.layers["symbols"].split())
        return not form[0].isalpha(), len(differing), form != part.lemma, len(form)

    def agrees(other: Part) -> bool:
        symbols = set(other.layers["symbols"].split())
        return symbols <= wanted or wanted <= symbols

    alike = sorted((pair for pair in paradigm if pair[1].tag == part.tag), key=distance)
    # All pronouns share a lemma, so another cell of the paradigm may be another word.
    forms = [form for i, (form, other) in enumerate(alike) if not i or agrees(other)]
    is_word = part.lemma and part.lemma != _PRONOUN and " " not in part.lemma
    return forms + [part.lemma] * bool(is_word)


def _cut(form: str, choices: list[list[str]]) -> list[str]:
    first, *others = choices
    if not others:
        return [form] * (form in first)
    for word in dict.fromkeys(first):
        if form.startswith(word) and (rest := _cut(form[len(word) :], others)):
            return [word, *rest]
    return []
