"""Two expansions together."""

from dataclasses import dataclass, replace

import numpy as np

from .evidence import Evidence
from .lexicon import Expander, Expansion
from .propagation import LabelPropagation
from .word_prior import WordPrior

#: Added to the second's probabilities, so that it can weaken a tag but not rule it out.
_DOUBT = 0.05


@dataclass(frozen=True)
class Product:
    """The lexicon of `first`, times that of `second` to the `power`."""

    first: Expander = WordPrior()
    second: Expander = LabelPropagation()
    power: float = 0.4

    def __call__(self, evidence: Evidence, rng: np.random.Generator) -> Expansion:
        expansion = self.first(evidence, rng)
        table = expansion.lexicon.table
        opinion = self.second(evidence, rng).lexicon.table.lookup(table.rows, table.tags)
        lexicon = expansion.lexicon.reweighted(table.weights * (opinion + _DOUBT) ** self.power)
        return replace(expansion, lexicon=lexicon)
