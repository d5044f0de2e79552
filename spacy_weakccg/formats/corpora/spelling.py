"""Finding analysed words in the line of text, which may spell them otherwise."""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import regex

from .layers import OPEN
from .morphemes import JOINS, Word, host_of, is_word

# Apostrophes, hyphens and a leading `?` or `!` are left on the word, as they are often letters.
_EDGES = regex.compile(
    r"""([[\p{Ps}\p{Pi}"¿¡…]--[‘]]*|\.{2,})(.*?)"""
    r"""([[\p{Pe}\p{Pf}\p{Terminal_Punctuation}"“«…]--[’]]*)""",
    regex.V1,
)
_MARK = regex.compile(r"(\S)\1*")
_TOKEN = regex.compile(r"\S+")

# Costs, where two spellings with nothing in common cost 1.
_UNMATCHED, _REGROUPED = 0.7, 0.2
#: The most tokens that a word is written as, and words as a token.
_MOST = 3
#: How far the two lines may run apart, beyond their difference in length.
_DRIFT = 4


class Span(NamedTuple):
    """Characters of the text, and the words that they spell."""

    start: int
    end: int
    words: Sequence[Word] = ()


def tokens_of(text: str, start: int = 0, end: int | None = None) -> Iterator[Span]:
    """What stands between spaces, with the punctuation at its edges apart."""
    for token in _TOKEN.finditer(text, start, end):
        first, last = token.span()
        edges = _EDGES.fullmatch(text, first, last) if is_word(token[0]) else None
        inner = edges.span(2) if edges else (last, last)
        if "[" in token[0][1:] or "(" in token[0][1:]:  # `ka(ru)` is one word
            inner = inner[0], inner[1] + (text[inner[1] : inner[1] + 1] in (")", "]"))
        yield from (Span(*mark.span()) for mark in _MARK.finditer(text, first, inner[0]))
        if edges:
            yield Span(*inner)
        yield from (Span(*mark.span()) for mark in _MARK.finditer(text, inner[1], last))


def without_punctuation(form: str) -> str:
    edges = _EDGES.fullmatch(form)
    is_plain = edges and is_word(form) and not {"(", "["} & set(edges[2])
    return edges[2] if is_plain and edges else form


def find_words(text: str, words: Sequence[Word]) -> list[Span] | None:
    """The whole text as spans, in order. None if it is too unlike the words."""
    found = _verbatim(text, words) or _nearest(text, words)
    if found is None:
        return None
    spans, end = list[Span](), 0
    for span in found:
        spans += [*tokens_of(text, end, span.start), span]
        end = span.end
    return [*spans, *tokens_of(text, end)]


def spell_parts(token: str, parts: Sequence[Word]) -> list[str]:
    """A clitic takes its letters from the token, so that the host keeps its own spelling."""
    forms = [part.spelling for part in parts]
    host = parts.index(host_of(parts))
    rest = token
    for i in [*range(host), *range(len(parts) - 1, host, -1)]:
        size = len(forms[i])
        edge, left = (rest[:size], rest[size:]) if i < host else (rest[-size:], rest[:-size])
        if _key(edge) != _key(forms[i]) or not is_word(left):
            return [token if OPEN in form else form for form in forms]
        forms[i], rest = edge, left.strip(JOINS)
    forms[host] = rest
    return forms


def _verbatim(text: str, words: Sequence[Word]) -> list[Span] | None:
    """This needs no spaces between the words."""
    spans, end = [], 0
    for word in words:
        start = text.find(word.spelling, end)
        gap = text[end:start]
        if start < 0 or is_word(gap) or not (word.form or _stands_alone(text, start, word)):
            return None
        spans.append(Span(start, end := start + len(word.spelling), [word]))
    return None if is_word(text[end:]) else spans


def _stands_alone(text: str, start: int, word: Word) -> bool:
    """An apostrophe or a tone mark beside it may be a letter that its morphemes lack."""
    end = start + len(word.spelling)
    return not any(
        c in "'’‘-=" or unicodedata.category(c)[0] == "M"
        for c in text[max(start - 1, 0) : start] + text[end : end + 1]
    )


def _nearest(text: str, words: Sequence[Word]) -> list[Span] | None:
    """The cheapest alignment. Lines of equal length and in different scripts pair off in order."""
    tokens = [span for span in tokens_of(text) if is_word(text[span.start : span.end])]
    words = [word for word in words if is_word(word.spelling)]
    written = [_key(text[span.start : span.end]) for span in tokens]
    spelt = [_key(word.spelling) for word in words]
    n, m = len(tokens), len(words)
    steps = [(1, 1), (1, 0), (0, 1), *(s for k in range(2, _MOST + 1) for s in ((1, k), (k, 1)))]
    best = {(0, 0): (0.0, 0, 0)}
    for i in range(n + 1):
        for j in range(max(0, i - max(n - m, 0) - _DRIFT), min(m, i + max(m - n, 0) + _DRIFT) + 1):
            options = [
                (best[i - a, j - b][0] + _cost(written[i - a : i], spelt[j - b : j]), a, b)
                for a, b in steps
                if (i - a, j - b) in best
            ]
            if options:
                best[i, j] = min(options, key=lambda option: option[0])
    if n != m and best[n, m][0] > 0.75 * min(n, m) + _UNMATCHED * abs(n - m):
        return None
    spans, i, j = [], n, m
    while i or j:
        _, a, b = best[i, j]
        if a and b:
            spans.append(Span(tokens[i - a].start, tokens[i - 1].end, words[j - b : j]))
        i, j = i - a, j - b
    return spans[::-1] or None


def _cost(written: list[str], spelt: list[str]) -> float:
    if not (written and spelt):
        return _UNMATCHED
    first, second = _pairs("".join(written)), _pairs("".join(spelt))
    distance = 1 - 2 * len(first & second) / (len(first) + len(second))
    # Only a close match shows that the two lines put their spaces differently.
    extra = len(written) + len(spelt) - 2
    return distance + extra * (_REGROUPED + 2.5 * distance)


@lru_cache(maxsize=4096)
def _pairs(key: str) -> frozenset[tuple[str, str]]:
    return frozenset(pairwise(f" {key} "))


def _key(form: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", form.casefold())))
