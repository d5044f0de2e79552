"""Sentences that only a capital marks, as after a greeting or a heading."""

from collections.abc import Collection, Iterator

import regex

#: Stands for any letter or digit at the end of a sentence.
BARE = "a"
#: A capitalised word between a space and a word in small letters: no part of a title.
_capitalised = regex.compile(r"(?<=\S )\p{Lu}[\p{Ll}\p{M}'’]*+(?= \p{Ll})").finditer
#: Three or more words in capitals, up to a capitalised word that has a small one after it.
_heading = regex.compile(
    r"(?:\p{Lu}[\p{Lu}\p{M}]*+,? ){3,15}+(?=\p{Pi}?\p{Lu}[\p{Ll}\p{M}]++\p{P}? \p{Ll})"
).match
_is_bare = regex.compile(r"[\p{L}\p{M}\p{N}]").match


def ending(character: str) -> str:
    """How a text that ends with this character ends."""
    return BARE if _is_bare(character) else character


def heading_length(text: str) -> int:
    """Of the heading in capitals that the text starts with, or 0."""
    return heading.end() if (heading := _heading(text)) else 0


def capitalised(text: str, endings: Collection[str]) -> Iterator[tuple[int, str]]:
    """The place and spelling of each such word that follows one of the `endings`."""
    for word in _capitalised(text) if endings else ():
        if ending(text[word.start() - 2]) in endings:
            yield word.start(), word[0]
