"""Version 2 of `GrammarTransitions`, which weighs pairs as Garrette's §3.2.3 does."""

import numpy as np

from ...tagging import priors


class GrammarTransitions(priors.GrammarTransitions):
    """Each pair that combines is weighed by `combining`, and each other pair by the rest.

    Version 1 gives the pairs that combine that share of a row, however few they are. The other
    settings are the same.
    """

    def weighed(self, pairs: np.ndarray, combines: np.ndarray) -> np.ndarray:
        return pairs * np.where(combines, self.combining, 1 - self.combining)
