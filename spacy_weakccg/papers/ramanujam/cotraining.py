"""One round of co-training between a generative and a discriminative tagger (Ramanujam §5.4)."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.table import Table
from ...lexicon.evidence import Evidence
from ...lexicon.lexicon import Expansion
from ...tagging.hmm import Learner, Start
from ...tagging.tagger import LastStage
from ..garrette.memm import MEMM
from .learners import FactorialB


@dataclass(frozen=True)
class CoTraining:
    """`tagger` learns from the beliefs and labels the text, and `learner` learns from its labels.

    A learner would only repeat labels that it was given. So it takes those of every other sentence
    as given and tags the rest, and then the halves change places.
    """

    tagger: LastStage = MEMM()
    learner: Learner = FactorialB()

    def __call__(
        self, evidence: Evidence, expansion: Expansion, beliefs: Table, rng: np.random.Generator
    ) -> tuple[Expansion, Table]:
        text, lexicon = evidence.text, expansion.lexicon
        guesses = self.tagger(evidence, expansion, beliefs, rng).probabilities(text)
        # A tagger may go beyond the lexicon, where a learner cannot follow.
        guesses = guesses.keep(lexicon.table.find(text.words[guesses.rows], guesses.tags) >= 0)
        labels = np.where(evidence.given >= 0, evidence.given, beliefs.overridden(guesses).best())
        is_odd = np.repeat(np.arange(len(text)) % 2 == 1, text.lengths)
        for held_out in (is_odd, ~is_odd):
            given = np.where(held_out, evidence.given, labels).astype(np.int32)
            taught = replace(evidence, given=given)
            _, learned = self.learner(taught, lexicon, Start(Table.from_tags(labels)), rng)
            beliefs = beliefs.overridden(learned.keep(held_out[learned.rows]))
        return expansion, beliefs
