"""The published last stage: a maximum entropy Markov model (Garrette §2.7).

Features are numbered in three runs: the previous tag, the previous two, and those of the words.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from thinc.api import Model

from ...core.table import Table, offsets_of
from ...core.text import Text
from ...errors import WeakCCGError
from ...lexicon.evidence import Evidence
from ...lexicon.lexicon import Expansion, Lexicon
from .beam import Histories, beam_marginals
from .linear import MaxEnt, TrainingRule, sparse_linear

_NEIGHBOURS = (-2, -1, 1, 2)
#: About how many tokens are scored at once.
_CHUNK = 4096


@dataclass(frozen=True)
class MEMMTagger:
    lexicon: Lexicon
    model: Model
    #: The pairs of tags that are features, as `Histories` has them.
    pairs: np.ndarray
    #: The features of words.
    names: list[str]
    beam: int

    @cached_property
    def _numbers(self) -> dict[str, int]:
        first = len(self.lexicon.tags) + 1 + len(self.pairs)
        return {name: first + i for i, name in enumerate(self.names)}

    @cached_property
    def _histories(self) -> Histories:
        size = len(self.lexicon.tags) + 1
        scores = self.model.predict(Table.from_tags(np.arange(size + len(self.pairs))))
        return Histories(scores[:size], self.pairs, scores[size:])

    def word_features(self, text: Text) -> np.ndarray:
        """int32[tokens, templates]: the features that need no tags; -1 for one that is unknown."""
        numbers = self._numbers
        numbered = [[numbers.get(name, -1) for name in names] for names in _describe(text)]
        return _by_token(text, np.array(numbered, np.int32))

    def probabilities(self, text: Text) -> Table:
        candidates = self.lexicon.rows(text.vocabulary).take(text.words)
        features, weights = self.word_features(text), np.empty_like(candidates.weights)
        cuts = np.searchsorted(text.starts, np.arange(0, len(text.words), _CHUNK))
        for first, last in pairwise(np.unique(np.append(cuts, len(text)))):
            begin, end = text.starts[first], text.starts[last]
            weights[candidates.offsets[begin] : candidates.offsets[end]] = beam_marginals(
                candidates.take(np.arange(begin, end)),
                self.model.predict(_table(features[begin:end])),
                text.starts[first : last + 1] - begin,
                self._histories,
                self.beam,
            )
        return candidates.reweighted(np.maximum(weights, 1e-30))

    def to_state(self) -> dict[str, Any]:
        return {"model": self.model.to_bytes(), "pairs": self.pairs, "names": self.names}


@dataclass(frozen=True)
class MEMM:
    """Learns each token's best tag from its spelling, its neighbours and the two tags before it.

    model: A thinc model from a `Table` of features to a score for each tag; by default
        weakccg.SparseLinear.v1. Decoding relies on its scores being a sum over the features.
    rule: How the model is trained.
    tagged_weight: What a token with a given tag counts for.
    raw_weight: What any other counts for. With 0, only the tagged sentences are learned from.
    cutoff: A feature is dropped if its tokens count for less than this.
    beam: How many pairs of tags decoding keeps at each token.
    """

    model: Any = None
    rule: TrainingRule = MaxEnt()
    tagged_weight: float = 1.0
    raw_weight: float = 1.0
    cutoff: float = 1.0
    beam: int = 5

    def __post_init__(self) -> None:
        if self.beam < 1 or min(self.tagged_weight, self.raw_weight) < 0:
            raise WeakCCGError("MEMM needs a beam of at least 1, and weights of 0 or more.")

    def __call__(
        self, evidence: Evidence, expansion: Expansion, beliefs: Table, rng: np.random.Generator
    ) -> MEMMTagger:
        text, tag_count, tagged = evidence.text, len(evidence.tags), evidence.given >= 0
        weights = np.where(tagged, self.tagged_weight, self.raw_weight)
        if not weights.any():
            raise WeakCCGError(
                "The MEMM has nothing to learn from. Pass tagged sentences, or raise raw_weight."
            )
        tags = np.where(tagged, evidence.given, beliefs.best()).astype(np.int64)
        second_last, last = (np.append(tags, tag_count)[text.neighbours(d)] for d in (-2, -1))
        pairs, pair = np.unique(second_last * (tag_count + 1) + last, return_inverse=True)
        common = self._is_common(np.bincount(pair, weights))
        pair = np.where(common, tag_count + np.cumsum(common), -1)[pair]

        names, model = self._common_names(text, weights), self._new_model()
        model.set_dim("nI", tag_count + 1 + int(common.sum()) + len(names))
        model.set_dim("nO", tag_count)
        tagger = MEMMTagger(expansion.lexicon, model, pairs[common], names, self.beam)
        features = np.hstack([np.c_[last, pair].astype(np.int32), tagger.word_features(text)])
        examples = weights > 0
        targets = Table.from_tags(tags[examples]).reweighted(weights[examples])
        self.rule(model, _table(features[examples]), targets, rng)
        return tagger

    def load(self, lexicon: Lexicon, state: dict[str, Any]) -> MEMMTagger:
        model = self._new_model().from_bytes(state["model"])
        return MEMMTagger(lexicon, model, state["pairs"], state["names"], self.beam)

    def _new_model(self) -> Model:
        return sparse_linear() if self.model is None else self.model.copy()

    def _is_common(self, counts: np.ndarray) -> np.ndarray:
        return (counts > 0) & (counts >= self.cutoff)

    def _common_names(self, text: Text, weights: np.ndarray) -> list[str]:
        index: dict[str, int] = {}
        numbered = [[index.setdefault(n, len(index)) for n in names] for names in _describe(text)]
        columns = _by_token(text, np.array(numbered, np.int32)).T
        counts = np.sum([np.bincount(column, weights, len(index)) for column in columns], axis=0)
        return [name for name, common in zip(index, self._is_common(counts)) if name and common]


def _describe(text: Text) -> list[tuple[str, ...]]:
    """For each word and then the sentence's edge: its features as a neighbour, and as itself.

    All have the same templates, with "" where one does not apply. Saved models depend on the names.
    """
    return [
        (
            *[f"{distance}={word}" for distance in _NEIGHBOURS],
            "bias",
            f"word={word}",
            *[f"prefix={word[:size]}" * (size <= len(word)) for size in range(1, 5)],
            *[f"suffix={word[-size:]}" * (size <= len(word)) for size in range(1, 5)],
            "hyphen" * ("-" in word),
            "capital" * any(map(str.isupper, word)),
            "digit" * any(map(str.isdigit, word)),
        )
        for word in (*text.vocabulary, "")
    ]


def _by_token(text: Text, by_word: np.ndarray) -> np.ndarray:
    """From a row of `_describe` for each word to the features of each token."""
    features = by_word[text.words]
    for column, distance in enumerate(_NEIGHBOURS):
        features[:, column] = by_word[text.neighbour_words(distance), column]
    return features


def _table(features: np.ndarray) -> Table:
    known = features >= 0
    return Table(offsets_of(known.sum(axis=1)), features[known], np.ones(known.sum(), np.float32))
