"""What the formats of field linguists share: text with a reference, and perhaps tagged words."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import regex

from ...annotation.sentence import Sentence
from ..text import Line
from .layers import layer
from .passage import Passage

#: A word and its part of speech, if that is known.
Tagged = tuple[str, str | None]
#: The marks that join an affix or a clitic to its host.
JOINS = ("-", "=")

# Apostrophes, hyphens and a leading `?` or `!` are left on the word, as they are often letters.
_EDGES = regex.compile(
    r"""([[\p{Ps}\p{Pi}"¿¡]--[‘]]*)(.*?)([[\p{Pe}\p{Pf}\p{Terminal_Punctuation}"…]--[’]]*)""",
    regex.V1,
)
_MARK = regex.compile(r"(.)\1*")


class Utterance(NamedTuple):
    line: Line
    text: str
    id: str | None
    words: Sequence[Tagged] = ()

    def passage(self) -> Passage:
        return Passage(tidy(self.text), self.id)

    def sentence(self) -> Sentence:
        """With its tagged words or, if it has none, with what stands between spaces."""
        pairs = self.words or [(word, None) for word in self.text.split()]
        words, tags = [tidy(word) for word, _ in pairs], layer(tag for _, tag in pairs)
        return Sentence(words, tags=tags, source=self.line.source, id=self.id)


def tidy(text: str) -> str:
    """XML may spell accents as references, which the decoder cannot compose."""
    return unicodedata.normalize("NFC", " ".join(text.split()))


def is_word(token: str) -> bool:
    return any(character.isalnum() for character in token)


def with_tags(text: str, tags: Sequence[str | None]) -> list[Tagged] | None:
    """The text's words with a tag each, and its punctuation open. None if the numbers differ."""
    tokens = text.split()
    if sum(map(is_word, tokens)) != len(tags):
        return None
    remaining = iter(tags)
    pairs: list[Tagged] = []
    for token in tokens:
        if is_word(token) and (parts := _EDGES.fullmatch(token)):
            pairs += [*_marks(parts[1]), (parts[2], next(remaining)), *_marks(parts[3])]
        else:
            pairs.append((token, None))
    return pairs


def stem_tag(morphemes: Sequence[tuple[str, str]]) -> str | None:
    """A word's part of speech, from its morphemes' forms and tags: the one that its stems share."""
    tags = {tag for form, tag in morphemes if not (_is_bound(form) or _is_bound(tag))}
    # Toolbox writes stars for what it could not look up.
    return tag if len(tags) == 1 and is_word(tag := tags.pop()) else None


def _is_bound(morpheme: str) -> bool:
    return morpheme.startswith(JOINS) or morpheme.endswith(JOINS)


def _marks(marks: str) -> list[Tagged]:
    return [(run[0], None) for run in _MARK.finditer(marks)]
