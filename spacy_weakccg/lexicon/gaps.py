"""What a word list lacks of a text: entries for its words, and whole word classes."""

from collections import Counter
from collections.abc import Collection, Container, Iterable, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..core.text import Text
from ..grammar.relations import UPOS
from .shapes import tag_by_shape
from .universal.prior import guess_upos

#: The classes that most languages have, and that spelling does not show.
COMMON_CLASSES = {
    "adpositions": ("ADP",),
    "pronouns": ("PRON",),
    "determiners": ("DET",),
    "conjunctions": ("CCONJ", "SCONJ"),
    "auxiliaries": ("AUX",),
    "nouns": ("NOUN",),
    "verbs": ("VERB",),
    "adjectives": ("ADJ",),
    "adverbs": ("ADV",),
}
#: Where more of the tokens than this look like names, capitals mark something else, as in German.
_MOST_NAMES = 0.2
#: A rarer word is not worth asking for out of its turn.
_LEAST_COUNT = 5
#: The share of a word's tokens that must seem to be of a missing class.
_LIKELY = 0.25
#: A guess takes time with every entry, and gains little from more than these.
_MOST_ENTRIES = 20_000


@dataclass(frozen=True)
class Gaps:
    """Each array has a value for each word of the text's vocabulary."""

    #: Whether the list has the word, in any letter case.
    listed: np.ndarray
    #: Whether it is unlisted, not told by its shape, and the commonest of its case twins.
    wanted: np.ndarray
    #: Whether it is unlisted and looks like a name.
    names: np.ndarray
    #: How many tokens it has together with its case twins.
    counts: np.ndarray
    #: How many tokens are listed, and how many are either listed or in need of it.
    covered: int
    total: int

    @classmethod
    def of(cls, text: Text, words: Iterable[str], *, by_shape: bool) -> Self:
        """`by_shape` says that punctuation, numbers, symbols and names are tagged unlisted."""
        known, folded = {word.lower() for word in words}, [w.lower() for w in text.vocabulary]
        listed = np.array([word in known for word in folded], bool)
        is_free = ~listed & by_shape
        shaped = is_free & np.array([bool(tag_by_shape(w)) for w in text.vocabulary], bool)
        names = is_free & _names(text, folded)
        totals, first = Counter[str](), dict[str, int]()
        for i in np.argsort(-text.counts, kind="stable").tolist():
            totals[folded[i]] += int(text.counts[i])
            first.setdefault(folded[i], i)
        leads = np.isin(np.arange(len(folded)), list(first.values()))
        counts = np.array([totals[word] for word in folded], np.int64)
        covered, total = text.counts[listed].sum(), text.counts[~(shaped | names)].sum()
        return cls(listed, leads & ~listed & ~shaped, names, counts, int(covered), int(total))

    @property
    def coverage(self) -> float:
        return self.covered / max(self.total, 1)

    @property
    def shares(self) -> np.ndarray:
        """The coverage that each wanted word would add."""
        return self.counts * (self.wanted & ~self.names) / max(self.total, 1)


def missing_classes(upos: Container[str]) -> list[str]:
    """The names of the common classes that have none of these tags."""
    return [name for name, tags in COMMON_CLASSES.items() if not any(t in upos for t in tags)]


def likely_missing(text: Text, gaps: Gaps, entries: Mapping[str, Collection[str]]) -> list[int]:
    """Wanted words that seem to be of a class that `entries`, in UPOS, lack; most useful first."""
    missing = missing_classes(set().union(*entries.values())) if entries else []
    is_asked = gaps.wanted & ~gaps.names & (gaps.counts >= _LEAST_COUNT)
    if not (missing and is_asked.any()):
        return []
    tags = [UPOS.index(tag) for name in missing for tag in COMMON_CLASSES[name]]
    beliefs = guess_upos(text, _sample(entries, text))[:, tags].sum(axis=1)
    words = np.flatnonzero(is_asked & (beliefs >= _LIKELY))
    return sorted(words.tolist(), key=lambda word: -gaps.counts[word] * beliefs[word])


def _sample(entries: Mapping[str, Collection[str]], text: Text) -> dict[str, Collection[str]]:
    """The entries of the text's words, and an even sample of the others."""
    present, step = {word.lower() for word in text.vocabulary}, 1 + len(entries) // _MOST_ENTRIES
    pairs = enumerate(entries.items())
    return {word: tags for i, (word, tags) in pairs if i % step == 0 or word.lower() in present}


def _names(text: Text, folded: list[str]) -> np.ndarray:
    """The words that have a capital within a sentence, and are never in lower case."""
    inside = text.counts - np.bincount(text.words[text.starts[:-1]], minlength=len(folded))
    words = set(text.vocabulary)
    capitals = [w[:1].isupper() and lower not in words for w, lower in zip(text.vocabulary, folded)]
    names = np.array(capitals, bool) & (inside > 0)
    return names & (text.counts[names].sum() <= _MOST_NAMES * len(text.words))
