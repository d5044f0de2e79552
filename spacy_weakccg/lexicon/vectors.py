"""A second opinion on each token, from the tokens of other words that have like vectors.

The vectors are a pretrained encoder's. What they say goes into the lexicon and the beliefs, so the
tagger that learns from those needs no encoder.
"""

from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ..core.progress import logger
from ..core.table import Table
from .evidence import Evidence
from .lexicon import Expansion

#: A word is judged by a regression that saw none of its tokens: one of this many.
_FOLDS = 6
#: Added to the regression's estimate of a probability, so that it cannot rule a tag out.
_DOUBT = 0.02
#: The powers of a fully trusted opinion on an unlisted word's tokens, and on its row of the
#: lexicon. The first is the greater since the beliefs are too sure. A listed word takes half.
_TOKEN_POWER, _WORD_POWER = 3.0, 1.0
#: The lexicon's weight beside a token's beliefs, which may have dropped the right tag.
_SECOND_CHANCE = 0.03
#: Listed words with at most so many tokens in the sample stand for the unlisted ones.
_RARE = 5
#: Fewer such words are no test of the vectors.
_LEAST_TESTED = 20
#: The power beside the guesser at which the opinion is fully trusted.
_FULL_POWER = 2.0


class Vectors(NamedTuple):
    #: Some tokens of the evidence's text, each once.
    tokens: np.ndarray
    #: A row for each of them.
    rows: np.ndarray


@dataclass(frozen=True)
class Opinion:
    """Ridge regressions from vectors to tags, cross-validated by word."""

    inputs: np.ndarray  # float32[tokens, width]
    folds: np.ndarray  # int[tokens]
    weights: list[np.ndarray]  # float32[width, tags] for each fold

    @classmethod
    def of(
        cls, rows: np.ndarray, words: np.ndarray, targets: Table, counts: np.ndarray, tag_count: int
    ) -> "Opinion":
        """Each token has a row of vectors, a word, a row of `targets`, and counts for so much."""
        from scipy.sparse import csr_array  # prediction does without scipy, which is slow to import

        inputs = np.empty((len(rows), rows.shape[1] + 1), np.float32)
        inputs[:, :-1] = rows
        inputs[:, -1] = 0
        inputs -= inputs.mean(axis=0)
        inputs /= inputs.std(axis=0) + 1e-6
        inputs[:, -1] = 10  # a bias, so large that the penalty hardly holds it back
        wanted = csr_array((targets.weights, targets.tags, targets.offsets), (len(rows), tag_count))
        folds, squares, products = words % _FOLDS, [], []
        for fold in range(_FOLDS):
            own = np.flatnonzero(folds == fold)
            weighted = inputs[own] * counts[own, None].astype(np.float32)
            squares.append(weighted.T @ inputs[own])
            products.append((wanted[own].T @ weighted).T)
        square, total = sum(squares) + rows.shape[1] * np.eye(inputs.shape[1]), sum(products)
        weights = [np.linalg.solve(square - s, total - p) for s, p in zip(squares, products)]
        return cls(inputs, folds, [own.astype(np.float32) for own in weights])

    def __call__(self, candidates: Table) -> np.ndarray:
        """The log probability of each entry. `candidates` has a row for each token."""
        found = np.zeros(len(candidates.tags), np.float32)
        for fold, weights in enumerate(self.weights):
            own = np.flatnonzero(self.folds == fold)
            for tokens in np.array_split(own, 1 + len(own) // 2048):
                part, scores = candidates.take(tokens), self.inputs[tokens] @ weights
                found[candidates.entries_of(tokens)] = scores[part.rows, part.tags]
        return np.log(found.clip(0, 1) + _DOUBT)


def revised(
    evidence: Evidence, expansion: Expansion, beliefs: Table, vectors: Vectors
) -> tuple[Expansion, Table]:
    """The lexicon and the beliefs, times the vectors' opinion as far as that is to be trusted."""
    tokens, table = vectors.tokens, expansion.lexicon.table
    words, is_listed = evidence.text.words[tokens], evidence.entries.lengths > 0
    sampled, own = np.bincount(words, minlength=table.height), beliefs.take(tokens)
    counts = np.where(is_listed[words], 1, 0.5) / np.sqrt(sampled[words])
    opinion = Opinion.of(vectors.rows, words, own, counts, len(evidence.tags))
    trust = _trust(evidence, expansion, opinion, words)
    logger.info(f"Judged on listed words, the encoder's vectors have a weight of {trust:.0%}")
    if not trust:
        return expansion, beliefs
    # Tagged tokens say more of a word than its like can.
    tagged = np.bincount(evidence.observed.rows, evidence.observed.weights, table.height)
    powers = trust * np.where(is_listed, 0.5, 1) / (1 + tagged)

    candidates = table.take(words)
    sums = np.bincount(table.entries_of(words), opinion(candidates), len(table.tags))
    exponents = _WORD_POWER * sums * (powers / np.maximum(sampled, 1))[table.rows]
    lexicon = expansion.lexicon.reweighted(table.weights * np.exp(exponents))

    own = own.plus(candidates, _SECOND_CHANCE)
    own = own.reweighted(
        own.weights * np.exp(_TOKEN_POWER * powers[words][own.rows] * opinion(own))
    )
    own = own.pruned(1e-3).normalised()
    beliefs = beliefs.overridden(
        Table.from_entries(beliefs.height, tokens[own.rows], own.tags, own.weights)
    )
    return replace(expansion, lexicon=lexicon), beliefs.overridden(Table.from_tags(evidence.given))


def _trust(evidence: Evidence, expansion: Expansion, opinion: Opinion, words: np.ndarray) -> float:
    """From 0 to 1: the opinion's power in the blend with the guesser that best finds entries."""
    lexicon, sampled = expansion.lexicon, np.bincount(words)[words]
    is_tested = (evidence.entries.lengths > 0)[words] & (sampled <= _RARE)
    if len(np.unique(words[is_tested])) < _LEAST_TESTED:
        return 0.0
    guesses = (expansion.held_out or lexicon.guesser(lexicon.words, len(lexicon.tags))).take(words)
    guesses = guesses.keep(is_tested[guesses.rows])
    rows, scores = guesses.rows, opinion(guesses)
    is_entry = evidence.entries.find(words[rows], guesses.tags) >= 0

    def likelihood(powers: tuple[float, float]) -> float:
        blend = guesses.reweighted(np.exp(powers[0] * scores) * guesses.weights ** powers[1])
        found = np.bincount(rows, blend.normalised().weights * is_entry, len(words))
        return float((np.log(found + 1e-3) / sampled)[is_tested].sum())

    grid = product(np.linspace(0, _FULL_POWER, 9), (0.25, 0.5, 0.75, 1.0, 1.5))
    return float(max(grid, key=likelihood)[0]) / _FULL_POWER
