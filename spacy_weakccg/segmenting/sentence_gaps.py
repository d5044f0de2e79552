"""The places in a text where a sentence might end, and what stands on either side of them."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

import regex

from ..formats.corpora.prose_wraps import is_small as is_small

#: The full stops that also shorten words.
STOPS = ".\N{ONE DOT LEADER}"
#: What a word is made of, in any script.
LETTER = r"[\p{L}\p{M}\p{N}\p{Cf}]"
WORD = rf"{LETTER}++(?:[\p{{Pd}}'’{STOPS}]{LETTER}++)*+"

is_terminal = regex.compile(r"\p{Sentence_Terminal}").match
is_capital = regex.compile(r"[\p{Lu}\p{Lt}]").match
#: A letter or mark of a script that puts no space after a sentence.
_is_unspaced = regex.compile(r"[\p{ea=W}\p{ea=F}\p{ea=H}\p{lb=SA}]").match
_is_quote = regex.compile(r"\p{Quotation_Mark}").match
quotes_in = regex.compile(rf"(?!(?<={LETTER})['’])\p{{Quotation_Mark}}").findall
_word_before = regex.compile(rf"(?r){LETTER}+(?:[\p{{Pd}}'’{STOPS}]{LETTER}+)*").match
_word_after = regex.compile(rf"([^\p{{L}}\p{{N}}]{{0,8}}+)({WORD})?").match
#: With the closers go the numbers of notes, and a smiley.
_attached = regex.compile(
    r"(?:(?!\p{Ps})[\p{Pe}\p{Quotation_Mark}\p{Cf}])*+(?: ?\[\d{1,3}\]| ?[:;]-?[()DP](?!\S))*+"
).match
_loose = regex.compile(r"[^\S\n]++([\p{Pe}\p{Pf}\"'])(?=[\s\p{P}]|$)").match
_space = regex.compile(r"[\s\u200b]*+").match
#: No word that matters here is longer, and the limit keeps the work linear.
_REACH = 40


class Gap(NamedTuple):
    #: Where the marks start, and where the next sentence would.
    start: int
    end: int
    #: The word that the marks are attached to, if any.
    before: str
    marks: str
    #: The quotes and brackets that close after the marks.
    closers: str
    #: Whether the next sentence would be set off as its script requires.
    parted: bool
    #: The marks before the next word, and that word.
    lead: str
    after: str

    @property
    def kind(self) -> str:
        """The last mark, with one spelling for all ellipses."""
        return "…" if self.marks.replace(" ", "").endswith("..") else self.marks[-1]

    @property
    def is_stop(self) -> bool:
        return self.marks in STOPS

    @property
    def is_speech(self) -> bool:
        """Whether what follows might say who spoke."""
        return bool(self.closers or self.lead) and not self.is_stop

    @property
    def before_small(self) -> bool:
        """A word such as `'n` or `iPhone` is spelt so even at the start of a sentence."""
        elided = self.lead.endswith(("'", "’")) and len(self.after) < 3
        return bool(is_small(self.after)) and self.after.islower() and not elided


def fold(word: str) -> str:
    """One spelling for a word in any case, and with its marks composed or not."""
    return normalize("NFC", word.casefold())


def gaps(text: str, terminals: str = "") -> Iterator[Gap]:
    """Each run of Unicode's sentence terminals, ellipses and further `terminals`."""
    quotes = _Quotes(text)
    for run in _runs(terminals).finditer(text):
        start, stop = run.span()
        closed = _after_closers(text, stop, quotes)
        end = _end(_space(text, closed))
        word = _word_before(text, max(0, start - _REACH), start)
        following = _word_after(text, end, end + _REACH)
        lead, after = following.groups("") if following else ("", "")
        parted = end > closed or end == len(text) or _needs_no_space(text, stop - 1, end)
        closers = text[stop:closed].strip()
        yield Gap(start, end, word[0] if word else "", run[0], closers, parted, lead, after)


@lru_cache(maxsize=32)
def _runs(terminals: str) -> "regex.Pattern[str]":
    mark = rf"[\p{{Sentence_Terminal}}…{regex.escape(terminals)}]"
    # Of the marks that stand apart, only Unicode's join a run: `:)` is not the end of one.
    return regex.compile(rf"{mark}++(?: [\p{{Sentence_Terminal}}…]++(?!{LETTER}))*+")


def _end(match: "regex.Match[str] | None") -> int:
    assert match, "the pattern matches the empty string"
    return match.end()


def _needs_no_space(text: str, mark: int, following: int) -> bool:
    if text[mark] in STOPS + "…":
        return False
    if text[mark - 1 : mark].isdigit() and text[following].isdigit():
        return False
    if text[mark].isascii():
        return bool(is_terminal(text[mark]) and _is_unspaced(text[following]))
    return bool(is_terminal(text[mark]))


class _Quotes:
    """Whether a quotation is open at each of a rising series of places.

    They are counted, since a mark that opens in one language closes in another.
    """

    def __init__(self, text: str) -> None:
        self._text = text
        self._place = 0
        self._count = 0

    def open_at(self, place: int) -> bool:
        if place > self._place:
            self._count += len(quotes_in(self._text, self._place, place))
            self._place = place
        return self._count % 2 == 1


def _after_closers(text: str, start: int, quotes: _Quotes) -> int:
    end = _end(_attached(text, start))
    if end > start and text[end : end + 1].isalnum():
        # With no space to go by, some of these marks may open the next sentence.
        for place in range(start, end):
            if _is_quote(text[place]) and not quotes.open_at(place):
                return place
    # A quote that stands apart closes if Unicode says so, or if one is open.
    while (loose := _loose(text, end)) and (loose[1] not in "\"'" or quotes.open_at(end)):
        end = loose.end()
    return end
