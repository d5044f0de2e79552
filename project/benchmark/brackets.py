"""Which gold brackets a simulated annotator gives (Garrette §4.4)."""

import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from spacy_weakccg.annotation.sentence import Sentence

from ..tasks import Task, bracketed_raw

Span = tuple[int, int]


def base_level(spans: Sequence[Span]) -> list[Span]:
    """The nodes that have no grandchildren."""
    return [(start, end) for start, end in spans if end - start == 2]


def highest_level(spans: Sequence[Span]) -> list[Span]:
    """As many as `base_level` gives, taken breadth first and from right to left."""

    def order(span: Span) -> tuple[int, int]:
        return sum(start <= span[0] and span[1] <= end for start, end in spans), -span[0]

    return sorted(sorted(spans, key=order)[: len(base_level(spans))])


#: The rows of table 4.5, between no brackets and all: the atom of the brackets, and which to keep.
KINDS: dict[str, tuple[str, Callable[[Sequence[Span]], list[Span]]]] = {
    "none": ("", lambda spans: []),
    "S": ("S", list),
    "NP": ("NP", list),
    "PP": ("PP", list),
    "base": ("", base_level),
    "highest": ("", highest_level),
    "all": ("", list),
}


def of_kind(kind: str, name: str, data: Path) -> list[Sentence]:
    """The raw sentences of a PMB task, with their brackets of one of `KINDS`."""
    atom, choose = KINDS[kind]
    return [replace(s, brackets=choose(s.brackets)) for s in bracketed_raw(name, data, atom)]


def with_brackets(
    task: Task, sentences: Sequence[Sentence], of_sentences: float, of_brackets: float, seed: int
) -> Task:
    """The task with `sentences` as its text, of which a random share keep a share of brackets.

    Under one seed, a larger share holds all that a smaller one does.
    """
    rng = random.Random(seed)
    raw, bracketed = [], []
    for sentence in sentences:
        spans = [span for span in sentence.brackets if rng.random() < of_brackets]
        if rng.random() < of_sentences and spans:
            bracketed.append(replace(sentence, brackets=spans))
        else:
            raw.append(sentence.words)
    return replace(task, raw=raw, brackets=bracketed)
