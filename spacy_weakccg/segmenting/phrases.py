"""Which entries with spaces are one word, as in Vietnamese, and which are phrases."""

from collections import Counter
from itertools import chain

from ..core.text import plain_form
from .characters import fold, pattern
from .examples import Examples

_SYLLABLE = pattern(r"[\p{Latin}--[aeiouy]]{0,4}[aeiouy]{1,4}[\p{Latin}--[aeiouy]]{0,3}")
#: Syllables are written apart if this share of entries have a space, and this share of all
#: that stands between spaces is one syllable.
_SPACED, _MONOSYLLABIC = 0.1, 0.8
#: How many occurrences in sentences settle it for the entries that they lack.
_ENOUGH = 10


def spaced_words(examples: Examples) -> frozenset[str]:
    """The known words with spaces that stay one token."""
    spaced = {word for word in examples.known if " " in word}
    if not spaced:
        return frozenset()
    apart, whole = _written_apart(spaced, examples), examples.tokens
    joined = sum(whole[word] for word in spaced if word.replace(" ", "").isalpha())
    by_default = joined > apart.total() if joined >= _ENOUGH else _writes_syllables_apart(examples)
    return frozenset(
        word
        for word in spaced
        if (whole[word] >= apart[word] if whole[word] or apart[word] else by_default)
    )


def _writes_syllables_apart(examples: Examples) -> bool:
    entries = [word.split() for word in examples.listed]
    if sum(len(words) > 1 for words in entries) < _SPACED * len(entries):
        return False
    pieces = Counter(filter(str.isalpha, chain.from_iterable(entries)))
    syllables = sum(n for piece, n in pieces.items() if _SYLLABLE.fullmatch(plain_form(piece)))
    return syllables > _MONOSYLLABIC * pieces.total()


def _written_apart(phrases: set[str], examples: Examples) -> Counter[str]:
    """How often the sentences have each as several words."""
    sizes = {phrase.count(" ") + 1 for phrase in phrases}
    apart: Counter[str] = Counter()
    for sentence in examples.sentences:
        words = list(map(fold, sentence.words))
        runs = (" ".join(words[i : i + n]) for n in sizes for i in range(len(words) - n + 1))
        apart.update(run for run in runs if run in phrases)
    return apart
