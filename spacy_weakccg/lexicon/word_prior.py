"""The word prior: a regression over word types, from spelling and neighbours to tags."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..table import Table
from .evidence import Evidence
from .features import FeatureIndex, form_features
from .lexicon import Expansion, Guesser, Lexicon
from .regression import fit_regression, likely_tags, probabilities

#: How many of the commonest words are features of their neighbours.
_CONTEXT_WORDS = 500


@dataclass(frozen=True)
class WordPrior:
    """Learns from the listed words what the others are, and which of its tags a word prefers.

    penalty: The weight of the regression's L2 penalty.
    ratio: An unlisted word keeps the tags with this share of its best one's probability.
    """

    penalty: float = 0.5
    ratio: float = 0.01

    def __call__(self, evidence: Evidence, rng: np.random.Generator) -> Expansion:
        vocabulary, entries, tag_count = (
            evidence.text.vocabulary,
            evidence.entries,
            len(evidence.tags),
        )
        fit = partial(fit_regression, tag_count=tag_count, rng=rng, penalty=self.penalty, epochs=10)
        spellings = [form_features(word) for word in vocabulary]
        index = FeatureIndex.of(spellings, min_count=2)
        form = index.table(spellings)
        features, width = side_by_side([(form, len(index)), *_contexts(evidence, entries)])

        known = np.flatnonzero(entries.lengths > 0)
        # A word with many tags says little about any of them.
        targets = entries.reweighted(entries.weights**1.5)
        weights = fit(features.take(known), targets.take(known), width)
        listed = entries.take(known)
        scores = [
            probabilities(weights, features.take(known[rows]), tag_count)[part.rows, part.tags]
            for rows in np.array_split(np.arange(len(known)), 1 + len(known) // 4096)
            for part in [listed.take(rows)]
        ]
        masked = entries.reweighted(np.concatenate(scores)).normalised()
        guesses = likely_tags(weights, features, tag_count, self.ratio).normalised()

        # Words first met at prediction have no neighbours to show, and are like the unlisted ones.
        confident = guesses.keep(guesses.weights > 0.1)
        targets = confident.reweighted(0.3 * confident.weights).overridden(targets)
        guesser = Guesser(index, fit(form, targets, len(index)), self.ratio)
        return Expansion(Lexicon.of(evidence, guesses.overridden(masked), guesser))


def side_by_side(blocks: list[tuple[Table, int]]) -> tuple[Table, int]:
    """Join tables of features, each with its width, into one."""
    firsts = np.cumsum([0, *(width for _, width in blocks)])
    joined = Table.from_entries(
        blocks[0][0].height,
        np.concatenate([table.rows for table, _ in blocks]),
        np.concatenate([table.tags + first for (table, _), first in zip(blocks, firsts)]),
        np.concatenate([table.weights for table, _ in blocks]),
    )
    return joined, int(firsts[-1])


def _contexts(evidence: Evidence, beliefs: Table) -> list[tuple[Table, int]]:
    """Square roots of how often each common word, and each tag, stands on each side of a word."""
    text, tag_count = evidence.text, len(evidence.tags)
    size = len(text.vocabulary)
    rank = np.zeros(size + 1, np.int64)  # the sentence's edge comes first
    rank[np.argsort(-text.counts, kind="stable")] = np.arange(1, size + 1)
    beliefs = Table.stack(
        [beliefs.keep(beliefs.weights > 0.02), Table.from_tags(np.array([tag_count]))]
    )
    blocks = []
    for distance in (-1, 1):
        ones = np.ones(len(text.words))
        words = Table.from_entries(
            size, text.words, text.neighbour_words(distance), ones
        ).normalised()
        common = words._replace(tags=rank[words.tags]).keep(rank[words.tags] <= _CONTEXT_WORDS)
        spread = beliefs.take(words.tags)
        tags = Table.from_entries(
            size, words.rows[spread.rows], spread.tags, words.weights[spread.rows] * spread.weights
        )
        for table, width in ((common, _CONTEXT_WORDS + 1), (tags, tag_count + 1)):
            blocks.append((table.reweighted(np.sqrt(table.weights)), width))
    return blocks
