"""Clitics that a dictionary marks, as `=at` and `di=`, and that the text writes without a seam."""

import unicodedata
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import NamedTuple

from ..annotation.sentence import Sentence
from .characters import fold, has_letter

MARK = "="
#: In characters.
LONGEST_CLITIC = 12
_MOST_CLITICS = 4


class Part(NamedTuple):
    text: str
    #: The clitic as it is listed. A host has none.
    clitic: str = ""


def clitics_in(listed: Iterable[str]) -> dict[str, str]:
    """Each one as it is listed, by its folded form."""
    marked = ((fold(word), word) for word in listed if not word.isalpha())
    return {
        key: word
        for key, word in marked
        if key.count(MARK) == 1 and MARK in (key[0], key[-1]) and has_letter(key) and " " not in key
    }


def peeled(form: str, clitics: Mapping[str, str], hosts: Container[str]) -> list[Part]:
    """A host with the fewest clitics, and the longest such host; or else the form alone."""
    level: dict[tuple[int, int], tuple[list[Part], list[Part]]] = {(0, len(form)): ([], [])}
    for _ in range(_MOST_CLITICS + 1):
        if found := [(i, j) for i, j in level if fold(form[i:j]) in hosts]:
            start, end = max(found, key=lambda span: span[1] - span[0])
            before, after = level[start, end]
            return [*before, Part(form[start:end]), *after]
        outer, level = level, {}
        for (start, end), (before, after) in outer.items():
            for at in _seams(form, start, end):
                if clitic := clitics.get(MARK + fold(form[at:end])):
                    level.setdefault((start, at), (before, [Part(form[at:end], clitic), *after]))
                if clitic := clitics.get(fold(form[start:at]) + MARK):
                    level.setdefault((at, end), ([*before, Part(form[start:at], clitic)], after))
    return [Part(form)]


def clitic_entry(
    word: str,
    clitics: Mapping[str, str],
    hosts: Container[str],
    follows: bool = False,
    precedes: bool = False,
) -> str:
    """The clitic that a word already split off is, if any.

    It `follows` or `precedes` another word of its token. One that stands alone is a clitic only
    if no free word is spelt so.
    """
    key = fold(word)
    enclitic, proclitic = clitics.get(MARK + key, ""), clitics.get(key + MARK, "")
    if leaning := (follows and enclitic) or (precedes and proclitic):
        return leaning
    return "" if key in hosts else enclitic or proclitic


def clitics_of(
    sentence: Sentence, clitics: Mapping[str, str], hosts: Container[str]
) -> dict[int, str]:
    """The entry of each word that is a clitic, by its index."""
    if not clitics:
        return {}
    words = sentence.words
    found = [clitic_entry(word, clitics, hosts) for word in words]
    for start, end, _ in sentence.fused:
        # The host is taken to be the longest of the words that can stand alone.
        host = max(range(start, end), key=lambda i: (not found[i], len(words[i])))
        for i in range(start, end):
            found[i] = clitic_entry(words[i], clitics, hosts, i > host, i < host)
    return {i: clitic for i, clitic in enumerate(found) if clitic}


def _seams(form: str, start: int, end: int) -> Iterator[int]:
    for at in range(start + 1, end):
        # A vowel sign may be a clitic's first letter, but an accent belongs to the letter before.
        if min(at - start, end - at) <= LONGEST_CLITIC and not unicodedata.combining(form[at]):
            yield at
