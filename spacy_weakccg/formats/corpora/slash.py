"""Tagged text as in the Brown corpus and the Penn Treebank: a sentence a line, of `word/TAG`."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ...annotation.sentence import Sentence
from ..text import Line, blocks
from .layers import known, layer

#: The last slash parts them, unless it is escaped. A date has no tag, as a number is none.
_TOKEN = re.compile(r"(.*[^\\])/(?!\d+\W*$)([^/]+)")
_URL = re.compile(r"\w+://|www\.")
#: The share of tokens with a tag that prose never has, and the share if tags are expected.
_SHARE, _EXPECTED_SHARE = 0.8, 0.2


def is_slashed(sample: list[Line], expected: bool) -> bool:
    """`expected` is whether the user gave the file as tagged."""
    tokens = [token for line in sample for token in line.tokens()]
    pairs = [m.groups() for t in tokens if not _URL.match(t) and (m := _TOKEN.fullmatch(t))]
    capitals = sum(tag.isupper() and not word.isupper() for word, tag in pairs)
    if expected and capitals > max(1, _EXPECTED_SHARE * len(tokens)):
        return True
    # A list of paths or of alternatives has one on a line, or ends differently each time.
    has_sentences = len(tokens) > sum(bool(line.text.strip()) for line in sample)
    repeats = 3 * len({tag for _, tag in pairs}) <= 2 * len(pairs)
    are_tags = expected or repeats or 3 * capitals > len(pairs)
    return has_sentences and len(pairs) >= _SHARE * len(tokens) and are_tags


def parse_slashed(lines: Iterable[Line]) -> Iterator[Sentence]:
    lines = iter(lines)
    head = list(islice(lines, 200))
    tags = [m[2] for line in head for token in line.tokens() if (m := _TOKEN.fullmatch(token))]
    # Among tags in capitals, `and/or` is a word that was left open.
    in_capitals = sum(map(str.isupper, tags)) > 2 * sum(map(str.islower, tags))
    is_vertical = all(len(line.tokens()) < 2 for line in head)
    for block in blocks(chain(head, lines)) if is_vertical else ([x] for x in chain(head, lines)):
        if pairs := [_split(token, in_capitals) for line in block for token in line.tokens()]:
            words = [word.replace("\\/", "/") for word, _ in pairs]
            yield Sentence(words, tags=layer(tag for _, tag in pairs), source=block[0].source)


def _split(token: str, in_capitals: bool) -> tuple[str, str | None]:
    match = _TOKEN.fullmatch(token)
    if not match or (in_capitals and match[2].islower()):
        return token, None
    return match[1], known(match[2])
