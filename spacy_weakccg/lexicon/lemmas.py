"""A word's lemma: the one that the dictionary gives, or the one headword that it is traced to."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..core.text import normalise
from ..grammar.relations import UPOS
from .affixes import Affixes

#: A trace must be this strong, and so many times as strong as any that leads to another lemma.
_LEAST_STRENGTH, _LEAD = 0.1, 3.0


@dataclass(frozen=True)
class Lemmatiser:
    #: For each tag, the lemma of each word that the dictionary gives one.
    given: Mapping[str, Mapping[str, str]]
    #: Whether a listed word that has no lemma is a headword, and so its own.
    lists_headwords: bool

    @classmethod
    def of(cls, lemmas: Mapping[tuple[str, str], str], lists_headwords: bool) -> "Lemmatiser":
        given: dict[str, dict[str, str]] = {}
        for (word, tag), lemma in lemmas.items():
            given.setdefault(tag, {})[normalise(word)] = lemma
        return cls(given, lists_headwords and not given)

    def __bool__(self) -> bool:
        return bool(self.given) or self.lists_headwords

    def __call__(self, word: str, tag: str, upos: str | None, affixes: Affixes | None) -> str:
        """Empty where there is no telling."""
        given, lower = self.given.get(tag, {}), normalise(word).lower()
        if lemma := given.get(normalise(word)) or given.get(lower):
            return lemma
        if affixes is None or upos is None:
            return ""
        number, strengths = UPOS.index(upos), dict[str, float]()
        if affixes.headwords.get(lower, 0) >> number & 1:
            return (word if upos == "PROPN" else lower) if self.lists_headwords else ""
        for trace in affixes.traces(lower):
            lemma = trace.headword if self.lists_headwords else given.get(trace.headword)
            if lemma and affixes.headwords[trace.headword] >> number & 1:
                strengths[lemma] = max(strengths.get(lemma, 0), affixes.strength(trace, number))
        first, second, *_ = [*sorted(strengths.values(), reverse=True), 0.0, 0.0]
        is_clear = first >= max(_LEAST_STRENGTH, _LEAD * second)
        return max(strengths, key=strengths.__getitem__) if is_clear else ""

    def to_state(self) -> list[Any]:
        return [self.given, self.lists_headwords]
