"""What a language's raw text, word list and annotated sentences show about its sentences."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import regex

from ..sentence import Sentence
from .abbreviations import StopCounts, find_abbreviations
from .sentence_gaps import _WORD, STOPS, gaps, is_capital, is_small

_words = regex.compile(_WORD).findall


@dataclass(frozen=True)
class Habits:
    terminals: str = ""
    abbreviations: frozenset[str] = frozenset()
    starters: frozenset[str] = frozenset()
    letter_words: frozenset[str] = frozenset()
    capitals: bool = True


def fold(word: str) -> str:
    return word.casefold()


def learn_habits(
    paragraphs: Iterable[str], listed: Mapping[str, Collection[str]], sentences: Sequence[Sentence]
) -> Habits:
    words: Counter[str] = Counter()
    counts = StopCounts()
    for text in paragraphs:
        words.update(_words(fold(text)))
        for gap in gaps(text):
            if gap.marks in STOPS and gap.before and gap.parted:
                word = fold(gap.before)
                counts.stopped[word] += 1
                counts.inside[word] += bool(is_small(gap.after) and is_capital(text))
                counts.final[word] += gap.end == len(text)
    share = sum(counts.final.values()) / max(sum(counts.stopped.values()), 1)
    found = find_abbreviations(counts, words, listed, share)
    found |= {fold(word[:-1]) for word in listed if word[-1:] == "." and word[:1].isalpha()}
    return Habits("|" if "PUNCT" in listed.get("|", ()) else "", frozenset(found))
