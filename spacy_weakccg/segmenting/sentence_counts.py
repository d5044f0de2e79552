"""What stands around the marks of a raw text, counted in one pass."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from unicodedata import name

import regex

from .sentence_gaps import WORD, Gap, fold, gaps, is_capital, is_small, is_terminal
from .sentence_unmarked import ending

#: Habits are plain long before this many characters, so no more are read.
_ENOUGH = 3_000_000
#: Marks that some orthography uses, or some keyboard stands in, for a sentence terminal.
_is_candidate = regex.compile(
    r"(?![\p{Quotation_Mark}\p{lb=PO}*#&@\\])[\p{Po}|¦\p{Terminal_Punctuation}]"
).fullmatch
_opens_speech = regex.compile(r"[\p{Quotation_Mark}\p{Pd}]").match
_words = regex.compile(WORD).findall
#: Stands for all numbers that are small enough to be written as ordinals.
NUMBER = "0"


@dataclass
class Uses:
    """How often a mark, or a word's full stop, is followed by what."""

    total: int = 0
    #: The end of a paragraph.
    final: int = 0
    #: A small letter in a paragraph that starts with a capital.
    small: int = 0
    capital: int = 0
    comma: int = 0
    #: A quote or a dash, in the same paragraph or the next.
    speech: int = 0

    def add(self, gap: Gap, is_final: bool, is_cased: bool) -> None:
        self.total += 1
        self.final += is_final
        self.small += is_cased and gap.before_small
        self.capital += bool(is_capital(gap.after)) and not gap.lead
        self.speech += bool(_opens_speech(gap.lead))
        self.comma += gap.lead.startswith((",", ";"))

    def __add__(self, other: "Uses") -> "Uses":
        return Uses(*(a + b for a, b in zip(vars(self).values(), vars(other).values())))


class Counts:
    def __init__(self, paragraphs: Iterable[str]) -> None:
        #: Words as they are written. In all else they are case-folded.
        self.written: Counter[str] = Counter()
        self.marks: defaultdict[str, Uses] = defaultdict(Uses)
        self.stops: defaultdict[str, Uses] = defaultdict(Uses)
        #: How often each word follows each word's full stop.
        self.pairs: Counter[tuple[str, str]] = Counter()
        #: The first words of paragraphs, and words after a terminal that shortens no word.
        self.first: Counter[str] = Counter()
        self.after_speech: Counter[str] = Counter()
        #: Paragraphs that end with a terminal, and those of them with a small first letter.
        self.paragraphs = self.small_paragraphs = 0
        self.endings: Counter[str] = Counter()
        self._last = ""
        size = 0
        for paragraph in paragraphs:
            self._add(paragraph.strip()[:_ENOUGH])
            size += len(paragraph)
            if size > _ENOUGH:
                break
        self.words: Counter[str] = Counter()
        for word, count in self.written.items():
            self.words[fold(word)] += count
        #: How often each word stands where a sentence may start.
        self.leading = self.first.copy()
        for (_, after), count in self.pairs.items():
            self.leading[after] += count

    @property
    def final_share(self) -> float:
        """The share of sentences that end a paragraph, by the mark that ends the most."""
        usual = max(self.marks.values(), key=lambda uses: uses.final, default=Uses())
        return usual.final / max(usual.total - usual.small - usual.comma, usual.final, 1)

    def _add(self, text: str) -> None:
        if not (words := _words(text)):
            return
        self.written.update(words)
        self.first[fold(words[0])] += 1
        self.endings[ending(text[-1])] += 1
        if self._last in self.marks and _opens_speech(text):
            self.marks[self._last].speech += 1
        self._last = text[-1]
        is_cased = bool(is_capital(words[0]))
        ends = [gap for gap in gaps(text) if gap.parted or gap.lead.startswith((",", ";"))]
        for gap in ends:
            self._add_terminal(gap, gap.end == len(text), is_cased)
        if ends and ends[-1].end == len(text):
            self.paragraphs += 1
            self.small_paragraphs += bool(is_small(text)) and words[0].islower()
        further = further_marks(text)
        for gap in gaps(text, further) if further else ():
            if gap.parted and gap.marks in further:
                self.marks[gap.marks].add(gap, gap.end == len(text), is_cased)

    def _add_terminal(self, gap: Gap, is_final: bool, is_cased: bool) -> None:
        self.marks[gap.kind].add(gap, is_final, is_cased)
        after = fold(gap.after)
        if gap.is_stop and gap.before:
            word = NUMBER if is_ordinal(gap.before) else fold(gap.before)
            self.stops[word].add(gap, is_final, is_cased)
            self.pairs[word, after] += 1
        elif gap.is_speech:
            self.after_speech[after] += not is_capital(gap.after)
        elif not gap.before_small and gap.kind != "…":
            self.first[after] += 1


def further_marks(text: str) -> str:
    """The marks of the text that might end its sentences, besides Unicode's terminals."""
    marks = (mark for mark in set(text) if _is_candidate(mark) and not is_terminal(mark))
    # Lines of verse end with a comma, but no language ends its sentences so.
    return "".join(sorted(mark for mark in marks if "COMMA" not in name(mark, "")))


def is_ordinal(word: str) -> bool:
    return len(word) <= 2 and word.isdecimal()
