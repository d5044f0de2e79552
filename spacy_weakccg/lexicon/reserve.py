"""The part of a large dictionary that the text lacks. Training does without it; prediction asks."""

import zlib
from collections.abc import Collection, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.text import normalise

#: So many words that the text lacks stay in training, where their spelling teaches the guesser.
_ABSENT_IN_TRAINING = 10_000


class Reserve(Mapping[str, Sequence[str]]):
    """Words with their tags. Few sets of tags differ, so each is held once."""

    def __init__(self, numbers: dict[str, int], tag_sets: Sequence[Sequence[str]]) -> None:
        self._numbers, self.tag_sets = numbers, tag_sets

    def __getitem__(self, word: str) -> Sequence[str]:
        return self.tag_sets[self._numbers[word]]

    def __contains__(self, word: object) -> bool:
        return word in self._numbers

    def __iter__(self) -> Iterator[str]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def to_state(self) -> list[Any]:
        return [list(self._numbers), np.fromiter(self._numbers.values(), np.int32), self.tag_sets]

    @classmethod
    def from_state(cls, state: list[Any] | None) -> "Reserve":
        if state is None:
            return cls({}, [])
        words, numbers, tag_sets = state
        return cls(dict(zip(words, numbers.tolist())), tag_sets)


@dataclass(frozen=True)
class Either:
    """The union of two sets of words, without the cost of making it."""

    one: Container[str]
    other: Container[str]

    def __contains__(self, word: object) -> bool:
        return word in self.one or word in self.other


def set_aside(
    dictionary: Mapping[str, Any], words: Collection[str]
) -> tuple[Mapping[str, Any], Reserve]:
    """The entries for training, among which is every tag, and the others."""
    present = {normalise(word).lower() for word in words}
    absent = [word for word in dictionary if normalise(word).lower() not in present]
    if len(absent) <= 2 * _ABSENT_IN_TRAINING:
        return dictionary, Reserve.from_state(None)
    absent.sort(key=lambda word: zlib.crc32(word.encode()))  # a sample from all through it
    numbers, tag_sets, aside = {}, dict[tuple[str, ...], int](), set()
    for word in absent[_ABSENT_IN_TRAINING:]:
        entry = dictionary[word]
        tags = (entry,) if isinstance(entry, str) else tuple(sorted(entry))
        if tags in tag_sets:
            numbers[normalise(word)] = tag_sets[tags]
            aside.add(word)
        else:  # the first with each set of tags stays
            tag_sets[tags] = len(tag_sets)
    kept = {word: entry for word, entry in dictionary.items() if word not in aside}
    return kept, Reserve(numbers, [list(tags) for tags in tag_sets])
