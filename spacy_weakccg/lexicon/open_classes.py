"""The expansion that looks at no word: tags with many listed words take the unlisted ones."""

from dataclasses import dataclass

import numpy as np

from ..core.table import Table
from ..grammar.priors import CategoryPrior
from .evidence import Evidence
from .lexicon import Expansion, Guesser, Lexicon


@dataclass(frozen=True)
class OpenClasses:
    """Garrette §3.2.4. A listed word has its tags in equal shares, and any other has every tag.

    category_prior: Weighs the categories of an unlisted word. Without one, a tag's rough
        frequency does.
    cutoff: Drops the tags that have less than this share of a word's counts in the dictionary.
    """

    category_prior: CategoryPrior | None = None
    cutoff: float = 0.0

    def __call__(self, evidence: Evidence, rng: np.random.Generator) -> Expansion:
        entries, unlisted = self._pruned(evidence), self.unlisted(evidence)
        everything = Table.from_dense(unlisted[None, :]).take(np.zeros(entries.height, np.int64))
        table = everything.overridden(entries)
        return Expansion(Lexicon.of(evidence, table, Guesser.constant(unlisted)))

    def unlisted(self, evidence: Evidence) -> np.ndarray:
        """P(tag | the word is not listed)."""
        likelihood = evidence.tag_counts + 1
        if self.category_prior and evidence.categories:
            prior = self.category_prior(evidence.categories, evidence.tag_counts)
            likelihood = np.array([prior(category) for category in evidence.categories])
        words = np.bincount(self._pruned(evidence).tags, minlength=len(evidence.tags))
        weights = words * likelihood
        return np.maximum(weights / weights.sum(), 1e-30)

    def _pruned(self, evidence: Evidence) -> Table:
        """A word keeps its commonest tag, and any that a tagged sentence gives it."""
        counts = evidence.dictionary.plus(evidence.observed).normalised()
        wanted = (counts.weights >= self.cutoff) | (counts.rescaled().weights == 1)
        wanted |= evidence.observed.lookup(counts.rows, counts.tags) > 0
        return evidence.entries.keep(wanted)
