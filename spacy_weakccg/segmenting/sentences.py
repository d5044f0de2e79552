"""Where sentences start, by Unicode's properties and what a language's own text has shown."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from itertools import accumulate
from typing import Any

import regex

from ..sentence import Sentence
from .abbreviations import is_dotted, is_initial
from .sentence_gaps import STOPS, Gap, gaps, is_capital, is_small
from .sentence_learning import Habits, fold, learn_habits

_blank_lines = regex.compile(r"(?:\n[^\S\n]*+\n|\u2029)\s*+").finditer
_first_letter = regex.compile(r"\p{L}").search
#: A comma or the like, with which no sentence starts.
_carries_on = regex.compile(r"[\p{Terminal_Punctuation}\p{Pe}]").match
#: The number or letter of an item in a list.
_is_label = regex.compile(r"\W*(?:\d{1,3}(?:\.\d{1,3})*|\p{Lu}|[IVX]{1,4})").fullmatch


@dataclass(frozen=True)
class SentenceModel:
    """Finds sentences. With nothing learnt, it goes by Unicode's properties alone."""

    habits: Habits = Habits()

    @classmethod
    def learn(
        cls,
        paragraphs: Iterable[str],
        listed: Mapping[str, Collection[str]],
        sentences: Sequence[Sentence],
    ) -> "SentenceModel":
        """From raw prose, the tags of listed words, and sentences with known boundaries."""
        return cls(learn_habits(paragraphs, listed, sentences))

    def keeps_stop(self, word: str) -> bool:
        """Whether a word that ends in a full stop is an abbreviation or an initial."""
        return len(word) > 1 and word[-1] in STOPS and self._is_short(word[:-1])

    def starts(self, words: Sequence[str], spaces: Sequence[bool]) -> list[bool]:
        """Whether each token opens a sentence. White space stays with the sentence before."""
        written = [word + " " if space else word for word, space in zip(words, spaces)]
        opening = {0, *self.offsets("".join(written))}
        return [place in opening for place in accumulate(map(len, written), initial=0)][:-1]

    def offsets(self, text: str) -> Iterator[int]:
        """The first character of each sentence but the first."""
        start = len(text) - len(text.lstrip())
        for blank in _blank_lines(text, start):
            yield from (start + place for place in self._within(text[start : blank.start()]))
            start = blank.end()
            if start < len(text):
                yield start
        yield from (start + place for place in self._within(text[start:]))

    def to_state(self) -> dict[str, Any]:
        state = {field.name: getattr(self.habits, field.name) for field in fields(Habits)}
        return {k: sorted(v) if isinstance(v, frozenset) else v for k, v in state.items()}

    @classmethod
    def from_state(cls, state: Mapping[str, Any]) -> "SentenceModel":
        values: dict[str, Any] = {
            k: frozenset(v) if isinstance(v, list | tuple) else v for k, v in state.items()
        }
        return cls(Habits(**values))

    def _within(self, paragraph: str) -> Iterator[int]:
        start = 0
        for gap in gaps(paragraph, self.habits.terminals):
            if gap.end < len(paragraph) and self._ends(gap, paragraph, start):
                start = gap.end
                yield start

    def _is_short(self, word: str) -> bool:
        folded = fold(word)
        if folded in self.habits.abbreviations:
            return True
        return bool(is_dotted(word) or (is_initial(word) and word not in self.habits.letter_words))

    def _ends(self, gap: Gap, text: str, start: int) -> bool:
        """Whether the sentence that began at `start` ends at the gap."""
        habits = self.habits
        if not gap.parted or _carries_on(gap.lead) or gap.start == start:
            return False
        is_stop = gap.marks in STOPS
        if is_stop and gap.start - start < 12 and _is_label(text, start, gap.start):
            return False
        first = _first_letter(text, start, min(gap.start, start + 20))
        is_lower = habits.capitals and is_small(gap.after) and not (first and is_small(first[0]))
        if is_stop and not gap.closers:
            if self._is_short(gap.before):
                return fold(gap.after) in habits.starters and not is_small(gap.after)
            return not is_lower
        if gap.marks[-1] in STOPS + "…" and not is_stop:
            return bool(is_capital(gap.after))
        return not is_lower
