"""How alike two words are, by the dependencies that they take part in (§6.3.2)."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import log

import numpy as np

from ....core.text import Text, normalise

#: A word keeps so many of its contexts, the weightiest.
_CONTEXTS = 100


@dataclass(frozen=True)
class Similarity:
    #: For each word, the weight of each of its contexts.
    vectors: Mapping[str, Mapping[str, float]]

    @classmethod
    def of(cls, text: Text, heads: np.ndarray, labels: Sequence[str]) -> "Similarity":
        """From a parsed text. A weight is the PMI times log(count + 1), where that is positive."""
        words = [_key(text.vocabulary[word]) for word in text.words.tolist()]
        pairs = Counter[tuple[str, str]]()
        for word, (head, label) in enumerate(zip(heads.tolist(), labels)):
            if head != word and label != "punct":
                pairs[words[word], f"{label} of {words[head]}"] += 1
                pairs[words[head], f"{label} is {words[word]}"] += 1
        by_word, by_context, total = Counter[str](), Counter[str](), pairs.total()
        for (own, context), count in pairs.items():
            by_word[own] += count
            by_context[context] += count
        vectors: defaultdict[str, dict[str, float]] = defaultdict(dict)
        for (own, context), count in pairs.items():
            if (pmi := log(count * total / (by_word[own] * by_context[context]))) > 0:
                vectors[own][context] = pmi * log(count + 1)
        return cls({own: dict(Counter(row).most_common(_CONTEXTS)) for own, row in vectors.items()})

    def __call__(self, first: str, second: str) -> float:
        """Lin's measure: the share of the two words' weight that is in contexts which both have."""
        a, b = self.vectors.get(_key(first), {}), self.vectors.get(_key(second), {})
        shared = sum(weight + b[context] for context, weight in a.items() if context in b)
        return shared / (sum(a.values()) + sum(b.values())) if shared else 0.0


def _key(word: str) -> str:
    return normalise(word).lower()
