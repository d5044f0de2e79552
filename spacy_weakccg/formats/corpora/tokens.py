"""Tokenised text: one sentence a line, with spaces between tokens."""

from collections.abc import Iterable, Iterator

from ...annotation.sentence import Sentence
from ..text import Line


def parse_tokens(lines: Iterable[Line]) -> Iterator[Sentence]:
    for line in lines:
        if words := line.tokens():
            yield Sentence(words, source=line.source)
