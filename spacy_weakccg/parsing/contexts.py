"""The supertags beside each constituent (Garrette §4.3)."""

from dataclasses import dataclass

import numpy as np

from .forest import Forest


@dataclass(frozen=True)
class Contexts:
    """Its fields are saved as they are, so they are numbers and arrays."""

    #: How many of the PCFG's best trees are reranked.
    nbest: int

    def log_weights(self, forest: Forest, trees: np.ndarray) -> np.ndarray:
        """For each sentence, the log probability of its tree's contexts."""
        raise NotImplementedError
