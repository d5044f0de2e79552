"""What is known in advance of a text's trees."""

from typing import NamedTuple

import numpy as np

from .table import owners_of


class Constraints(NamedTuple):
    """Tokens count from the start of the text."""

    #: int64[brackets, 2]: the start and end of each span that no constituent may cross.
    brackets: np.ndarray = np.zeros((0, 2), np.int64)
    #: int64[tokens]: each token's head, its own index for a root, or -1 where it is unknown.
    heads: np.ndarray | None = None

    def take(self, tokens: np.ndarray) -> "Constraints":
        """For a text of just these tokens, in rising order. What reaches outside it is dropped."""
        brackets = np.searchsorted(tokens, self.brackets)
        brackets = brackets[np.diff(brackets)[:, 0] == np.diff(self.brackets)[:, 0]]
        if self.heads is None:
            return Constraints(brackets)
        heads = np.searchsorted(tokens, self.heads[tokens])
        is_inside = np.append(tokens, -2)[heads] == self.heads[tokens]
        return Constraints(brackets, np.where(is_inside, heads, -1))

    def apply_to(self, starts: np.ndarray) -> np.ndarray:
        """Whether anything is known of each sentence."""
        known = np.flatnonzero([] if self.heads is None else self.heads >= 0)
        tokens = np.concatenate([self.brackets[:, 0], known])
        sentences = owners_of(starts, tokens)
        return np.bincount(sentences, minlength=len(starts) - 1) > 0
