"""Cutting a multiword token into a slice for each of its words, so that the text is kept."""

import unicodedata
from collections.abc import Sequence
from functools import cache
from itertools import takewhile
from operator import eq

from .characters import fold


def slices(form: str, words: Sequence[str]) -> list[str]:
    """Those that agree best with the words, or the form alone if it is too short to cut."""
    if len(form) < len(words):
        return [form]

    @cache
    def best(start: int, word: int) -> tuple[float, tuple[str, ...]]:
        if word == len(words) - 1:
            return _agreement(form[start:], words[word]), (form[start:],)
        options = []
        for end in range(start + 1, len(form) - (len(words) - word - 2)):
            score, rest = best(end, word + 1)
            score += _agreement(form[start:end], words[word])
            options.append((score, (form[start:end], *rest)))
        return max(options, key=lambda option: option[0])

    return list(best(0, 0)[1])


def cased_like(form: str, words: Sequence[str]) -> list[str]:
    """`De el` for `Del`, and `DE EL` for `DEL`."""
    if form.isupper():
        return [word.upper() for word in words]
    first = words[0][0].title() + words[0][1:] if form[0].isupper() else words[0]
    return [first, *words[1:]]


def _agreement(piece: str, word: str) -> float:
    """The characters shared at either end. A mark cut from its letter costs all of them."""
    if unicodedata.category(piece[0])[0] == "M":
        return -len(word)
    piece, word = fold(piece), fold(word)
    shared = sum(sum(takewhile(bool, map(eq, piece[::way], word[::way]))) for way in (1, -1))
    return shared - abs(len(piece) - len(word)) / 100  # among equals, the nearest in length
