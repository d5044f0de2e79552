"""From tagged text to a parser: grow the lexicon, build the forests, estimate the model."""

from dataclasses import dataclass

import numpy as np

from ...core.progress import logger
from ...core.table import Table
from ...core.text import Text
from ...errors import WeakCCGError
from ...grammar.relations import UPOS
from ...lexicon.lexicon import Guesser, Lexicon
from ...parsing.chart import Weights
from ...parsing.forest import expected_items
from ...parsing.grammar import Grammar
from ...parsing.heads import Readings
from ...parsing.model import Model
from ...universal.sample import TaggedCorpus
from .em import Estimator, SmoothedEM
from .growth import MODIFIERS, RULES, Seeds, forest_of, inventory, table_of
from .marks import MARK, MARK_TAG, Unpunctuated, with_absorption
from .model import Choices, HeadOutward, TreeModel
from .parser import SeededParser

#: The dictionary lists a word with each category that has this share of its best one's weight.
_LISTED_RATIO = 0.1
#: The most words in a training sentence. The forests have no beam, and grow as its cube.
_LONGEST = 20


@dataclass(frozen=True)
class Seeded:
    """Huang, Zhang and Tan (2012). It learns from the parts of speech of short sentences alone.

    seeds: The tags that the lexicon grows from.
    model, estimator: The probability of a tree, and how its parameters are learned.
    max_length: Sentences of more words, punctuation aside, are left out.
    max_sentences: From more short sentences than this, some are drawn at random.
    """

    seeds: Seeds = Seeds()
    model: TreeModel = HeadOutward()
    estimator: Estimator = SmoothedEM()
    max_length: int = 10
    max_sentences: int = 1000

    def __post_init__(self) -> None:
        if not 1 <= self.max_length <= _LONGEST or self.max_sentences < 1:
            raise WeakCCGError(
                f"max_length must be from 1 to {_LONGEST}, and max_sentences at least 1."
            )

    def __call__(self, sample: TaggedCorpus, rng: np.random.Generator) -> SeededParser:
        if sample.overrides or sample.constraints.apply_to(sample.text.starts).any():
            logger.warning("The seeded induction learns from no CCG entries, brackets or trees.")
        text, is_verb = self._short_sentences(sample.text, rng), self.seeds.is_verb
        # A tag that gained no category must still be parsed, so it may modify anything.
        entries = [entry or set(MODIFIERS) for entry in self.seeds.grow(text)]
        entries[MARK_TAG] = {MARK}
        lexical = inventory(entries)
        grammar = with_absorption(Grammar.compile(lexical, RULES))
        lexicon = table_of(entries, grammar)
        forest = forest_of(text, lexicon.take(text.upos), grammar, is_verb)
        logger.info(
            f"{len(lexical):,} lexical categories; {len(text):,} short sentences, with "
            f"{len(forest.edges):,} edges in their forests"
        )
        outcomes = self.model(grammar, lexicon)
        choices = Choices.of(forest, text, lexicon, outcomes)
        estimates = self.estimator(choices, rng)

        probabilities, size = np.append(estimates, 1.0), len(grammar.categories)
        steps = probabilities[outcomes.of_steps].prod(axis=1)
        productions, roots, leaves = np.split(steps, np.cumsum([len(grammar.productions), size]))
        # The beams compare P(category | tag), and the like for phrases, so they need P(category).
        made = np.concatenate([grammar.parent, np.full(size, size), lexicon.tags])
        uses, _ = expected_items(forest, choices.weights(estimates))
        outside = (np.bincount(made[choices.steps], uses, size + 1)[:size] + 1) / len(text.words)
        by_pos = lexicon.reweighted(leaves * outside[lexicon.tags]).normalised()
        weights = Weights(productions, roots * grammar.roots, outside)
        words = _word_lexicon(sample.text, by_pos, list(map(str, lexical)))
        # All trees of a sentence have as many spans, so this scale only guards against underflow.
        pairs = probabilities[outcomes.of_pairs[:-1]].reshape(len(UPOS), len(UPOS))
        boundaries = (pairs / pairs.max()).astype(np.float32)
        model = Model(weights, 1 / outside, words)
        return SeededParser(grammar, model, Readings.of(grammar), by_pos, boundaries, is_verb)

    def _short_sentences(self, whole: Text, rng: np.random.Generator) -> Text:
        text = Unpunctuated.of(whole).text
        has_words = text.upos[text.starts[:-1]] != MARK_TAG
        short = np.flatnonzero(has_words & (text.lengths <= self.max_length))
        if not len(short):
            raise WeakCCGError(
                f"The text has no sentence of up to {self.max_length} words to learn from. Add "
                "some, or raise the induction's max_length."
            )
        return text.take(np.sort(rng.permutation(short)[: self.max_sentences]))


def _word_lexicon(text: Text, by_pos: Table, spellings: list[str]) -> Lexicon:
    """Each word with the likely categories of the tags that it has in the text."""
    tokens = by_pos.pruned(_LISTED_RATIO).take(text.upos)
    words = text.words[tokens.rows]
    counts = Table.from_entries(len(text.vocabulary), words, tokens.tags, tokens.weights)
    counts, guesser = counts.pruned(_LISTED_RATIO), Guesser.constant(np.ones(len(spellings)))
    return Lexicon(spellings, text.vocabulary, counts, counts.normalised(), guesser)
