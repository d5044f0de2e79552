"""From candidates for the raw text to a trained parser."""

from dataclasses import dataclass

import numpy as np

from ..grammar.category import Atom, S, skeleton
from ..grammar.rules import COMBINATORS, RuleSet
from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Expander, Lexicon
from ..progress import logger
from ..table import Table
from ..tagging.priors import categories_of
from ..tagging.tagger import Tagger
from .chart import MAX_LENGTH, Batch, Beam, Weights
from .forest import build_forest
from .grammar import Grammar, square_offsets
from .heads import Readings
from .parser import Parser
from .problem import ParserLearner, Problem

_NONE = np.zeros(0, np.float32)


@dataclass(frozen=True)
class Forests:
    """Which derivations training considers. The first four settings are those of `Search`.

    max_length: Longer sentences are left out.
    max_tokens: From more text than this, sentences are drawn at random.
    """

    ratio: float = 0.001
    candidates: int = 12
    width: int = 24
    beam: float = 1e-6
    max_length: int = 40
    max_tokens: int = 100_000

    def __call__(
        self,
        evidence: Evidence,
        lexicon: Lexicon,
        beliefs: Table,
        grammar: Grammar,
        rng: np.random.Generator,
    ) -> Problem:
        """`beliefs` has P(category | token) for the evidence's text."""
        lengths = evidence.text.lengths
        limit = min(max(self.max_length, lengths.min()), MAX_LENGTH)
        order = rng.permutation(np.flatnonzero(lengths <= limit))
        chosen = np.sort(order[np.cumsum(lengths[order]) - lengths[order] < self.max_tokens])
        text, tokens = evidence.text.take(chosen), evidence.text.tokens_of(chosen)
        candidates = beliefs.take(tokens).pruned(self.ratio, self.candidates).rescaled()
        batch = Batch(
            candidates, text.starts, square_offsets(text.starts), _NONE, _NONE, grammar.head_sides
        )
        beam = Beam(self.width, self.beam)
        forest = build_forest(batch, grammar.tables, first_weights(grammar), beam)
        logger.info(
            f"{forest.parsed.sum():,} of {len(text):,} sentences have a derivation "
            f"({len(forest.edges):,} edges in their forests)"
        )
        if not forest.parsed.any():
            logger.warning(
                "No sentence of the text has a derivation, so the parser keeps its prior. Check "
                f"that sentences of up to {limit} tokens can reach a root with these categories."
            )
        return Problem(evidence, lexicon, grammar, text, tokens, candidates, forest)


def first_weights(grammar: Grammar) -> Weights:
    """What guides the beam before anything is learned: application, and sentences as roots."""
    plain = [
        not COMBINATORS[rule].degree
        if rule in COMBINATORS
        else rule != "merge" and (right >= 0 or isinstance(grammar.categories[parent], Atom))
        for _, right, parent, rule in grammar.productions
    ]
    sentences = [skeleton(category) == S for category in grammar.categories]
    return Weights(
        np.where(np.array(plain, bool), 1.0, 0.1),
        np.where(sentences, 1.0, 0.1) * grammar.roots,
        np.ones(len(grammar.categories)),
    )


@dataclass(frozen=True)
class Recipe:
    rules: RuleSet
    expansion: Expander
    forests: Forests
    learner: ParserLearner

    def fit(
        self, evidence: Evidence, rng: np.random.Generator, supertagger: Tagger | None = None
    ) -> Parser:
        """With a supertagger that has the same categories, its candidates make the forests."""
        text, grammar = evidence.text, Grammar.compile(categories_of(evidence), self.rules)
        logger.info(f"{len(grammar.categories):,} categories, {len(grammar.productions):,} rules")
        if supertagger and _knows(supertagger.lexicon, evidence):
            lexicon = supertagger.lexicon
            beliefs = supertagger.probabilities(text).overridden(Table.from_tags(evidence.given))
        else:
            lexicon = self.expansion(evidence, rng).lexicon
            beliefs = evidence.token_table(lexicon.table)
        problem = self.forests(evidence, lexicon, beliefs, grammar, rng)
        model, _ = self.learner(problem, rng)
        return Parser(grammar, model, Readings.of(grammar))


def _knows(lexicon: Lexicon, evidence: Evidence) -> bool:
    """Whether the lexicon was made from these words and categories."""
    return lexicon.tags == evidence.tags and list(lexicon.words) == list(evidence.text.vocabulary)
