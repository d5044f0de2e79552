"""Analysers as dictionaries: they list no words, so they are asked about those of a text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

from ...core.progress import logger
from ...core.text import normalise
from ...errors import InputError
from ..text import Line
from ..transducer import Transducer
from .analyses import Analysed, Part, apertium_parts, giella_parts
from .entries import Entry, Notes
from .hunspell import hunspell_analyses

#: So many forms are remembered in prediction.
_MOST_CACHED = 200_000
_APERTIUM = re.compile(r"<[^<>]+>")
_SEPARATOR = re.compile(r"([!-/:-@\[-`{-~«»¡¿\u2010-\u2027،؛؟।॥。、，])")
_JOINERS = frozenset("'’-‐.:·")
#: A word has at most so many pieces and marks, as `jack-in-the-box` has.
_MOST_PIECES = 7


@dataclass(eq=False)
class Lookup:
    """What a trained pipeline asks about forms that training never met."""

    #: A later one overrides an earlier one, form by form.
    transducers: Sequence[Transducer]
    _cache: dict[str, Sequence[Entry]] = field(default_factory=dict, repr=False)
    _failed: set[Transducer] = field(default_factory=set, repr=False)

    def __call__(self, words: Iterable[str]) -> dict[str, Sequence[Entry]]:
        """The entries of these words' `spellings`, for those that have any."""
        if len(self._cache) > _MOST_CACHED:
            self._cache = {}
        cache, forms = self._cache, spellings(words)
        if new := {form for form in forms if form not in cache}:
            found: dict[str, Sequence[Entry]] = dict.fromkeys(new, ())
            for transducer in self.transducers:
                found |= self._ask(transducer, new)
            cache.update(found)
        return {form: cache[form] for form in forms if cache[form]}

    def _ask(self, transducer: Transducer, forms: set[str]) -> dict[str, list[Entry]]:
        found: dict[str, list[Entry]] = {}
        try:
            answers = [] if transducer in self._failed else analysed(transducer, forms, Notes())
        except InputError as error:
            self._failed.add(transducer)
            logger.warning(f"Warning: {error}. Forms that training never met are guessed.")
            return found
        for line, form, parts in answers:
            # It is too late to split a token, so a joined analysis counts as its first word.
            if (entry := parts[0].entry(line, form)) not in found.setdefault(form, []):
                found[form].append(entry)
        return found

    def to_state(self) -> list[Any]:
        return [transducer.to_state() for transducer in self.transducers]

    @classmethod
    def from_state(cls, state: list[Any] | None) -> "Lookup | None":
        return lookup_of([*map(Transducer.from_state, state or ())])


_shared: WeakValueDictionary[tuple[Transducer, ...], Lookup] = WeakValueDictionary()


def lookup_of(transducers: Sequence[Transducer]) -> Lookup | None:
    """Components share one, so that a form is looked up once, and a warning given once."""
    key = tuple(transducers)
    return _shared.setdefault(key, Lookup(key)) if key else None


def analysed(transducer: Transducer, forms: Iterable[str], notes: Notes) -> list[Analysed]:
    """As a dictionary would list them: with a capital only where that makes another word."""
    line, forms = Line(transducer.path, 0, ""), set(forms)
    answers = dict.fromkeys(transducer.analyse(forms | {v for f in forms for v in _plainer(f)}))
    known = {(form, analysis.casefold()) for form, analysis in answers}
    found: list[Analysed] = []
    for form, analysis in answers:
        if form not in forms or any((v, analysis.casefold()) in known for v in _plainer(form)):
            continue
        if analyses := _analyses(transducer, analysis, form):
            found += ((line, form, parts) for parts in analyses)
        else:
            notes.skip("answer", "without a part of speech")
    return found


def spellings(words: Iterable[str]) -> set[str]:
    """Each word as it stands, and with fewer capitals."""
    return {form for word in map(normalise, words) for form in (word, *_plainer(word))}


def possible_words(prose: Iterable[str]) -> set[str]:
    """Whatever a tokenizer may make of some prose, as the tokenizer learns from the dictionary."""
    chunks = {chunk for passage in prose for chunk in passage.split()}
    return {word for chunk in chunks for word in _stretches(chunk)}


def _stretches(chunk: str) -> Iterator[str]:
    pieces = [*filter(None, _SEPARATOR.split(chunk))]
    for start, word in enumerate(pieces):
        yield word
        for piece in pieces[start + 1 : start + _MOST_PIECES]:
            if any(_SEPARATOR.fullmatch(c) and c not in _JOINERS for c in (word[-1], piece)):
                break
            yield (word := word + piece)


def _plainer(form: str) -> set[str]:
    if form == (lower := form.lower()):
        return set()
    return {lower, form[0] + form[1:].lower()} - {form}


def _analyses(transducer: Transducer, analysis: str, form: str) -> list[list[Part]]:
    if transducer.toolkit == "Hunspell":
        return [[part] for part in hunspell_analyses(analysis)]
    parts = (apertium_parts if _APERTIUM.search(analysis) else giella_parts)(analysis, form)
    return [parts] if parts else []
