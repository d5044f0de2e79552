"""An analyser's joined analyses that are no multiword tokens."""

import re
from collections.abc import Iterator

from ...core.text import plain_form
from .entries import Entry
from .tag_cells import JOIN

_CONTRACTED = re.compile(r"(\w+)(['’])(\w+)")


def as_written(entries: list[Entry]) -> list[Entry]:
    """An analyser is made for translation, so it also joins words that a treebank does not have.

    Where an apostrophe shows the seam, the tokens are the written pieces: `i'w` is `i` and `'w`.
    Where the form shows none of its words, as with `sydd` for `a + yw`, it is one word. Each piece
    that is not listed gets the entries of the longest word that it stands for.
    """
    fused = [entry for entry in entries if JOIN in entry.tag]
    if not fused or not any(entry.layers.get("scheme") == "apertium" for entry in entries):
        return entries
    listed = {entry.word for entry in entries if JOIN not in entry.tag}
    dropped: set[str] = set()
    pieces: dict[str, set[str]] = {}
    for entry in fused:
        for piece, words in _pieces(entry.word, entry.tag.split(JOIN), listed):
            dropped.add(entry.word)
            if piece not in listed:
                pieces.setdefault(max(words, key=len), set()).add(piece)
    kept = [entry for entry in entries if entry.word not in dropped or JOIN not in entry.tag]
    return kept + [e._replace(word=piece) for e in kept for piece in sorted(pieces.get(e.word, ()))]


def _pieces(form: str, words: list[str], listed: set[str]) -> Iterator[tuple[str, list[str]]]:
    """Each token with the words that it stands for; none for a multiword token."""
    if found := _CONTRACTED.fullmatch(form):
        left, mark, right = found.groups()
        is_left = left + mark in listed or (left not in listed and len(left) < len(right))
        if is_left and mark + right not in listed:
            yield from ((left + mark, words[:1]), (right, words[1:]))
        else:
            yield from ((left, words[:-1]), (mark + right, words[-1:]))
        return
    whole, first, last = map(plain_form, (form, words[0], words[-1]))
    if whole[:1] != first[:1] and whole[-1:] != last[-1:]:
        yield form, words
