"""From candidates for the raw text to a trained parser."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Protocol

import numpy as np

from ..core.constraints import Constraints
from ..core.progress import logger
from ..core.table import Table
from ..errors import WeakCCGError
from ..grammar.category import Atom, S, skeleton
from ..grammar.rules import COMBINATORS, RuleSet
from ..lexicon.evidence import Evidence
from ..lexicon.lexicon import Expander, Lexicon
from ..tagging.priors import categories_of
from ..tagging.tagger import Tagger
from .cells import LevelTagger
from .chart import MAX_LENGTH, Batch, Beam, Weights
from .forest import first_forest
from .grammar import Grammar, Production
from .heads import Readings, content_sides
from .masks import arc_mask, span_mask
from .model import ParserLearner, Problem
from .nbest import as_steps, best_k
from .parser import Parser
from .search import MAX_WIDTH, check_sizes


@dataclass(frozen=True)
class Forests:
    """Which derivations training considers.

    ratio, candidates, width, beam: As those of one attempt of `Search`.
    punctuation: Whether punctuation bounds constituents, where that leaves a parse.
    max_length: Longer sentences are left out, unless they are annotated.
    max_tokens: From more text than this, sentences are drawn at random.
    """

    ratio: float = 0.001
    candidates: int = 12
    width: int = 24
    beam: float = 1e-6
    punctuation: bool = False
    max_length: int = 40
    max_tokens: int = 100_000

    def __post_init__(self) -> None:
        check_sizes(MAX_WIDTH, candidates=[self.candidates], width=[self.width])
        if max(self.ratio, self.beam) > 1 or self.max_tokens < 1:
            raise WeakCCGError("ratio and beam end at 1, and max_tokens starts at 1.")

    def __call__(
        self,
        evidence: Evidence,
        lexicon: Lexicon,
        beliefs: Table,
        grammar: Grammar,
        rng: np.random.Generator,
    ) -> Problem:
        """`beliefs` has P(category | token) for the evidence's text."""
        check_max_length(self.max_length)
        chosen = self._sentences(evidence, rng)
        text, tokens = evidence.text.take(chosen), evidence.text.tokens_of(chosen)
        candidates = beliefs.take(tokens).pruned(self.ratio, self.candidates).rescaled()
        constraints = evidence.constraints.take(tokens)
        is_annotated = constraints.apply_to(text.starts)
        sides = content_sides(Readings.of(grammar))
        # From the strictest to the loosest: punctuation is given up first, and then annotation.
        annotations = [constraints, Constraints()] if is_annotated.any() else [constraints]
        punctuations = [True, False] if self.punctuation else [False]
        batches = []
        for known, punctuation in product(annotations, punctuations):
            spans, arcs = span_mask(text, known, punctuation), arc_mask(text, known)
            batches.append(Batch.of(candidates, text.starts, sides, spans, arcs))
        beam = Beam(self.width, self.beam)
        forest, sources = first_forest(batches, grammar.tables, first_weights(grammar), beam)
        obeys_annotation = (sources >= 0) & (sources < len(punctuations))
        is_set_aside = is_annotated & ~obeys_annotation
        _list_set_aside(evidence, chosen[is_set_aside], is_annotated.sum())
        logger.info(f"{forest.parsed.sum():,} of {len(text):,} sentences have a derivation")
        if not forest.parsed.any():
            logger.warning(
                "No sentence of the text has a derivation, so the parser keeps its prior. "
                "Run `spacy weakccg check` to see why."
            )
        return Problem(evidence, lexicon, grammar, text, tokens, candidates, forest)

    def _sentences(self, evidence: Evidence, rng: np.random.Generator) -> np.ndarray:
        """The annotated ones, and as many others as fit."""
        lengths = evidence.text.lengths
        is_annotated = np.arange(len(lengths)) >= len(lengths) - len(evidence.sources)
        limit = min(max(self.max_length, lengths.min()), MAX_LENGTH)
        order = rng.permutation(np.flatnonzero((lengths <= limit) & ~is_annotated))
        drawn = order[np.cumsum(lengths[order]) - lengths[order] < self.max_tokens]
        return np.union1d(drawn, np.flatnonzero(is_annotated & (lengths <= MAX_LENGTH)))


