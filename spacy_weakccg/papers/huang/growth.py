"""Categories for each part of speech, grown from the seeds (Huang et al. §3)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...core.table import Table
from ...core.text import Text
from ...errors import WeakCCGError
from ...grammar.category import BACKWARD, CONJ, FORWARD, Category, Functor, N, S, is_modifier, spine
from ...grammar.relations import UPOS
from ...grammar.rules import RuleSet
from ...parsing.chart import Batch, Beam, Weights
from ...parsing.forest import Forest, build_forest, expected_items
from ...parsing.grammar import STATES, Grammar

RULES = RuleSet(
    binary=(">", "<", ">B", "<B", ">Bx", "<Bx", ">B2", "<B2", ">Bx2", "<Bx2", "conj", "&"),
    unary=(r"N => S/(S\N)", r"N => S\(S/N)"),
    composition="all",
    roots=("S", "N"),
)
MODIFIERS = [Functor(atom, slash, atom) for atom in (N, S) for slash in (FORWARD, BACKWARD)]

#: The categories of each of UPOS.
Entries = list[set[Category]]


@dataclass(frozen=True)
class Seeds:
    """The UPOS tags that start as N, S and conj, and the `rounds` in which the lexicon grows."""

    nouns: Sequence[str] = ("NOUN", "PROPN", "PRON", "DET")
    verbs: Sequence[str] = ("VERB", "AUX")
    conjunctions: Sequence[str] = ("CCONJ",)
    rounds: int = 2

    def __post_init__(self) -> None:
        for tag in (*self.nouns, *self.verbs, *self.conjunctions):
            if tag not in UPOS or tag == "PUNCT":
                raise WeakCCGError(f"'{tag}' cannot be a seed. Use UPOS tags other than PUNCT.")
        if not 1 <= self.rounds <= 3:
            raise WeakCCGError("rounds must be from 1 to 3.")

    @property
    def is_verb(self) -> np.ndarray:
        return np.isin(UPOS, self.verbs)

    def grow(self, text: Text) -> Entries:
        """`text` has no punctuation. A new category stays if some sentence's parse can use it."""
        seeds = ((N, self.nouns), (S, self.verbs), (CONJ, self.conjunctions))
        entries: Entries = [{atom for atom, tags in seeds if tag in tags} for tag in UPOS]
        for _ in range(self.rounds):
            proposed = _proposals(text, entries)
            grammar = Grammar.compile(inventory(proposed), RULES)
            candidates = table_of(proposed, grammar)
            forest = forest_of(text, candidates, grammar, self.is_verb)
            first_leaf = len(grammar.productions) + len(grammar.categories)
            uses, _ = expected_items(forest, np.ones(first_leaf + len(candidates.tags)))
            used = candidates.keep(uses[first_leaf:] > 0)
            for tag, category in zip(text.upos[used.rows], used.tags):
                entries[tag].add(grammar.categories[category])
        return entries


def offers(own: set[Category], slash: str, beside: set[Category]) -> Iterator[Category]:
    """What a word may become, given its neighbour on the side that `slash` leans to."""
    for other in beside:
        if other in (N, S) or is_modifier(other):
            yield Functor(other, slash, other)
        if other in (N, S):
            heads = (c for c in own if c != other and (is_modifier(c) or spine(c)[-1] == S))
            yield from (Functor(head, slash, other) for head in heads)


def _proposals(text: Text, entries: Entries) -> Entries:
    """For each token, its tag's categories and those that its two neighbours offer."""
    tags = text.upos.tolist()
    proposed = [set(entries[tag]) for tag in tags]
    for start, end in pairwise(text.starts):
        for left, right in pairwise(range(start, end)):
            first, second = entries[tags[left]], entries[tags[right]]
            proposed[left].update(offers(first, FORWARD, second))
            proposed[right].update(offers(second, BACKWARD, first))
    return proposed


def inventory(entries: Entries) -> list[Category]:
    """In an order that does not depend on hashing."""
    always: set[Category] = {N, S, CONJ, *MODIFIERS}
    return sorted(always.union(*entries), key=str)


def table_of(entries: Entries, grammar: Grammar) -> Table:
    return Table.from_rows({grammar.index[c]: 1.0 for c in entry} for entry in entries)


def roots_of(text: Text, grammar: Grammar, is_verb: np.ndarray) -> np.ndarray:
    """The category of each sentence: S if it has a verb, and otherwise N."""
    has_verb = np.logical_or.reduceat(is_verb[text.upos], text.starts[:-1])
    return np.where(has_verb, grammar.index[S], grammar.index[N])


def forest_of(text: Text, candidates: Table, grammar: Grammar, is_verb: np.ndarray) -> Forest:
    """Every derivation, with no beam. Those with the wrong root have the factor 0."""
    size, first_root = len(grammar.categories), len(grammar.productions)
    weights = Weights(np.ones(first_root), grammar.roots.astype(float), np.ones(size))
    batch = Batch.of(candidates, text.starts, grammar.head_sides)
    forest = build_forest(batch, grammar.tables, weights, Beam(size * STATES, 0.0))
    for s, root in enumerate(roots_of(text, grammar, is_verb)):
        if forest.node_starts[s] < forest.node_starts[s + 1]:
            below_top = forest.nodes["edges_end"][forest.node_starts[s + 1] - 2]
            top = forest.edges[forest.edge_starts[s] + below_top : forest.edge_starts[s + 1]]
            top["factor"] = top["item"] == first_root + root
    return forest
