"""From the infinite model's trees to a larger dictionary."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ....core.progress import logger, progress
from ....core.table import Table
from ....errors import WeakCCGError
from ....grammar.category import Category, Conjunct, notation_of, spell
from ....grammar.priors import CategoryGrammar
from ....grammar.rules import RuleSet
from ....lexicon.evidence import Evidence
from ....lexicon.lexicon import Lexicon
from ....parsing.grammar import Grammar
from ....tagging.priors import EmissionPrior, LexiconEmissions, categories_of
from .productions import Productions
from .sampler import SliceSampler

#: The index of a word, and a category for it.
Entry = tuple[int, Category]
#: Beyond this length, the product of a tree's probabilities could underflow.
MAX_LENGTH = 30


@dataclass(frozen=True)
class InfiniteCCG:
    """Samples trees in which any word may take any category, and lists those that recur.

    category_prior: The distribution that new categories come from.
    emission_prior: The pseudo-counts of the words of the dictionary's categories.
    concentration: Each category's pseudo-count for the productions of the dictionary's grammar.
    novelty: Its pseudo-count for application to any argument, which invents categories.
    openness: Its pseudo-count for any word, shared out by frequency.
    burn_in, samples: The sweeps that are dropped, and those that are pooled after them.
    breadth: So many of the likeliest functors pass every slice.
    shape: Slices outside the tree are Beta(shape, 1). A lower one lets more through.
    min_share: A new entry needs this share of its word's sampled tokens.
    min_count: It also needs so many tokens a sweep; for a new category, over all words.
    max_functors: No slice reaches past so many of the likeliest functors.
    max_length: Longer sentences are left out.
    max_sentences: From more than this, sentences are drawn at random.
    """

    category_prior: CategoryGrammar = CategoryGrammar()
    emission_prior: EmissionPrior = LexiconEmissions(per_token=4.0)
    concentration: float = 10.0
    novelty: float = 0.01
    openness: float = 1.0
    burn_in: int = 10
    samples: int = 20
    breadth: int = 500
    shape: float = 0.5
    min_share: float = 0.3
    min_count: float = 1.5
    max_functors: int = 20_000
    max_length: int = 12
    max_sentences: int = 500

    def __post_init__(self) -> None:
        positive = ("concentration", "novelty", "openness", "samples", "breadth", "max_sentences")
        for name in (*positive, "max_functors"):
            if not getattr(self, name) > 0:
                raise WeakCCGError(f"The infinite model's `{name}` must be above 0.")
        for name, most in (("shape", 1), ("max_length", MAX_LENGTH)):
            if not 0 < getattr(self, name) <= most:
                raise WeakCCGError(f"The infinite model's `{name}` must lie in (0, {most}].")
        if not isinstance(self.category_prior, CategoryGrammar):
            raise WeakCCGError("The infinite model's `category_prior` must be CategoryGrammar.v1.")

    def __call__(
        self, evidence: Evidence, lexicon: Lexicon, rules: RuleSet, rng: np.random.Generator
    ) -> Evidence:
        sampler = self.sampler(evidence, lexicon, rules, rng)
        if not len(sampler.text):
            logger.warning(f"No sentence has {self.max_length} words or fewer to grow from.")
            return evidence
        sampler.start(rng)
        pooled: Counter[Entry] = Counter()
        categories, accepted = sampler.productions.categories, []
        for sweep in progress(range(-self.burn_in, self.samples), "Inventing categories"):
            accepted.append(sampler.sweep(rng))
            if sweep >= 0:
                for word, uses in enumerate(sampler.word_uses):
                    pooled.update({(word, categories[c]): n for c, n in uses.items()})
        entries = self._entries(evidence, pooled)
        grown = with_entries(evidence, entries)
        invented = sorted(set(grown.tags) - set(evidence.tags))
        logger.info(
            f"{np.mean(accepted):.0%} of trees accepted; {len(entries):,} new entries; "
            f"new categories: {' '.join(invented) or 'none'}"
        )
        return grown

    def sampler(
        self, evidence: Evidence, lexicon: Lexicon, rules: RuleSet, rng: np.random.Generator
    ) -> SliceSampler:
        """A sampler for the short sentences of the text, not yet started."""
        text, categories = evidence.text, categories_of(evidence)
        short = np.flatnonzero(text.lengths <= self.max_length)
        chosen = np.sort(rng.permutation(short)[: self.max_sentences])
        productions = Productions.of(
            Grammar.compile(categories, rules),
            rules,
            self.category_prior(categories, evidence.tag_counts),
            self.concentration,
            self.novelty,
            self.max_functors,
        )
        # The prior grows with the text, so it must see no more of it than the sampler does.
        sample = replace(
            evidence, text=text.take(chosen), given=evidence.given[text.tokens_of(chosen)]
        )
        return SliceSampler(
            productions,
            sample.text,
            lexicon.table.reweighted(self.emission_prior(sample, lexicon)),
            self.openness * text.counts / len(text.words),
            sample.given,
            self.breadth,
            self.shape,
        )

    def _entries(self, evidence: Evidence, pooled: Counter[Entry]) -> list[Entry]:
        """The sampled entries that are new, and frequent enough to be believed."""
        known, least = categories_of(evidence), self.min_count * self.samples
        of_word: Counter[int] = Counter()
        invented: Counter[Category] = Counter()
        for (word, category), n in pooled.items():
            of_word[word] += n
            invented[category] += 0 if category in known else n
        likely = [
            (word, category)
            for (word, category), n in pooled.items()
            if n >= self.min_share * of_word[word]
            and not isinstance(category, Conjunct)
            and category not in [known[tag] for tag in evidence.entries.row(word)]
        ]
        # Listing a word ends the guessing about it, so only an invented category is reason to.
        inventive = {word for word, category in likely if invented[category] >= least}
        return [
            (word, category)
            for word, category in likely
            if invented[category] >= least
            or (category in known and word in inventive)
            or (word < evidence.listed and pooled[word, category] >= least)
        ]


def with_entries(evidence: Evidence, entries: Iterable[Entry]) -> Evidence:
    """Renumbered, so that the tags stay in order and the listed words stay first."""
    entries, known, text = list(entries), categories_of(evidence), evidence.text
    if not entries:
        return evidence
    notation = notation_of(evidence.tags)
    spellings = {category: spell(category, notation) for _, category in entries}
    spellings |= zip(known, evidence.tags)
    categories = sorted(spellings, key=spellings.__getitem__)
    number = {category: i for i, category in enumerate(categories)}
    renumbered = np.array([*(number[category] for category in known), -1], np.int32)

    # Without a dictionary, the tagged words are what counts as listed.
    old = evidence.dictionary if evidence.listed else evidence.observed
    words, tags = np.array([(word, number[category]) for word, category in entries]).T
    added = Table.from_entries(old.height, words, tags, np.ones(len(words)))
    dictionary = old._replace(tags=renumbered[old.tags]).plus(added)
    order = np.argsort(dictionary.lengths == 0, kind="stable")
    second = evidence.second
    return replace(
        evidence,
        tags=[spellings[category] for category in categories],
        categories=categories,
        text=replace(
            text,
            vocabulary=[text.vocabulary[word] for word in order],
            words=np.argsort(order).astype(np.int32)[text.words],
        ),
        dictionary=dictionary.take(order),
        listed=int(np.count_nonzero(dictionary.lengths)),
        given=renumbered[evidence.given],
        second=second and replace(second, dictionary=second.dictionary.take(order)),
    )
