"""Which line breaks only wrap a paragraph, and what stood in their place."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import regex

_LETTER = r"[\p{L}\p{M}]"
_CLOSERS = r"[\p{Pe}\p{Quotation_Mark}\p{Cf}]*"
_SOFT_HYPHEN = "\N{SOFT HYPHEN}"
#: Those that break words at the end of a line: the usual two, the Armenian, and two of old print.
_HYPHEN = "[-\u2010\u058a\u2e17¬]"
_COMMA = r"[,;\u060c\u061b\u3001\uff0c\uff1b\u1363\u055d]"

# Patterns that start with (?r) are matched backwards, from the end of a line.
_ends_in_word = regex.compile(rf"(?r)[\p{{L}}\p{{M}}\p{{N}}\p{{Sc}}%\u0f0b]{_CLOSERS}").match
_ends_in_comma = regex.compile(rf"(?r){_COMMA}{_CLOSERS}").match
_ends_in_dash = regex.compile(r"(?r)\p{Pd}").match
_ends_in_mark = regex.compile(rf"(?r)[\p{{Terminal_Punctuation}}|…]{_CLOSERS}").match
_broken = regex.compile(rf"(?r)({_LETTER}+)({_HYPHEN})").match
_has_stop = regex.compile(r"\.(?![\w.])|(?![.?!])[\p{Sentence_Terminal}|]").search
_first_word = regex.compile(rf"{_LETTER}+").match
_compounds = regex.compile(rf"(?<!{_LETTER})({_LETTER}++){_HYPHEN}(?=({_LETTER}+))").findall
_has_hyphen = regex.compile(_HYPHEN).search
#: Not `str.islower`: Georgian letters are lower case, yet no sentence starts with a capital.
is_small = regex.compile(r"(?=\p{Ll})\p{Changes_When_Titlecased}").match
_opening_marks = regex.compile(r"[\p{P}\s]{1,3}").match
_starts_item = regex.compile(r"(?:[-•*·]|\d{1,2}[.)])\s|\p{Pd}\s?\p{Lu}").match
_wide = regex.compile(r"[\p{ea=W}\p{ea=F}]").findall
_is_unspaced = regex.compile(r"(?!\p{Hangul})[\p{ea=W}\p{ea=F}\p{lb=SA}\u0f0b]").match

#: A shorter line is more likely a heading or an item, even before a small letter.
_NARROWEST = 30
#: The same before a capital, or a letter without case.
_NARROW = 45
#: A line is full at this share of the widest, as letters differ in width.
_FULL = 0.7
#: Nobody wraps lines at more columns than this.
_WIDEST = 200
#: A text with sentence terminals has one in this many lines at least.
_SPARSEST = 12
_MOST_COMPOUNDS = 100_000


def _width(line: str) -> int:
    return len(line) if line.isascii() else len(line) + len(_wide(line))


class Layout(NamedTuple):
    """How some lines with no blank one among them are set."""

    width: int
    #: If not, they are a transcript, with a sentence a line.
    is_punctuated: bool
    #: Whether most lines are full and stop in mid-sentence, so that the rest are wrapped too.
    is_wrapped: bool

    @classmethod
    def of(cls, lines: Sequence[str]) -> "Layout":
        width = max(map(_width, lines))
        stops = sum(bool(_has_stop(line)) for line in lines)
        # Transcribers who write no stops still mark questions, so those count for less.
        marks = sum(bool(_ends_in_mark(line)) and not _ends_in_comma(line) for line in lines)
        is_punctuated = stops * _SPARSEST >= len(lines) or marks * 3 >= len(lines)
        full = sum(_width(line) >= _FULL * width and bool(_ends_in_word(line)) for line in lines)
        is_wrapped = is_punctuated and width <= _WIDEST and full >= max(3, len(lines) / 2)
        return cls(width, is_punctuated, is_wrapped)

    def carries_on(self, before: str, line: str) -> bool:
        if before.endswith(_SOFT_HYPHEN):
            return True
        if _starts_item(line):
            return False
        width = _width(before)
        if not self.is_punctuated:
            return width >= _NARROWEST and bool(_ends_in_comma(before))
        if _broken(before) and _first_word(line):
            return True
        next_word = line[:_NARROWEST].partition(" ")[0] if " " in line else ""
        is_full = width + len(next_word) >= _FULL * min(self.width, _WIDEST)
        if self.is_wrapped and is_full and width >= _NARROWEST:
            return True
        if not (_ends_in_word(before) or _ends_in_comma(before) or _ends_in_dash(before)):
            return False
        marks = _opening_marks(line)
        if is_small(line, marks.end() if marks else 0) or _ends_in_comma(before):
            return width >= _NARROWEST
        return is_full and width >= _NARROW


class Joiner:
    """Mends line breaks. It remembers which words the text has spelt with a hyphen."""

    def __init__(self) -> None:
        self._compounds: set[tuple[str, str]] = set()

    def read(self, lines: Iterable[str]) -> None:
        if len(self._compounds) < _MOST_COMPOUNDS:
            for line in filter(_has_hyphen, lines):
                self._compounds.update(_compounds(line.casefold()))

    def leading_to(self, before: str, line: str) -> str:
        """The line `before`, as it would be written with `line` after it."""
        if before.endswith(_SOFT_HYPHEN):
            return before[:-1]
        if (broken := _broken(before)) and (rest := _first_word(line)):
            return before if self._keeps_hyphen(broken[1], rest[0]) else before[:-1]
        is_attached = _ends_in_dash(before) and before[-2:-1].strip()
        is_unspaced = _is_unspaced(before[-1]) and (_is_unspaced(line) or before[-1] == "\u0f0b")
        return before if is_attached or is_unspaced else before + " "

    def _keeps_hyphen(self, first: str, second: str) -> bool:
        """As in `anti-Roman`, in `anak-anak`, and in a word that has it elsewhere."""
        if second[0].isupper() and not (first.isupper() and second.isupper()):
            return True
        pair = first.casefold(), second.casefold()
        return pair in self._compounds or (pair[0] == pair[1] and len(first) > 2)