def check_max_length(max_length: int) -> None:
    """Only for training: a pipeline that was saved with a greater value must still load."""
    check_sizes(MAX_LENGTH, **{"forests.max_length": [max_length]})


def _list_set_aside(evidence: Evidence, sentences: np.ndarray, annotated: int) -> None:
    """A sentence with an empty source has another use, and is no loss."""
    if places := list(filter(None, (evidence.sources[s - len(evidence.text)] for s in sentences))):
        logger.warning(
            f"The brackets or trees of {len(places):,} of {annotated:,} sentences allow no parse "
            "and are set aside, so these sentences are used raw:\n  " + "\n  ".join(places)
        )


def first_weights(grammar: Grammar) -> Weights:
    """What guides the beam before anything is learned: application, and sentences as roots."""

    def is_plain(production: Production) -> bool:
        _, right, parent, rule = production
        if rule in COMBINATORS:
            return not COMBINATORS[rule].degree
        return rule != "merge" and (right >= 0 or isinstance(grammar.categories[parent], Atom))

    plain = [is_plain(production) for production in grammar.productions]
    sentences = [skeleton(category) == S for category in grammar.categories]
    return Weights(
        np.where(np.array(plain, bool), 1.0, 0.1),
        np.where(sentences, 1.0, 0.1) * grammar.roots,
        np.ones(len(grammar.categories)),
    )


class Growth(Protocol):
    def __call__(
        self, evidence: Evidence, lexicon: Lexicon, rules: RuleSet, rng: np.random.Generator
    ) -> Evidence:
        """The evidence with a larger dictionary, which may have new categories."""


@dataclass(frozen=True)
class Recipe:
    rules: RuleSet
    expansion: Expander
    forests: Forests
    learner: ParserLearner
    growth: Growth | None = None

    def fit(
        self, evidence: Evidence, rng: np.random.Generator, supertagger: Tagger | None = None
    ) -> Parser:
        """With a supertagger that has the same categories, its candidates make the forests."""
        if self.growth:
            evidence = self.growth(evidence, self.expansion(evidence, rng).lexicon, self.rules, rng)
        grammar = Grammar.compile(categories_of(evidence), self.rules)
        logger.info(
            f"The grammar has {len(grammar.categories):,} categories "
            f"and {len(grammar.productions):,} rules"
        )
        if supertagger and supertagger.lexicon.tags == evidence.tags and not self.growth:
            known = supertagger.lexicon
            table = known.rows(evidence.text.vocabulary).plus(evidence.observed)
            lexicon = Lexicon.of(evidence, table, known.guesser)
            beliefs = supertagger.probabilities(evidence.text)
            beliefs = beliefs.overridden(Table.from_tags(evidence.given))
        else:
            lexicon = self.expansion(evidence, rng).lexicon
            beliefs = evidence.token_table(lexicon.table)
        problem = self.forests(evidence, lexicon, beliefs, grammar, rng)
        parser = Parser(grammar, self.learner(problem, rng)[0], Readings.of(grammar))
        return _with_levels(parser, problem, rng)


def _with_levels(parser: Parser, problem: Problem, rng: np.random.Generator) -> Parser:
    """Level tags are learned from the parser's best tree in each forest."""
    grammar, model, candidates = parser.grammar, parser.model, problem.candidates
    leaves = candidates.weights * model.leaves[candidates.tags]
    items = np.concatenate([model.weights.productions, model.weights.roots, leaves])
    edges, probabilities = best_k(problem.forest, items, 1)
    trees = as_steps(problem.forest, edges[0], probabilities[0], grammar, candidates)
    size = len(grammar.categories)
    levels = LevelTagger.fit(problem.text, candidates, trees, grammar.head_sides, size, rng)
    return replace(parser, model=replace(model, levels=levels))
