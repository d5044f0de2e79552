"""`Context.v1`."""

import numpy as np

from ..core.table import Table
from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Lexicon
from ..tagging import context_training


class Context(context_training.Context):
    """The first round also changes which tags each listed word prefers in the lexicon.

    The settings are those of version 2.
    """

    def revised(
        self, evidence: Evidence, lexicon: Lexicon, ratios: np.ndarray
    ) -> tuple[Lexicon, Table]:
        prior, words = lexicon.table, evidence.text.words
        entries, tokens = prior.entries_of(words), prior.take(words)
        pseudo_counts = prior.weights * (2 + 0.1 * evidence.text.counts[prior.rows])
        preferred = prior
        for _ in range(3):  # EM over each word's own mixture of tags
            tokens = tokens.reweighted(preferred.weights[entries] * ratios).normalised()
            counts = np.bincount(entries, tokens.weights, len(pseudo_counts))
            preferred = prior.reweighted(counts + pseudo_counts).normalised()
        # Tagged tokens are better evidence, and an unlisted word's neighbours have had their say.
        is_open = (evidence.entries.lengths > 0) & (evidence.observed.lengths == 0)
        weights = np.where(is_open[prior.rows], preferred.weights, prior.weights)
        tokens = tokens.reweighted(preferred.weights[entries] * ratios).normalised()
        return lexicon.reweighted(weights), tokens
