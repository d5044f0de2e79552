"""Priors over an HMM's transitions and emissions (Garrette §3.2)."""

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from ..core.dirichlet import Dirichlets
from ..core.table import Table
from ..errors import WeakCCGError
from ..grammar.category import Category
from ..grammar.priors import CategoryGrammar, CategoryPrior, combinability
from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Lexicon


class TransitionPrior(Protocol):
    def __call__(self, evidence: Evidence, lexicon: Lexicon) -> np.ndarray:
        """Pseudo-counts, [T + 1, T + 1]. The last row and column are the sentence's edge."""


class EmissionPrior(Protocol):
    def __call__(self, evidence: Evidence, lexicon: Lexicon) -> np.ndarray:
        """A pseudo-count for each entry of the lexicon's table."""


@dataclass(frozen=True)
class UniformTransitions:
    """Any tag may follow any other. `concentration` is the prior's weight, in tokens a tag."""

    concentration: float = 1.0

    def __call__(self, evidence: Evidence, lexicon: Lexicon) -> np.ndarray:
        return _rows(np.ones((len(evidence.tags) + 1,) * 2), self.concentration)


@dataclass(frozen=True)
class GrammarTransitions:
    """Likely categories, and categories that combine with the one before (§3.2.1 to §3.2.3).

    category_prior: Which categories are likely in themselves.
    bigrams: How the weight of pairs is shared out: evenly, or by the bigrams of the listed words in
        the text.
    combining: The share of that weight for the categories that combine; the others have the rest.
    mixture: The share of `category_prior` in the mean.
    concentration: The prior's weight, in tokens a tag.
    """

    category_prior: CategoryPrior = CategoryGrammar()
    bigrams: Literal["uniform", "text"] = "text"
    combining: float = 0.95
    mixture: float = 0.5
    concentration: float = 3000.0

    def __call__(self, evidence: Evidence, lexicon: Lexicon) -> np.ndarray:
        categories = categories_of(evidence)
        combines = combinability(categories, categories)
        pairs = np.ones(combines.shape)
        if self.bigrams == "text":
            text, entries = evidence.text, evidence.entries
            # The lexicon lacks the entries that a cutoff has pruned.
            kept = entries.keep(lexicon.table.find(entries.rows, entries.tags) >= 0).normalised()
            pairs = 0.1 + expected_bigrams(text.words, text.starts, kept, len(categories))
        weights = self.weighed(pairs, combines)
        prior = self.category_prior(categories, evidence.tag_counts)
        alone = _rows(np.array([[*map(prior, categories), 0.0]]))
        return _rows(self.mixture * alone + (1 - self.mixture) * _rows(weights), self.concentration)

    def weighed(self, pairs: np.ndarray, combines: np.ndarray) -> np.ndarray:
        together = _rows(pairs * combines, self.combining)
        return together + _rows(pairs * ~combines, 1 - self.combining)


@dataclass(frozen=True)
class LexiconTransitions:
    """Tags are as frequent as the lexicon makes them, and categories prefer to combine.

    concentration: The prior's weight, in tokens a tag.
    clash: The factor for two categories that do not combine.
    """

    concentration: float = 5.0
    clash: float = 0.05

    def __call__(self, evidence: Evidence, lexicon: Lexicon) -> np.ndarray:
        table, size = lexicon.table, len(evidence.tags)
        counts = np.bincount(
            table.tags, table.weights * (evidence.text.counts[table.rows] + 1), size
        )
        weights = np.tile(np.append(counts, len(evidence.text)), (size + 1, 1))
        if categories := evidence.categories:
            weights *= np.where(combinability(categories, categories), 1.0, self.clash)
        return _rows(weights, self.concentration)


@dataclass(frozen=True)
class UniformEmissions:
    """A tag emits all its words alike. `concentration` is the prior's weight, in tokens a tag."""

    concentration: float = 1.0

    def __call__(self, evidence: Evidence, lexicon: Lexicon) -> np.ndarray:
        tags = lexicon.table.tags
        return Dirichlets.around(tags, np.ones(len(tags)), self.concentration).prior


@dataclass(frozen=True)
class TextEmissions:
    """A word's count, shared out by the lexicon (§3.2.4). Every tag has one `concentration`."""

    concentration: float = 7000.0

    def __call__(self, evidence: Evidence, lexicon: Lexicon) -> np.ndarray:
        shares = LexiconEmissions(1.0, 1.0)(evidence, lexicon)
        return Dirichlets.around(lexicon.table.tags, shares, self.concentration).prior


@dataclass(frozen=True)
class LexiconEmissions:
    """The lexicon's opinion of a word weighs `per_word` tokens, and `per_token` more for each.

    So the prior grows with the text, and holds frequent words against drift as it does rare ones.
    """

    per_word: float = 1.0
    per_token: float = 1.0

    def __call__(self, evidence: Evidence, lexicon: Lexicon) -> np.ndarray:
        counts = evidence.text.counts[lexicon.table.rows]
        return lexicon.table.weights * (self.per_word + self.per_token * counts)


def categories_of(evidence: Evidence) -> list[Category]:
    if evidence.categories is None:
        raise WeakCCGError("This setting reads tags as CCG categories; use it in weak_supertagger.")
    return evidence.categories


def expected_bigrams(rows: np.ndarray, starts: np.ndarray, table: Table, size: int) -> np.ndarray:
    """Tag bigram counts, [size + 1, size + 1], if each token drew from its row independently."""
    from scipy.sparse import coo_array, csr_array  # prediction does without scipy

    edge = table.height
    tags = Table.stack([table, Table.from_tags(np.array([size]))])
    shares = csr_array((tags.weights, tags.tags, tags.offsets), shape=(edge + 1, size + 1))
    padded = np.insert(rows, starts, edge)
    pairs = coo_array((np.ones(len(padded) - 1), (padded[:-1], padded[1:])), shape=(edge + 1,) * 2)
    return (shares.T @ (pairs.tocsr() @ shares)).toarray()


def _rows(matrix: np.ndarray, total: float = 1.0) -> np.ndarray:
    """Each row sums to `total`, unless it is all zeros."""
    sums = matrix.sum(axis=1, keepdims=True)
    return total * matrix / np.where(sums > 0, sums, 1)
