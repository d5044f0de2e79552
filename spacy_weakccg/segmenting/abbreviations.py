"""Which words keep a full stop, judged from raw text after Kiss and Strunk (2006)."""

from collections import Counter
from collections.abc import Collection
from math import exp, log

import regex

from .sentence_counts import NUMBER, Counts, Uses
from .sentence_gaps import STOPS

_FEW = r"(?:\p{L}\p{M}*){1,2}"
#: `e.g` and `Ph.D`, but not `example.com` or `3.5`.
is_dotted = regex.compile(rf"(?:{_FEW}[{STOPS}])+{_FEW}").fullmatch
is_initial = regex.compile(r"[\p{Lu}\p{Lt}]\p{M}*").fullmatch
#: A letter that has no capital, and is not a syllable or a word as those of East Asia are.
is_caseless_letter = regex.compile(r"(?![\p{CWT}\p{Lu}\p{Lt}\p{ea=W}])\p{L}").fullmatch
_letters = regex.compile(r"[\p{L}\p{Mc}]").findall

#: The threshold of Kiss and Strunk.
_LEAST_SCORE = 0.3
#: A letter that is in this many words belongs to the language's alphabet.
_FAMILIAR = 10


def length(word: str) -> int:
    return len(_letters(word))


class Stops:
    """Weighs what follows a word's full stops against what follows the ends of sentences."""

    def __init__(self, counts: Counts, starters: Collection[str], *, small_starts: bool) -> None:
        self._counts = counts
        self._small_starts = small_starts
        #: How many of each word's stops end a paragraph or precede a usual first word.
        self.ending = Counter({word: uses.final for word, uses in counts.stops.items()})
        for (word, after), count in counts.pairs.items():
            if after in starters:
                self.ending[word] += count
        for word, uses in counts.stops.items():
            self.ending[word] = min(self.ending[word], uses.total - self._inside(uses))
        total = sum(uses.total for uses in counts.stops.values())
        self._ending_share = self.ending.total() / max(total, 1)
        self._rate = min(max(total / max(counts.words.total(), 1), 1e-3), 0.5)

    def abbreviations(self, listed: Collection[str]) -> set[str]:
        return {word for word in self._counts.stops if self._is_short(word, word in listed)}

    def mark_ordinals(self) -> bool:
        return self._seldom_end(NUMBER)

    def initials(self, listed: Collection[str]) -> set[str]:
        """The caseless letters that the text uses much, but hardly as words."""
        letters = Counter(letter for word in self._counts.words for letter in set(word))
        found = set()
        for letter in filter(is_caseless_letter, letters):
            uses = self._counts.stops.get(letter, Uses())
            bare = self._counts.words[letter] - uses.total
            is_word = bare > uses.total or uses.final or (letter in listed and not uses.total)
            if letters[letter] >= _FAMILIAR and not is_word:
                found.add(letter)
        return found

    def _inside(self, uses: Uses) -> int:
        return uses.comma + (0 if self._small_starts else uses.small)

    def _seldom_end(self, word: str, least: float = 1.5) -> bool:
        """Were it an ordinary word, at `least` so many of its stops would be seen to end."""
        uses = self._counts.stops.get(word, Uses())
        if self._inside(uses) > max(uses.total / 2, 1):
            return True
        expected = uses.total * self._ending_share
        return expected >= least and self.ending[word] < expected / 2

    def _is_short(self, word: str, is_listed: bool) -> bool:
        uses = self._counts.stops[word]
        bare = max(self._counts.words[word] - uses.total, 0)
        if word[-1].isdigit() or not length(word) or bare > uses.total:
            return False
        inside = self._inside(uses)
        if inside >= 2 and inside > bare:
            return True
        if self._score(word, uses.total, bare) < _LEAST_SCORE:
            return False
        if inside:
            return inside > bare
        # Where verbs come last, a short one is as fond of the stop as any abbreviation.
        return not uses.final and self._seldom_end(word, 4 if is_listed else 1.5)

    def _score(self, word: str, stopped: int, bare: int) -> float:
        """The log-likelihood ratio of always having a stop, less for length and bare uses."""
        ratio = 2 * (stopped * log(0.99 / self._rate) + bare * log(0.01 / (1 - self._rate)))
        size, stops = length(word), sum(map(word.count, STOPS)) + 1
        return ratio * exp(-size) * stops * float(size) ** -min(bare, 50)
