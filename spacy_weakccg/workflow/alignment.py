"""Two segmentings of one text, with their words paired as in the CoNLL 2018 shared task."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..annotation.sentence import Sentence

#: A start and an end in the text without its white space.
Extent = tuple[int, int]


class Word(NamedTuple):
    #: Those of its token, which the words of a multiword token share.
    start: int
    end: int
    form: str
    is_fused: bool


class Layout(NamedTuple):
    """Where the sentences, tokens and words of a corpus lie."""

    characters: str
    sentences: list[Extent]
    tokens: list[Extent]
    words: list[Word]

    @classmethod
    def of(cls, corpus: Iterable[Sentence]) -> "Layout":
        written: list[str] = []
        sentences, tokens, words, end = [], [], [], 0
        for sentence in corpus:
            opening, first = end, 0
            fused = {start: (stop, form) for start, stop, form in sentence.fused}
            while first < len(sentence.words):
                stop, form = fused.get(first, (first + 1, sentence.words[first]))
                written.append("".join(form.split()))
                start, end = end, end + len(written[-1])
                tokens.append((start, end))
                forms = sentence.words[first:stop] if first in fused else written[-1:]
                words += [Word(start, end, form.lower(), first in fused) for form in forms]
                first = stop
            sentences.append((opening, end))
        return cls("".join(written), sentences, tokens, words)


def align(gold: Sequence[Word], found: Sequence[Word]) -> Iterator[tuple[int, int]]:
    """The index of a gold word and of its twin, for each word that has one."""
    g = f = 0
    while g < len(gold) and f < len(found):
        if gold[g].is_fused or found[f].is_fused:
            golds, founds = _fused_stretch(gold, found, g, f)
            pairs = _common([gold[i].form for i in golds], [found[i].form for i in founds])
            yield from ((golds[i], founds[j]) for i, j in pairs)
            g, f = golds.stop, founds.stop
        elif (gold[g].start, gold[g].end) == (found[f].start, found[f].end):
            yield g, f
            g, f = g + 1, f + 1
        elif gold[g].start <= found[f].start:
            g += 1
        else:
            f += 1


def _fused_stretch(
    gold: Sequence[Word], found: Sequence[Word], g: int, f: int
) -> tuple[range, range]:
    """The words of each side in a run of multiword tokens that overlap."""
    end = gold[g].end if gold[g].is_fused else found[f].end
    if not found[f].is_fused and found[f].start < gold[g].start:
        f += 1
    elif not gold[g].is_fused and gold[g].start < found[f].start:
        g += 1
    first_g, first_f = g, f
    while _is_within(gold, g, end) or _is_within(found, f, end):
        if g < len(gold) and (f == len(found) or gold[g].start <= found[f].start):
            word, g = gold[g], g + 1
        else:
            word, f = found[f], f + 1
        if word.is_fused:
            end = max(end, word.end)
    return range(first_g, g), range(first_f, f)


def _is_within(words: Sequence[Word], i: int, end: int) -> bool:
    return i < len(words) and (words[i].start < end if words[i].is_fused else words[i].end <= end)


def _common(gold: list[str], found: list[str]) -> Iterator[tuple[int, int]]:
    """A longest common subsequence. Ties go the shared task's way, as they affect the scores."""
    longest = [[0] * (len(found) + 1) for _ in range(len(gold) + 1)]
    for g in reversed(range(len(gold))):
        for f in reversed(range(len(found))):
            matched = longest[g + 1][f + 1] + 1 if gold[g] == found[f] else 0
            longest[g][f] = max(matched, longest[g + 1][f], longest[g][f + 1])
    g = f = 0
    while g < len(gold) and f < len(found):
        if gold[g] == found[f]:
            yield g, f
            g, f = g + 1, f + 1
        elif longest[g][f] == longest[g + 1][f]:
            g += 1
        else:
            f += 1
