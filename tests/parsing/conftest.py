from itertools import product
from typing import NamedTuple

import numpy as np
import pytest

from spacy_weakccg.core.table import Table
from spacy_weakccg.grammar.category import parse_category
from spacy_weakccg.grammar.rules import RuleSet
from spacy_weakccg.parsing.chart import Batch, Beam, Weights
from spacy_weakccg.parsing.decode import best_trees
from spacy_weakccg.parsing.forest import STEPS_PER_TOKEN, build_forest
from spacy_weakccg.parsing.grammar import Grammar, square_offsets

WIDE = Beam(1000, 0.0)


class Tree(NamedTuple):
    category: int
    head: int
    #: The forest's items, children first.
    items: tuple[int, ...]
    #: The product of the weights of its spans and arcs.
    factor: float


def derivations(grammar, candidates, tokens, spans=None, arcs=None):
    """The factor of each derivation by its items, found with no chart, beam or normal form."""
    size = len(tokens)
    spans, arcs = (np.ones((size + 1,) * 2) if m is None else m for m in (spans, arcs))
    first_root = len(grammar.productions)
    first_leaf = first_root + len(grammar.categories)
    rules = {}
    for item, (left, right, parent, _) in enumerate(grammar.productions):
        rules.setdefault((left, right), []).append((item, parent))

    def leaves(i):
        for entry in range(*candidates.offsets[tokens[i] : tokens[i] + 2]):
            yield Tree(candidates.tags[entry], i, (first_leaf + entry,), spans[i, i + 1])

    def branches(i, j):
        for k in range(i + 1, j):
            for a, b in product(over(i, k), over(k, j)):
                for item, parent in rules.get((a.category, b.category), []):
                    head, dependent = (b, a) if grammar.head_sides[item] else (a, b)
                    factor = a.factor * b.factor * spans[i, j] * arcs[head.head, dependent.head]
                    yield Tree(parent, head.head, (*a.items, *b.items, item), factor)

    def over(i, j):
        trees = list(leaves(i) if j == i + 1 else branches(i, j))
        for tree in trees:  # unary rules extend the list, and apply to their own results
            for item, parent in rules.get((tree.category, -1), []):
                trees.append(tree._replace(category=parent, items=(*tree.items, item)))
        return trees

    return {
        (*tree.items, first_root + tree.category): tree.factor * arcs[size, tree.head]
        for tree in over(0, size)
        if grammar.roots[tree.category] and tree.factor * arcs[size, tree.head]
    }


def drawn(forest, trees):
    """The items of each sentence's sampled tree, children first."""
    parts = np.split(trees, STEPS_PER_TOKEN * forest.starts[1:-1])
    return [tuple(forest.edges["item"][part[part >= 0][::-1]].tolist()) for part in parts]


class Sentence:
    """A sentence such as `NP|N S\\NP`, with random weights for all that it can use."""

    def __init__(self, text, **rules):
        rng = np.random.default_rng(0)
        tokens = [list(map(parse_category, token.split("|"))) for token in text.split()]
        rules = {
            "binary": [">", "<", ">B", "<B", "<Bx", "rp", "conj", "&"],
            "unary": ["bare-noun", "raise-subject"],
            "composition": "all",
            "normal_form": False,
            "roots": ["S", "NP"],
        } | rules
        self.size, self.spans, self.arcs = len(tokens), None, None
        self.grammar = grammar = Grammar.compile((c for t in tokens for c in t), RuleSet(**rules))
        self.candidates = Table.from_rows(
            {grammar.index[category]: rng.uniform(0.2, 1) for category in token} for token in tokens
        )
        self.weights = Weights(
            rng.uniform(0.2, 1, len(grammar.productions)),
            rng.uniform(0.2, 1, len(grammar.categories)) * grammar.roots,
            np.ones(len(grammar.categories)),
        )
        self.item_weights = np.concatenate([*self.weights[:2], self.candidates.weights])

    def exact(self):
        """The weight of each derivation."""
        found = derivations(self.grammar, self.candidates, range(self.size), self.spans, self.arcs)
        return {items: f * self.item_weights[list(items)].prod() for items, f in found.items()}

    def steps(self, items):
        """A derivation as the decoder writes it."""
        first_leaf = len(self.item_weights) - len(self.candidates.tags)
        return [i if i < first_leaf else ~self.candidates.tags[i - first_leaf] for i in items[:-1]]

    def batch(self, copies=1):
        starts = self.size * np.arange(copies + 1)
        spans, arcs = (
            np.tile([] if square is None else square.ravel(), copies).astype(np.float32)
            for square in (self.spans, self.arcs)
        )
        candidates = Table.stack([self.candidates] * copies)
        return Batch(
            candidates, starts, square_offsets(starts), spans, arcs, self.grammar.head_sides
        )

    def forest(self, beam=WIDE):
        return build_forest(self.batch(), self.grammar.tables, self.weights, beam)

    def decode(self, beam=WIDE, glue=False, copies=1):
        return best_trees(self.batch(copies), self.grammar.tables, self.weights, beam, glue)


@pytest.fixture
def make_sentence():
    return Sentence


@pytest.fixture(name="derivations")
def derivations_fixture():
    return derivations


@pytest.fixture(name="drawn")
def drawn_fixture():
    return drawn


SENTENCES = {
    "attachment": r"NP|N (S\NP)/NP N (NP\NP)/NP|((S\NP)\(S\NP))/NP NP",
    "coordination": r"N/N|NP/N N conj N|NP S\NP .",
    "one token": "N|NP|S|PP",
}


@pytest.fixture(params=product(SENTENCES, ["plain", "spans", "arcs"]), ids=" ".join)
def sentence(request, rng):
    """An ambiguous sentence, with or without weights on its spans or its arcs."""
    name, weighted = request.param
    sentence = Sentence(SENTENCES[name])
    if weighted != "plain":
        setattr(sentence, weighted, rng.uniform(0.2, 2, (sentence.size + 1,) * 2))
    return sentence
