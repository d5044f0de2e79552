"""A tagger whose score for a tag is log P(tag | word), plus what a network makes of the context."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from thinc.api import Model

from ..core.compute import inlined
from ..core.table import Table
from ..core.text import Text
from ..lexicon.lexicon import Lexicon
from .network import Windows, entry_scores

#: The features after the tags'. Those of the common words follow.
EDGE, HIDDEN, CAPITAL, _SPECIAL_COUNT = range(4)


@dataclass(frozen=True)
class ContextTagger:
    lexicon: Lexicon
    model: Model
    #: How many words on each side the model sees.
    window: int
    #: The words that have a feature of their own.
    common: list[str]
    #: The parts of speech that it has learned to use.
    pos: list[str]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        first = len(self.lexicon.tags) + _SPECIAL_COUNT
        return {word: first + i for i, word in enumerate(self.common)}

    def describe(self, words: Sequence[str], beliefs: Table, named: bool = True) -> Table:
        """The features of each word: its likely tags, a capital letter, and which word it is."""
        likely = beliefs.keep(beliefs.weights > 0.03)
        capitals = np.flatnonzero([word[0].isupper() for word in words])
        numbers = np.array([self._numbers.get(word, -1) for word in words if named], np.int64)
        common = np.flatnonzero(numbers >= 0)
        capital = np.full(len(capitals), len(self.lexicon.tags) + CAPITAL)
        return Table.from_entries(
            len(words),
            np.concatenate([likely.rows, capitals, common]),
            np.concatenate([likely.tags, capital, numbers[common]]),
            np.concatenate([2 * np.sqrt(likely.weights), np.ones(len(capitals) + len(common))]),
        )

    def windows(self, text: Text, features: Table) -> Windows:
        """After the rows of `features` come EDGE, HIDDEN, each part of speech, and an empty row."""
        tag_count, edge = len(self.lexicon.tags), features.height + EDGE
        first_pos = tag_count + _SPECIAL_COUNT + len(self.common)
        more = [tag_count + EDGE, tag_count + HIDDEN, *range(first_pos, first_pos + len(self.pos))]
        features = Table.stack([features, Table.from_tags(np.array([*more, -1]))])
        layers, empty = [np.append(text.words, edge)], features.height - 1
        if self.pos and text.pos:
            row_of = dict(zip(self.pos, range(empty - len(self.pos), empty)))
            rows = np.array([row_of.get(name, empty) for name in text.pos.vocabulary])
            layers.append(np.append(rows[text.pos.words], empty))
        around = np.stack([text.neighbours(d) for d in range(-self.window, self.window + 1)], 1)
        return Windows(
            features, first_pos + len(self.pos), np.stack(layers, 1).astype("i4")[around]
        )

    def probabilities(self, text: Text) -> Table:
        words = self.lexicon.rows(text.vocabulary)
        windows = self.windows(text, self.describe(text.vocabulary, words))
        return self.weigh(words.take(text.words), windows)

    def weigh(self, tokens: Table, windows: Windows) -> Table:
        """Each token's row, times the exponential of the model's scores, and normalised."""
        scores = entry_scores(self.model, windows, tokens)
        _weigh(tokens, scores)
        return tokens.reweighted(scores)

    def to_state(self) -> dict[str, Any]:
        return {
            "model": self.model.to_bytes(),
            "window": self.window,
            "common": self.common,
            "pos": self.pos,
        }


@inlined
def _weigh(tokens: Table, scores: np.ndarray) -> None:
    """Turn `scores`, one for each entry, into the new weights."""
    for row in range(len(tokens.offsets) - 1):
        entries = range(tokens.offsets[row], tokens.offsets[row + 1])
        top, total = np.float32(-np.inf), np.float32(0)
        for e in entries:
            top = max(top, scores[e])
        for e in entries:
            scores[e] = tokens.weights[e] * np.exp(max(scores[e] - top, np.float32(-30)))
            total += scores[e]
        for e in entries:
            scores[e] /= total
