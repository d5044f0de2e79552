"""`Universal.v1`: from UPOS tags to a parser and a CCG dictionary, by a hand-set table."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...core.constraints import Constraints
from ...core.progress import logger
from ...core.table import Table
from ...core.text import Text, normalise
from ...grammar.category import BACKWARD, FORWARD, NP, Functor, is_modifier, parse_category, spine
from ...grammar.relations import UPOS
from ...grammar.templates import INDUCED_RULES, KINDS, SLASHES, inventory
from ...lexicon.evidence import counts_of
from ...lexicon.lexicon import Guesser, Lexicon
from ...parsing.grammar import Grammar
from ...parsing.heads import Readings
from ...parsing.model import Model
from ...parsing.search import Search
from ...parsing.training import first_weights
from ...universal.sample import TaggedCorpus
from .arcs import ArcModel
from .derive import Builder
from .labels import Labeller
from .learning import fit_arcs, prior_model
from .parser import GuidedParser

#: A word is listed if it has so many tokens, with each category that has this share of its best's.
_LISTED_COUNT, _LISTED_RATIO = 2, 0.1
#: The weight of any word as any kind of phrase, so that some tree fits whatever the user asks.
_ANY_KIND = 0.01

#: The user's words, each with a count for each of its categories.
_Overrides = Mapping[str, Mapping[str, float]]


@dataclass(frozen=True)
class Universal:
    """Weighs arcs by a universal prior and the text's word order, and learns from any trees.

    common_words: How many words have an order, and features, of their own.
    epochs, rate: The passes over the annotated sentences, and AdaGrad's learning rate.
    """

    common_words: int = 300
    epochs: int = 6
    rate: float = 0.15

    def __call__(self, sample: TaggedCorpus, rng: np.random.Generator) -> GuidedParser:
        text = sample.text
        arcs = prior_model(text, text.upos, self.common_words)
        arcs = fit_arcs(arcs, text, text.upos, sample.constraints, self.epochs, self.rate, rng)

        overrides = {normalise(word): counts_of(entry) for word, entry in sample.overrides.items()}
        parser = _bare_parser(arcs, overrides)
        grammar = parser.grammar
        known = Constraints(heads=sample.constraints.heads)
        trees = parser.parse(text, parser.own_candidates(text), Search(), known)
        leaves, ones = trees.leaves, np.ones(len(text.words))
        entries = _entries(text, Table.from_entries(len(text.vocabulary), text.words, leaves, ones))
        edited = _edited_entries(overrides, entries, grammar)
        entries, fixed = entries | edited, list(edited)
        logger.info(f"Induced categories for {len(entries):,} words; {len(fixed):,} are overridden")
        anything = Table.from_rows([dict.fromkeys(range(len(KINDS)), _ANY_KIND)] * len(UPOS))
        by_pos = Table.from_entries(len(UPOS), text.upos, leaves, ones).normalised().plus(anything)
        model = replace(parser.model, lexicon=_lexicon(parser.lexicon.tags, entries))
        if _subjects_come_first(grammar, leaves):
            parser = replace(parser, readings=parser.readings.with_subjects_before_verbs())
        found = parser.dependencies(text, trees, text.upos, ud=True)
        labeller = Labeller.fit(arcs.describe(text, text.upos), found, sample.labels, rng)
        return replace(parser, model=model, by_pos=by_pos, fixed=fixed, labeller=labeller)


def _bare_parser(arcs: ArcModel, overrides: _Overrides) -> GuidedParser:
    """With the templates' categories and the user's, but no words yet."""
    spellings = {category: str(category) for category in inventory()}
    spellings |= {parse_category(t): t.replace(" ", "") for e in overrides.values() for t in e}
    grammar = Grammar.compile(spellings, INDUCED_RULES)
    weights = first_weights(grammar)._replace(roots=grammar.roots.astype(float))
    model = Model(weights, np.ones(len(grammar.categories)), _lexicon(list(spellings.values()), {}))
    by_pos = Table.from_rows([{}] * len(UPOS))
    return GuidedParser(grammar, model, Readings.of(grammar), arcs, Builder.of(grammar), by_pos, [])


def _edited_entries(
    overrides: _Overrides, induced: dict[str, dict[int, float]], grammar: Grammar
) -> dict[str, dict[int, float]]:
    """An induced dictionary that comes back binds only where it was edited."""
    edited = {}
    for word, counts in overrides.items():
        entry = {grammar.index[parse_category(tag)]: count for tag, count in counts.items()}
        if entry and set(entry) != set(induced.get(word, ())):
            edited[word] = entry
    return edited


def _subjects_come_first(grammar: Grammar, leaves: np.ndarray) -> bool:
    """Whether verbs often have a noun phrase before them, which verb-initial ones seldom do."""
    seen = dict.fromkeys(SLASHES, 0)
    for category, count in zip(grammar.categories, np.bincount(leaves).tolist()):
        stages = [stage for stage in spine(category) if isinstance(stage, Functor)]
        if not any(map(is_modifier, stages)):
            for slash in {stage.slash for stage in stages if stage.argument == NP}:
                seen[slash] += count
    return seen[BACKWARD] > seen[FORWARD] / 2


def _entries(text: Text, counts: Table) -> dict[str, dict[int, float]]:
    """The commonest words first."""
    counts = counts.pruned(_LISTED_RATIO)
    words = np.argsort(-text.counts, kind="stable")
    least = min(_LISTED_COUNT, text.counts.max())
    return {text.vocabulary[w]: counts.row(w) for w in words if text.counts[w] >= least}


def _lexicon(tags: list[str], entries: dict[str, dict[int, float]]) -> Lexicon:
    table, guesser = Table.from_rows(entries.values()), Guesser.constant(np.ones(len(tags)))
    return Lexicon(tags, list(entries), table, table.normalised(), guesser)
