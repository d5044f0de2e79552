"""Words in text without spaces: a unigram model, which can also spell out words that it lacks."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from math import inf, log
from typing import Any, Self

from .characters import ATTACHED, UNSPACED, fold, pattern

_RUN = pattern(f"{UNSPACED}[{UNSPACED}{ATTACHED}]*")
_SPACE_BETWEEN = pattern(rf"(?<=[{UNSPACED}\p{{M}}])[ \u200b](?={UNSPACED})")
#: What no boundary falls within: a letter with its marks, and a vowel that is written before it.
_UNIT = pattern(
    r"\p{Katakana}[\p{Katakana}\p{Lm}]{0,15}\p{M}*"
    rf"|\p{{Logical_Order_Exception}}?.(?:\p{{InSC=Invisible_Stacker}}.|{ATTACHED}|\p{{GCB=SM}})*"
)
#: With more spaces than this for each unit, the text has its words apart already.
_SPACED = 0.2
#: In units: the longest word that is spelt out, and the longest that is looked up.
_LONGEST_NEW, _LONGEST_KNOWN = 8, 24
#: The probability that the next word is spelt out.
_NOVELTY = 0.3
#: How often an unlisted word must be found, to be known from then on.
_RECURRING = 2
_ROUNDS = 3
#: More runs than this change the model little, and take long.
_MOST_RUNS = 20_000


@dataclass(frozen=True)
class UnspacedModel:
    """Costs are negative log probabilities."""

    words: Mapping[str, float]
    #: Of spelling out a word: for each unit, for a unit never seen, and for each length from 1.
    units: Mapping[str, float]
    unseen: float
    lengths: list[float]

    @classmethod
    def learn(cls, paragraphs: Iterable[str], known: Collection[str]) -> "UnspacedModel | None":
        """None if there is no such script, or if the text puts spaces between its words."""
        written = [paragraph for paragraph in paragraphs if _RUN.search(paragraph)]
        found = islice(chain.from_iterable(map(_RUN.findall, written)), _MOST_RUNS)
        runs = [_UNIT.findall(fold(run)) for run in found]
        listed = {word: _UNIT.findall(word) for word in sorted(known) if _RUN.fullmatch(word)}
        spaces = sum(len(_SPACE_BETWEEN.findall(paragraph)) for paragraph in written)
        size = sum(len(_UNIT.findall(run)) for p in written for run in _RUN.findall(p))
        if not (runs or listed) or spaces > _SPACED * size:
            return None
        # New words resemble the list's types, and not the text's tokens.
        units = Counter(chain.from_iterable(listed.values()))
        units.update(set(chain.from_iterable(runs)))
        total = units.total() + 1
        spelling = {unit: log(total / count) for unit, count in sorted(units.items())}
        sizes = Counter(map(len, listed.values()))
        weights = [sizes[n] + 2.0 ** -abs(n - 2) for n in range(1, _LONGEST_NEW + 1)]
        lengths = [log(sum(weights) / weight / _NOVELTY) for weight in weights]

        def model(counts: Counter[str]) -> UnspacedModel:
            mass = counts.total() / (1 - _NOVELTY)
            words = {word: log(mass / count) for word, count in sorted(counts.items())}
            return cls(words, spelling, log(total), lengths)

        def is_new(word: str, count: int) -> bool:
            """Common neighbours recur too, so some part of a new word must be no word itself."""
            return count >= _RECURRING and not all(u in listed for u in _UNIT.findall(word))

        current = model(Counter(listed.keys()))
        for _ in range(_ROUNDS):
            counts = Counter(word for run in runs for word in current._best(run, run))
            kept = {w: n for w, n in counts.items() if w in listed or is_new(w, n)}
            current = model(Counter(kept) + Counter(listed.keys()))
        return current

    @cached_property
    def _starts(self) -> frozenset[str]:
        return frozenset(word[:end] for word in self.words for end in range(1, len(word) + 1))

    def split(self, run: str) -> list[str]:
        units = _UNIT.findall(run)
        return self._best(units, list(map(fold, units)))

    def _best(self, units: list[str], folded: list[str]) -> list[str]:
        """Viterbi's algorithm."""
        size, words, starts = len(units), self.words, self._starts
        spelling = [self.units.get(unit, self.unseen) for unit in folded]
        costs, back = [0.0] + [inf] * size, [0] * (size + 1)
        for start in range(size):
            cost = costs[start]
            for end, length in zip(range(start + 1, size + 1), self.lengths):
                cost += spelling[end - 1]
                if cost + length < costs[end]:
                    costs[end], back[end] = cost + length, start
            word = ""
            for end in range(start + 1, min(size, start + _LONGEST_KNOWN) + 1):
                if (word := word + folded[end - 1]) not in starts:
                    break
                if (cost := costs[start] + words.get(word, inf)) < costs[end]:
                    costs[end], back[end] = cost, start
        found, end = [], size
        while end:
            found.append("".join(units[back[end] : end]))
            end = back[end]
        return found[::-1]

    def to_state(self) -> list[Any]:
        return [self.words, self.units, self.unseen, self.lengths]

    @classmethod
    def from_state(cls, state: list[Any]) -> Self:
        return cls(*state)
