"""CKY under the dependency model's arc weights, for where the user rules out a derivation."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..core.constraints import Constraints
from ..core.table import Table, ranges
from ..core.text import Text
from ..grammar.category import Category, Functor, parse_category, spell
from ..grammar.rules import COMBINATORS
from ..grammar.templates import INDUCED_RULES
from ..parsing.analysis import Analysis
from ..parsing.chart import Batch, Beam
from ..parsing.decode import Trees, best_trees
from ..parsing.grammar import Grammar, square_offsets
from ..parsing.heads import Readings, content_sides
from ..parsing.masks import span_mask
from ..parsing.model import Model
from ..parsing.parser import Parser
from ..parsing.search import Attempt, Search
from ..parsing.training import first_weights
from .derivations.projection import CONTROLLED
from .dictionary import lexicon_of

_RULES = replace(
    INDUCED_RULES,
    binary=(*INDUCED_RULES.binary, "comma"),
    unary=(*INDUCED_RULES.unary, "reduced-relative-noun", "verb-modifier", "raise-subject"),
    roots=(*INDUCED_RULES.roots, "S|NP"),
)
#: No arc's log weight is further below that of its word's best, so none rounds to a weight of 0.
_LEAST_SCORE = -30
#: Comes after the search's own attempts, since an odd category may need odd neighbours.
_LAST_ATTEMPT = Attempt(ratio=0.0, candidates=64, beam=Beam(48, 0.0))


class ArcChart:
    """A grammar of some lexical categories. Compiling one takes a moment, so use `chart_of`."""

    def __init__(self, categories: Sequence[Category]) -> None:
        grammar = Grammar.compile(categories, _RULES)
        lexicon = lexicon_of([spell(category) for category in categories], {})
        model = Model(first_weights(grammar), np.ones(len(grammar.categories)), lexicon)
        self.parser = Parser(grammar, model, Readings.of(grammar))
        self.sides = content_sides(self.parser.readings)
        # Those take a control verb for an auxiliary, which these categories tell apart.
        for step, (*children, _, rule) in enumerate(grammar.productions):
            if combinator := COMBINATORS.get(rule):
                functor = grammar.categories[children[combinator.functor_side]]
                if isinstance(functor, Functor) and functor.argument == CONTROLLED:
                    self.sides[step] = combinator.functor_side

    def table(self, rows: Sequence[Mapping[str, float]]) -> Table:
        """Categories that the grammar lacks are left out."""
        index = self.parser.grammar.index
        numbered = ({index.get(parse_category(tag), -1): row[tag] for tag in row} for row in rows)
        table = Table.from_rows(numbered)
        return table.keep(table.tags >= 0)

    def parse(
        self, text: Text, candidates: Table, arcs: np.ndarray, brackets: np.ndarray, search: Search
    ) -> Analysis:
        """`arcs` has log weights. A sentence with no derivation is glued."""
        parser, weights = self.parser, _arc_weights(arcs, text)
        trees, pending = Trees.empty(text.starts), np.arange(len(text))
        for attempt in (*search.attempts(), _LAST_ATTEMPT):
            tokens, part = text.tokens_of(pending), text.take(pending)
            leaves = candidates.take(tokens).pruned(attempt.ratio, attempt.candidates).rescaled()
            spans = span_mask(part, Constraints(brackets).take(tokens), punctuation=False)
            own = squares_of(weights, text.starts, pending)
            batch = Batch.of(leaves, part.starts, self.sides, spans, own)
            glue = attempt is _LAST_ATTEMPT
            tables = parser.grammar.tables
            found = best_trees(batch, tables, parser.model.weights, attempt.beam, glue)
            trees.put(pending, found)
            if not len(pending := pending[found.confidence == 0]):
                break
        categories, *heads = parser.dependencies(text, trees, text.upos, ud=True)
        supertags = parser.spellings[categories].tolist()
        return Analysis(supertags, heads[0], heads[1], heads[2], parser.strings(trees))


@lru_cache(maxsize=8)
def chart_of(tags: tuple[str, ...]) -> ArcChart:
    return ArcChart(list(dict.fromkeys(map(parse_category, tags))))


def squares_of(arcs: np.ndarray, starts: np.ndarray, sentences: np.ndarray) -> np.ndarray:
    """The arcs of some of the sentences."""
    offsets = square_offsets(starts)
    return arcs[ranges(offsets[sentences], np.diff(offsets)[sentences])]


def _arc_weights(arcs: np.ndarray, text: Text) -> np.ndarray:
    scores, offsets = arcs.astype(np.float32), square_offsets(text.starts)
    for start, end, size in zip(offsets, offsets[1:], text.lengths + 1):
        square = scores[start:end].reshape(size, size)[:, :-1]
        np.fill_diagonal(square, -np.inf)
        square -= square.max(axis=0)  # a word has one head, so this changes no ranking
    return np.exp(np.clip(scores, _LEAST_SCORE, 0))
