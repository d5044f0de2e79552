"""What a tokenizer learns from, and the counts of it that several decisions share."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from ..annotation.sentence import Sentence
from .characters import fold, has_letter, pattern

#: A longer token is debris.
LONGEST_WORD = 100
#: Letters, with any doubtful marks among and around them.
FORM = pattern(r"['\-:=]?[\p{L}\p{M}]+(?:['\-:=]{1,2}[\p{L}\p{M}]+)*['\-:=]?")


@dataclass(frozen=True)
class Examples:
    #: The tags of each listed word.
    listed: Mapping[str, Collection[str]] = field(default_factory=dict)
    #: Annotated or tokenised.
    sentences: Sequence[Sentence] = ()
    paragraphs: Sequence[str] = ()
    #: The words of each multiword token.
    splits: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @cached_property
    def tokens(self) -> Counter[str]:
        """The words of the sentences, folded."""
        return _folded(Counter(chain.from_iterable(s.words for s in self.sentences)))

    @cached_property
    def known(self) -> frozenset[str]:
        words = chain((fold(" ".join(word.split())) for word in self.listed), self.tokens)
        return frozenset(word for word in words if 0 < len(word) <= LONGEST_WORD)

    @cached_property
    def forms(self) -> Counter[str]:
        """The words of the prose, folded, before any doubtful mark is split off."""
        chunks = Counter(chain.from_iterable(map(str.split, self.paragraphs)))
        forms: Counter[str] = Counter()
        for chunk, count in _folded(chunks).items():
            for form in FORM.findall(chunk) if len(chunk) <= LONGEST_WORD else ():
                forms[form] += count
        return forms

    @cached_property
    def groups(self) -> Counter[tuple[str, ...]]:
        """The tokens that sentences write without a space between, less the marks around them."""
        return Counter(group for s in self.sentences if s.spaces for group in _groups(s))


def _folded(counts: Counter[str]) -> Counter[str]:
    folded: Counter[str] = Counter()
    for word, count in counts.items():
        folded[fold(word)] += count
    return folded


def _groups(sentence: Sentence) -> Iterator[tuple[str, ...]]:
    group: list[str] = []
    for token, space in [*sentence.tokens, ("", True)]:
        if group or has_letter(token):
            group.append(fold(token))
        if space and group:
            while not has_letter(group[-1]) and len(group) > 1:
                group.pop()
            yield tuple(group)
            group = []
