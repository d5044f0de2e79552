"""What the spelling of a word says about it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from ..core.table import Table, offsets_of
from .affixes import Affixes

_REPEATS = re.compile(r"(.)\1\1+", re.DOTALL)


@lru_cache(maxsize=1 << 14)
def form_features(word: str) -> tuple[str, ...]:
    """Affixes of one to five characters, shape and length. Saved models depend on these names."""
    lower = word.lower()
    shape = "".join(
        "X" if c.isupper() else "x" if c.isalpha() else "d" if c.isdigit() else c for c in word[:12]
    )
    affixes = range(1, min(len(lower), 5) + 1)
    return (
        "bias",
        "shape=" + _REPEATS.sub(r"\1\1", shape)[:6],
        "kind=" + "".join(map(unicodedata.category, word[:1] + word[-1:]))[:3],
        f"length={min(len(lower), 9)}",
        *["prefix=" + lower[:size] for size in affixes],
        *["suffix=" + lower[-size:] for size in affixes],
    )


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
        numbers = self._numbers
        rows = [[numbers[name] for name in names if name in numbers] for names in examples]
        features = np.array([number for row in rows for number in row], np.int32)
        return Table(offsets_of(map(len, rows)), features, np.ones(len(features), np.float32))
