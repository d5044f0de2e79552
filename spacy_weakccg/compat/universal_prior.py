"""`UniversalPrior.v1`."""

import numpy as np

from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Expansion
from ..lexicon.universal import expansion


class UniversalPrior(expansion.UniversalPrior):
    """Blends even for a tag set of its own kind that only lacks numbers or symbols.

    It does not hold unlisted numbers and marks to the tags of listed ones. The settings are those
    of version 2.
    """

    def __call__(self, evidence: Evidence, rng: np.random.Generator) -> Expansion:
        added = expansion.wanted_classes(evidence)
        if not evidence.upos or (not added and expansion.is_own_kind(evidence)):
            return self.own(evidence, rng)
        return self.blended(evidence, added, rng)
