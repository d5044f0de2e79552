"""A CoNLL-U file's own lexicon: each form with its analyses, and how often it has them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ..text import Line
from .entries import Entry, Notes, layers_of
from .tag_cells import JOIN

_ROW = re.compile(r"\d+\t(?:[^\t]*\t){5}(?:\d+|_)(?:\t[^\t]*){3}")
_ID = re.compile(r"(\d{1,9})(?:-(\d{1,9})|(\.\d+))?")
_GLOSS = re.compile(r"(?:^|\|)Gloss=([^|]*)")


def is_treebank(head: list[Line]) -> bool:
    return any(_ROW.fullmatch(line.text) for line in head)


def parse_treebank(lines: Iterable[Line], notes: Notes) -> Iterator[Entry]:
    """The tags are UPOS, or XPOS in a file that has none."""
    words, tokens = _rows(lines, notes)
    column = 3 if any(cells[3] != "_" for _, cells in words) else 4
    notes.chose("tags from " + ("UPOS" if column == 3 else "XPOS"))
    counts: Counter[tuple[str, ...]] = Counter()
    first: dict[tuple[str, ...], Line] = {}
    for line, cells in words:
        if cells[column] == "_":
            notes.skip_untagged(line)
        elif cells[1] == "_" and cells[3] != "PUNCT" and cells[3] != "SYM":
            notes.lose(line, "word", "without a form")
        else:
            gloss = _GLOSS.search(cells[9])
            analysis = cells[1], cells[column], cells[2], cells[5], gloss[1] if gloss else ""
            counts[analysis] += 1
            first.setdefault(analysis, line._replace(text=""))
    for found, count in counts.items():
        word, tag, lemma, features, translation = found
        layers = layers_of(features=features.strip("_"), gloss=translation)
        yield Entry(first[found], word, tag, count, None if lemma == "_" else lemma, layers)
    yield from _multiword_tokens(tokens, Counter(cells[1] for _, cells in words), notes)


_Rows = list[tuple[Line, list[str]]]


def _rows(lines: Iterable[Line], notes: Notes) -> tuple[_Rows, _Rows]:
    """The cells of each word; and for each multiword token, its form and then its words."""
    words: _Rows = []
    tokens: _Rows = []
    last = 0
    for line in lines:
        if line.text.startswith("#"):
            continue
        cells = line.cells()
        if len(cells) != 10 or not all(cells[:2]) or not (number := _ID.fullmatch(cells[0])):
            raise line.error("this is no row of CoNLL-U; give it ten cells between tabs")
        cells = [cell or "_" for cell in cells]
        if number[3]:
            notes.skip("empty node", line=line)
        elif number[2]:
            tokens.append((line, [cells[1]]))
            last = int(number[2])
        else:
            words.append((line, cells))
            if last:
                tokens[-1][1].append(cells[1])
                last = last if int(number[1]) < last else 0
    return words, tokens


def _multiword_tokens(tokens: _Rows, words: Counter[str], notes: Notes) -> Iterator[Entry]:
    """A list splits a form always or never, so French `des` goes the way that it mostly does."""
    first = {tuple(forms): line for line, forms in reversed(tokens)}
    seen = set()
    for forms, count in Counter(tuple(forms) for _, forms in tokens).most_common():
        token, *parts = forms
        if token not in seen and count > words[token] and 1 < len(parts) <= len(token):
            yield Entry(first[forms], token, JOIN.join(parts))
        else:
            notes.skip("multiword token", "seldom split so or too short", first[forms])
        seen.add(token)
