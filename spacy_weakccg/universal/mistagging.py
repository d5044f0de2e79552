"""The tagger's doubts on new text, for trees that it was trained on and so tags too well."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..core.text import Text
from ..grammar.relations import UPOS

#: A word with so many tokens in the text might have been unknown. One with half as many lends its
#: doubts to those.
_RARE = 6
_CHANCE = 0.7


class Mistagger:
    def __init__(self, text: Text, convert: Callable[[Text], Text] | None = None) -> None:
        """`convert` does to the tagger's output what is done to it in prediction."""
        self.counts, self.convert = text.counts, convert
        is_rare = self.counts[text.words] <= _RARE // 2
        self.doubts = np.zeros((0, len(UPOS))) if text.beliefs is None else text.beliefs[is_rare]
        self.totals = np.cumsum(self.doubts, axis=0, dtype=float)

    def __call__(self, trees: Text, rng: np.random.Generator) -> Text:
        doubted = self._doubted(trees, rng)
        return self.convert(doubted) if self.convert else doubted

    def _doubted(self, trees: Text, rng: np.random.Generator) -> Text:
        """A rare word gets the probabilities of another, drawn by that of its own true tag."""
        if trees.beliefs is None or not len(self.doubts):
            return trees
        beliefs = trees.beliefs.copy()
        is_drawn = (self.counts[trees.words] <= _RARE) & (rng.random(len(beliefs)) < _CHANCE)
        for tag in np.flatnonzero(self.totals[-1] > 1):
            tokens = np.flatnonzero(is_drawn & (trees.upos == tag))
            draws = rng.random(len(tokens)) * self.totals[-1, tag]
            beliefs[tokens] = self.doubts[np.searchsorted(self.totals[:, tag], draws)]
        tags = Text(UPOS, beliefs.argmax(axis=1).astype(np.int32), trees.starts)
        return replace(trees, pos=tags, beliefs=beliefs)
