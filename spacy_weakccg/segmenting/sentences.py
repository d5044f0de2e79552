"""Where sentences start, by Unicode's properties and what a language's own text has shown."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from itertools import accumulate
from operator import add
from typing import Any

import regex

from ..annotation.sentence import Sentence
from .abbreviations import is_dotted, is_initial
from .sentence_counts import is_ordinal
from .sentence_gaps import STOPS, Gap, fold, gaps, is_capital, is_small, is_terminal
from .sentence_habits import SHORT, Habits
from .sentence_learning import learn_habits
from .sentence_unmarked import BARE, capitalised, heading_length

_blank_lines = regex.compile(r"(?:\n[^\S\n]*+\n|\u2029)\s*+").finditer
_first_letter = regex.compile(r"\p{L}").search
#: A comma or the like, with which no sentence starts.
_carries_on = regex.compile(r"[\p{Terminal_Punctuation}\p{Pe}]").match
#: The number or letter of an item in a list.
_is_label = regex.compile(r"\W*(?:\d{1,3}(?:\.\d{1,3})*|\p{Lu}|[IVX]{1,4})").fullmatch
_open_bracket = regex.compile(r"(?r)[(\[（][^()\[\]（）]*+").match
_closing_bracket = regex.compile(r"[^()\[\]（）]*+[)\]）]").match
#: A word that a tokenizer has left its stop, as spaCy's do for `Mrs.`
_is_kept = regex.compile(rf"[\p{{Lu}}\p{{CWT}}]{{2,5}}[{STOPS}]").fullmatch
#: The longest aside in brackets that is held together, in characters on either side of a mark.
_ASIDE = 80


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

    def starts(self, words: Sequence[str], spaces: Sequence[bool], text: str = "") -> list[bool]:
        """Whether each token opens a sentence. White space stays with the sentence before.

        It saves time to pass the `text` that the tokens make.
        """
        text = text or "".join(word + " " * space for word, space in zip(words, spaces))
        kept = {word[:-1] for word in words if word[-1:] in STOPS and _is_kept(word)}
        opening = {0, *self.offsets(text, kept)}
        places = accumulate(map(add, map(len, words), spaces), initial=0)
        return list(map(opening.__contains__, places))[:-1]

    def offsets(self, text: str, kept: Collection[str] = ()) -> Iterator[int]:
        """The first character of each sentence but the first. `kept` are further abbreviations."""
        start = len(text) - len(text.lstrip())
        for blank in _blank_lines(text, start):
            yield from (start + i for i in self._within(text[start : blank.start()], kept))
            start = blank.end()
            if start < len(text):
                yield start
        yield from (start + i for i in self._within(text[start:], kept))

    def to_state(self) -> dict[str, Any]:
        state = {field.name: getattr(self.habits, field.name) for field in fields(Habits)}
        return {k: sorted(v) if isinstance(v, frozenset) else v for k, v in state.items()}

    @classmethod
    def from_state(cls, state: Mapping[str, Any]) -> "SentenceModel":
        values: dict[str, Any] = {
            k: frozenset(v) if isinstance(v, list | tuple) else v for k, v in state.items()
        }
        return cls(Habits(**values))

    def _within(self, paragraph: str, kept: Collection[str]) -> Iterator[int]:
        start = 0
        for gap in gaps(paragraph, self.habits.terminals):
            if _may_end(gap, paragraph, start) and self._ends(gap, paragraph, start, kept):
                yield from self._unmarked(paragraph, start, gap.start)
                start = gap.end
                yield start
        yield from self._unmarked(paragraph, start, len(paragraph))

    def _unmarked(self, text: str, start: int, end: int) -> Iterator[int]:
        if BARE in self.habits.endings and (heading := heading_length(text[start:end])):
            start += heading
            yield start
        for place, word in capitalised(text[start:end], self.habits.endings):
            if fold(word) in self.habits.openers and not _is_label(text, start, start + place - 2):
                yield start + place

    def _is_short(self, word: str) -> bool:
        habits, folded = self.habits, fold(word)
        if folded in habits.abbreviations or is_dotted(word):
            return True
        return word in habits.initials or bool(
            is_initial(word) and folded not in habits.letter_words
        )

    def _may_be_short(self, gap: Gap) -> bool:
        """An unknown short word: a title before a name, or a label before a number."""
        habits, word = self.habits, gap.before
        if is_ordinal(word):
            return habits.ordinals
        if not habits.short_words or not word.isalpha() or len(word) > SHORT:
            return False
        is_title = word.istitle() and bool(is_capital(gap.after)) and not gap.lead
        return (is_title or gap.after[:1].isdigit()) and fold(word) not in habits.short_words

    def _ends(self, gap: Gap, text: str, start: int, kept: Collection[str]) -> bool:
        """Whether the sentence that began at `start` ends at the gap."""
        habits, is_upper = self.habits, bool(is_capital(gap.after))
        is_starter = fold(gap.after) in habits.starters and not is_small(gap.after)
        if gap.is_stop and (
            gap.before in kept or self._is_short(gap.before) or self._may_be_short(gap)
        ):
            is_closing = bool(gap.closers) or fold(gap.before) in habits.closing
            return (is_starter and not self._is_short(gap.after)) or (is_closing and is_upper)
        if gap.is_speech and not is_upper and fold(gap.after) in habits.continuers:
            return False
        if gap.kind in habits.pauses:
            return False
        if gap.kind == "…":
            return is_upper or is_starter
        if not gap.before_small:
            return True
        if gap.is_speech or not is_terminal(gap.kind):
            return _starts_small(text, start, gap) and not gap.is_speech
        return habits.small_starts or _starts_small(text, start, gap)


def _starts_small(text: str, start: int, gap: Gap) -> bool:
    """A writer who gave this sentence no capital will not give the next one any."""
    first = _first_letter(text, start, min(gap.start, start + 20))
    return bool(first and is_small(first[0]))


def _may_end(gap: Gap, text: str, start: int) -> bool:
    """False in the places where no language ends a sentence."""
    if gap.end == len(text) or gap.start <= start or not gap.parted or _carries_on(gap.lead):
        return False
    if gap.is_stop and gap.start - start < 12 and _is_label(text, start, gap.start):
        return False
    aside = _open_bracket(text, max(start + 1, gap.start - _ASIDE), gap.start)
    if aside and _closing_bracket(text, gap.start, gap.start + _ASIDE):
        return bool(gap.closers and is_capital(gap.after))
    return True
