"""What the spelling of a word says about it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, repeat

import numpy as np

from ..core.table import Table, offsets_of
from .affixes import Affixes

_REPEATS = re.compile(r"(.)\1\1+", re.DOTALL)
_LENGTHS = [f"length={size}" for size in range(10)]


class _Shapes(dict[int, str]):
    """For `str.translate`."""

    def __missing__(self, code: int) -> str:
        c = chr(code)
        shape = self[code] = (
            "X" if c.isupper() else "x" if c.isalpha() else "d" if c.isdigit() else c
        )
        return shape


_SHAPES = _Shapes()


@lru_cache(maxsize=1 << 14)
def form_features(word: str) -> tuple[str, ...]:
    """Affixes of one to five characters, shape and length. Saved models depend on these names."""
    lower = word.lower()
    prefix, suffix, size = "prefix=" + lower, "suffix=", len(lower)
    prefixes = prefix[:8], prefix[:9], prefix[:10], prefix[:11], prefix[:12]
    suffixes = (
        *(suffix + lower[-1:], suffix + lower[-2:], suffix + lower[-3:]),
        *(suffix + lower[-4:], suffix + lower[-5:]),
    )
    shape, kind = _shape(word[:12].translate(_SHAPES)), _kind(word[:1] + word[-1:])
    return ("bias", shape, kind, _LENGTHS[min(size, 9)], *prefixes[:size], *suffixes[:size])


@lru_cache(maxsize=1 << 12)
def _shape(letters: str) -> str:
    return "shape=" + _REPEATS.sub(r"\1\1", letters)[:6]


@lru_cache(maxsize=1 << 12)
def _kind(ends: str) -> str:
    return "kind=" + "".join(map(unicodedata.category, ends))[:3]


def stem_features(word: str, stems: Mapping[str, str]) -> tuple[str, ...]:
    """What the word is made from: the longest of `stems` that it starts with, and ends with.

    `stems` has words in lower case, each with a name for its tags.
    """
    lower = word.lower()
    features = [f"lower={stems.get(lower)}"] if lower != word else []
    sizes = range(1, min(len(lower) - 3, 6) + 1)
    for size in sizes:
        if (tags := stems.get(lower[:-size])) is not None:
            features += [f"stem={tags}", f"stem={tags}+{lower[-size:]}"]
            break
    for size in sizes:
        if (tags := stems.get(lower[size:])) is not None:
            features += [f"root={tags}", f"root={lower[:size]}+{tags}"]
            break
    return tuple(features)


def affix_features(word: str, affixes: Affixes | None) -> tuple[str, ...]:
    """The tag of the headword that the word is best traced to, and by which rule."""
    if affixes is None or (best := affixes.best(word.lower())) is None:
        return ()
    (_, rule, side), tag = best
    level = min(int(4 * affixes.strength(*best) ** 0.5), 4)
    return f"traced={tag},{side},{level}", f"rule={tag},{rule}"


class FeatureIndex:
    """Numbers the features that a model knows, and ignores all others."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        self._numbers = {name: i for i, name in enumerate(self.names)}

    @classmethod
    def of(cls, examples: Iterable[Collection[str]], min_count: int = 1) -> "FeatureIndex":
        counts = Counter(name for names in examples for name in names)
        return cls(sorted(name for name, count in counts.items() if count >= min_count))

    def __len__(self) -> int:
        return len(self.names)

    def table(self, examples: Iterable[Collection[str]]) -> Table:
        """A row of ones for each example, in the order of its features."""
        rows = list(examples)
        found = np.fromiter(map(self._numbers.get, chain.from_iterable(rows), repeat(-1)), np.int32)
        every = Table(offsets_of(map(len, rows)), found, np.ones(len(found), np.float32))
        return every.keep(found >= 0)
