"""Where to cut prose that is too long to handle at once, so that its sentences stay as they are."""

from collections.abc import Callable, Sequence

import regex

from .sentence_gaps import quotes_in

#: So many characters at the end are split into sentences,
_WINDOW = 4000
#: but at either edge of those there is too little context to trust.
_MARGIN = 200
_has_quote = regex.compile(r"\p{Quotation_Mark}").search


def late_start(text: str, starts: Callable[[str], Sequence[int]]) -> int | None:
    """Where a sentence starts near the end. `starts` gives the offsets of a text's sentences."""
    offset = max(0, len(text) - _WINDOW)
    found = [offset + start for start in starts(text[offset:])]
    places = [place for place in found if offset + _MARGIN <= place <= len(text) - _MARGIN]
    # Whether a straight quote opens or closes depends on how many came before it in the text.
    clear = [place for place in places if not _has_quote(text, place - 3, place + 1)]
    earlier = len(quotes_in(text, 0, offset))
    even = [place for place in clear if (earlier + len(quotes_in(text, offset, place))) % 2 == 0]
    return max(even or clear or places, default=None)
