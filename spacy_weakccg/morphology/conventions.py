"""Which of a dictionary's features a treebank leaves out, and which it adds to them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ..lexicon.symbols import valid

#: A feature is added if it goes with one of the dictionary's so often, and in so many words.
_USUAL, _LEAST_WORDS = 0.85, 2


def split(features: str) -> list[str]:
    return features.split("|") if features else []


def _name(feature: str) -> str:
    return feature.partition("=")[0]


@dataclass
class Conventions:
    #: For each UPOS tag, the features that are not written.
    dropped: dict[str, list[str]] = field(default_factory=dict)
    #: For each UPOS tag and feature of the dictionary's, those that go with it.
    added: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    _remembered: dict[tuple[str, str], str] = field(default_factory=dict, repr=False)

    @classmethod
    def learn(cls, words: Iterable[tuple[str, Sequence[str], str]]) -> "Conventions":
        """From each listed word's UPOS tag, its features by each analysis, and the right ones."""
        uses: Counter[tuple[str, str]] = Counter()
        lacks: Counter[tuple[str, str]] = Counter()
        extras: Counter[tuple[str, str, str]] = Counter()
        for upos, analyses, features in words:
            right = split(features)
            own = min(map(split, analyses), key=lambda own: len(set(own) ^ set(right)))
            written, listed = set(map(_name, right)), set(map(_name, own))
            uses.update((upos, feature) for feature in own)
            lacks.update((upos, feature) for feature in own if _name(feature) not in written)
            extras.update((upos, f, new) for f in own for new in right if _name(new) not in listed)
        found = cls()
        for (upos, feature), count in lacks.items():
            if 2 * count > uses[upos, feature]:
                found.dropped.setdefault(upos, []).append(feature)
        for (upos, feature, new), count in extras.most_common():
            if count >= max(_USUAL * uses[upos, feature], _LEAST_WORDS):
                found.added.setdefault(upos, {}).setdefault(feature, []).append(new)
        return found

    def __call__(self, features: str, upos: str) -> str:
        """The dictionary's features as the treebank would write them."""
        if (key := (features, upos)) not in self._remembered:
            own, added = split(features), self.added.get(upos, {})
            found = {_name(new): new for feature in own for new in added.get(feature, ())}
            found |= {_name(f): f for f in own if f not in self.dropped.get(upos, ())}
            written = "|".join(sorted(found.values(), key=str.lower))
            self._remembered[key] = valid(written, upos or None)
        return self._remembered[key]
