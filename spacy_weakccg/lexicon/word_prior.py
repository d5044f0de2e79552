"""The word prior: a regression over word types, from spelling and neighbours to tags."""

from dataclasses import dataclass
from functools import partial, reduce
from itertools import pairwise

import numpy as np

from ..core.compute import in_parallel
from ..core.progress import progress
from ..core.table import Table
from ..core.text import plain_form, twins
from .contexts import Block, frequency, neighbours, side_by_side
from .evidence import Evidence
from .features import FeatureIndex, form_features, stem_features
from .lexicon import Expansion, Guesser, Lexicon
from .listed import preferences, unlisted_tags
from .regression import fit_regression, likely_tags

#: What the guess for an unlisted word counts for in training the guesser; a listed word counts 1.
_GUESS_WEIGHT = 0.3
#: The share of spelling alone in the guess for an unlisted word, whose few neighbours can mislead.
_SPELLING_SHARE = 0.3


@dataclass(frozen=True)
class WordPrior:
    """Learns from the listed words what the others are, and which of its tags a word prefers.

    penalty: The weight of the regressions' L2 penalty.
    ratio: An unlisted word keeps the tags with this share of its best one's probability.
    unlisted_tags: The chance that a listed word takes a tag that is not listed for it. With 0, it
        never does, unless a tagged sentence shows it.
    folds: Each word is judged by a regression that was not trained on it: one of this many.
    """

    penalty: float = 0.5
    ratio: float = 0.002
    unlisted_tags: float = 0.003
    folds: int = 6

    def __call__(self, evidence: Evidence, rng: np.random.Generator) -> Expansion:
        text, tag_count = evidence.text, len(evidence.tags)
        stems = stems_of(evidence)
        form, index = feature_block(
            [form_features(w) + stem_features(w, stems) for w in text.vocabulary]
        )
        outside, _ = feature_block(
            [tuple(evidence.word_features.get(w, ())) for w in text.vocabulary]
        )
        # A word with many tags says little about any of them.
        shares = evidence.entries.plus(evidence.observed).normalised()
        targets = shares.reweighted(shares.weights / shares.lengths[shares.rows])

        beliefs = evidence.entries
        for folds in progress((2, self.folds), "Word prior"):  # the first round tags the neighbours
            blocks = [form, outside, frequency(text), *neighbours(text, beliefs, tag_count)]
            regression = Regression(side_by_side(blocks), tag_count, self.penalty, self.ratio / 4)
            guesses = regression.held_out(targets, folds, rng)
            listed = preferences(evidence, guesses)
            beliefs = guesses.overridden(listed)

        # Words first met at prediction have no neighbours to show, and are like the unlisted ones.
        sharp = guesses.reweighted(guesses.weights**2).normalised().pruned(0.15)
        targets = sharp.reweighted(_GUESS_WEIGHT * sharp.weights).overridden(targets)
        regression = Regression(form, tag_count, 2 * self.penalty, self.ratio)
        guesser = Guesser(index, regression.fit(targets, rng), self.ratio, stems)
        by_form = regression.held_out(targets, 3, rng)

        spelling = by_form.lookup(guesses.rows, guesses.tags) + 1e-4
        blend = guesses.weights ** (1 - _SPELLING_SHARE) * spelling**_SPELLING_SHARE
        guesses = guesses.reweighted(blend).pruned(self.ratio).normalised()
        # A word may be another spelling of a known one.
        rows = twins(text.vocabulary)
        like = np.array([rows[plain_form(word)] for word in text.vocabulary])
        table = guesses.plus(guesses.overridden(listed).take(like)).overridden(
            listed.plus(unlisted_tags(evidence, listed, guesses, self.unlisted_tags))
        )
        return Expansion(Lexicon.of(evidence, table, guesser), held_out=by_form)


@dataclass(frozen=True)
class Regression:
    """From `features`, a row for each word, to its tags. Words without targets are left out."""

    features: Block
    tag_count: int
    penalty: float
    ratio: float

    def fit(self, targets: Table, rng: np.random.Generator) -> Table:
        (table, width), words = self.features, np.flatnonzero(targets.lengths)
        epochs = max(6, 2000 // (len(words) + 20))  # a short word list needs more passes
        fit = partial(fit_regression, penalty=self.penalty, epochs=epochs)
        return fit(table.take(words), targets.take(words), width, self.tag_count, rng)

    def held_out(self, targets: Table, folds: int, rng: np.random.Generator) -> Table:
        """P(tag | word) by cross-validation. A word without targets has the mean of the folds."""
        known = targets.lengths > 0
        fold = np.full(targets.height, -1)
        if known.sum() > 1:
            fold[known] = rng.permutation(known.sum()) % folds

        def predict(job: tuple[int, np.random.Generator]) -> Table:
            number, stream = job
            weights = self.fit(targets.keep(fold[targets.rows] != number), stream)
            words = np.flatnonzero((fold == number) | (fold < 0))
            found = likely_tags(weights, self.features[0].take(words), self.tag_count, self.ratio)
            return Table.from_entries(targets.height, words[found.rows], found.tags, found.weights)

        return reduce(Table.plus, in_parallel(predict, enumerate(rng.spawn(folds)))).normalised()


def feature_block(features: list[tuple[str, ...]]) -> tuple[Block, FeatureIndex]:
    index = FeatureIndex.of(features, min_count=min(2, len(features)))
    return (index.table(features), len(index)), index


def stems_of(evidence: Evidence) -> dict[str, str]:
    """Every word in lower case, with its known tags as one name."""
    entries = evidence.entries
    tags = entries.tags.astype(str).tolist()
    names = (",".join(tags[start:end]) for start, end in pairwise(entries.offsets))
    return {word: name for word, name in zip(evidence.text.vocabulary, names) if word.islower()}
