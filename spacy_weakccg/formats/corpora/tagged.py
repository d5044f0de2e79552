"""Tagged text: one sentence a line, of `word|TAG` or `word|POS|category` tokens.

As in Moses's factored text, a bar inside a word or tag is written `&#124;`. A word that is
nothing but bars needs no escape: `||.` is the word `|` with the tag `.`.
"""

import re
from collections.abc import Iterable, Iterator

from ...annotation.sentence import Sentence
from ..text import Line, quote
from .layers import OPEN, escape, known, layer, supertag, unescape, value_at

BAR_ADVICE = "write a bar inside a word as &#124;"

_TOKEN = re.compile(r"(\|+|[^|]+)(?:\|([^|]+))?(?:\|([^|]+))?")
_RESERVED = re.compile(r"[|\s\ufeff]|&(?=#[0-9]+;)")


def parse_tagged(lines: Iterable[Line]) -> Iterator[Sentence]:
    for line in lines:
        if tokens := line.tokens():
            yield _sentence(tokens, line)


def format_tagged(sentence: Sentence) -> str:
    """A sentence's words, tags and supertags as one line, without the line end."""
    layers = [sentence.tags, sentence.supertags] if sentence.supertags else [sentence.tags]
    return " ".join(
        "|".join(
            escape(field or OPEN, _RESERVED) for field in (word, *(value_at(x, i) for x in layers))
        )
        for i, word in enumerate(sentence.words)
    )


def is_tagged(token: str) -> bool:
    match = _TOKEN.fullmatch(token)
    return bool(match and match[2])


def split_token(token: str, line: Line) -> list[str]:
    """The word, then the tag and the category if they are written."""
    match = _TOKEN.fullmatch(token)
    if not match:
        raise line.error(f"{quote(token)} is not word|TAG or word|POS|category; {BAR_ADVICE}")
    return [unescape(field, "|&\ufeff") for field in match.groups() if field]


def _sentence(tokens: list[str], line: Line) -> Sentence:
    rows = [split_token(token, line) for token in tokens]
    # Among word|TAG tokens, `a|b|N` is far likelier a word with a bar than one with a category.
    examples = {len(row): token for row, token in zip(rows, tokens) if row[1:] != [OPEN]}
    if 2 in examples and 3 in examples:
        raise line.error(
            f"{quote(examples[3])} has more fields than {quote(examples[2])}; {BAR_ADVICE}, "
            "and a token without a category as word|POS|_"
        )
    words, tags, categories = zip(*([*row, OPEN, OPEN][:3] for row in rows))
    return Sentence(
        list(words),
        tags=layer(map(known, tags)),
        supertags=layer(supertag(known(category), line) for category in categories),
        source=line.source,
    )
