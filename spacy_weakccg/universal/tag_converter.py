"""From the tagger's parts of speech to those of the user's trees, before the network sees them.

A dictionary may call auxiliaries verbs, and have no determiners. What the network knows of other
languages applies only once its input, and the text's profile, have UD's classes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ..core.text import Text, normalise
from ..grammar.relations import UPOS
from ..morphology.ranking import minimise
from ..neural.layers import softmax
from .retagging import with_tags

#: Before any learning, a tag's score is `trust * log(the tagger's probability + _FLOOR)`.
_TRUST, _FLOOR = 0.5, 0.02
#: A few tokens cannot teach how far to believe the tagger, and would leave every tag in doubt. So
#: with none the trust is higher by this, and with `_FEW` by a quarter of it.
_FIRST_TRUST, _FEW = 1.5, 200
_PENALTY, _STEPS, _FOLDS = 0.3, 30, 5
#: The tagger's probabilities are shown for the tokens at these distances.
_WINDOW = (-1, 1)


@dataclass(frozen=True)
class TagConverter:
    """A logistic regression over a word's spelling, its neighbours and the tagger's beliefs."""

    names: list[str]
    #: [names + 1 + beliefs, UPOS]. The row after the names' is for any other, and is 0.
    weights: np.ndarray
    trust: float = _TRUST

    @classmethod
    def of(cls, text: Text, is_known: np.ndarray) -> "TagConverter":
        """From the tokens whose `pos` is known to be right."""
        used = np.unique(text.words).tolist()
        names = sorted({name for word in used for name in _features(text.vocabulary[word])})
        trust = _TRUST + _FIRST_TRUST * (_FEW / (_FEW + int(is_known.sum()))) ** 2
        inputs, priors = (own[is_known] for own in cls(names, np.zeros(0), trust)._inputs(text))
        transposed, wanted = inputs.T.tocsr(), np.eye(len(UPOS), dtype="f4")[text.upos[is_known]]

        def gradients(weights: Sequence[np.ndarray]) -> list[np.ndarray]:
            return [transposed @ (softmax(inputs @ weights[0] + priors) - wanted)]

        start = np.zeros((inputs.shape[1], len(UPOS)))
        (weights,) = minimise(gradients, [start], [_PENALTY], _STEPS)
        return cls(names, weights.astype(np.float16), trust)

    def __call__(self, text: Text) -> Text:
        """With other `pos` and `beliefs` for the tokens that are open."""
        if text.is_open is None or not text.is_open.any():
            return text
        kept = np.eye(len(UPOS), dtype=np.float32)[text.upos]
        beliefs = np.where(text.is_open[:, None], self.probabilities(text), kept)
        return replace(with_tags(text, beliefs), beliefs=beliefs)

    def probabilities(self, text: Text) -> np.ndarray:
        """float32[tokens, UPOS]."""
        inputs, priors = self._inputs(text)
        return softmax(inputs @ self._weights + priors)

    @cached_property
    def _weights(self) -> np.ndarray:
        return self.weights.astype(np.float32)

    @cached_property
    def _index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.names)}

    def _inputs(self, text: Text) -> tuple[sparse.csr_array, np.ndarray]:
        """A sparse product sums each row by itself, so no result depends on its batch."""
        assert text.beliefs is not None
        used, types = np.unique(text.words, return_inverse=True)
        number, other = self._index.get, len(self.names)
        features = (_features(text.vocabulary[word]) for word in used.tolist())
        rows = np.array([[number(name, other) for name in own] for own in features])[types]
        beliefs = [text.beliefs]
        for column, distance in enumerate(_WINDOW):
            there = text.neighbours(distance)
            rows[:, column] = np.where(there < 0, other, rows[there, column])
            beliefs.append(text.beliefs[there] * (there >= 0)[:, None])
        is_first = text.neighbours(-1) < 0
        rows[:, -1] = np.where(is_first, other, rows[:, -1])
        offsets = np.arange(len(rows) + 1) * rows.shape[1]
        values = (rows != other).ravel().astype(np.float32)
        named = sparse.csr_array((values, rows.ravel(), offsets), (len(rows), other + 1))
        inputs = sparse.hstack([named, sparse.csr_array(np.hstack(beliefs))], format="csr")
        return inputs, np.float32(self.trust) * np.log(text.beliefs + np.float32(_FLOOR))

    def to_state(self) -> list[Any]:
        return [self.names, self.weights, self.trust]


class Jackknife:
    """Converts each of the trees as if it were new text: by a model of the other trees."""

    def __init__(self, trees: Text, is_known: np.ndarray) -> None:
        folds = np.repeat(np.arange(len(trees)) % _FOLDS, trees.lengths)
        self.folds = [
            (
                np.arange(fold, len(trees), _FOLDS),
                TagConverter.of(trees, is_known & (folds != fold)),
            )
            for fold in range(min(_FOLDS, len(trees)))
        ]

    def __call__(self, trees: Text) -> Text:
        beliefs = np.zeros((len(trees.words), len(UPOS)), np.float32)
        for sentences, converter in self.folds:
            beliefs[trees.tokens_of(sentences)] = converter.probabilities(trees.take(sentences))
        return replace(with_tags(trees, beliefs), beliefs=beliefs)


def _features(word: str) -> list[str]:
    """The first are those of the word as a neighbour. The last is not for a sentence's first."""
    shape = f"{word[:1].isupper():d}{word.isupper():d}{word.isalpha():d}"
    shape += f"{any(map(str.isdigit, word)):d}"
    word = normalise(word).lower()
    return [
        *(f"{distance:+}{word}" for distance in _WINDOW),
        f"={word}",
        *(f"{size}>{word[-size:]}" for size in (1, 2, 3, 4)),
        *(f"{size}<{word[:size]}" for size in (2, 3)),
        f"#{shape}",
        f"^{shape}",
    ]
