"""The gold derivations of CCGweb, in WEAKCCG_DATA: each is read, written and rebuilt."""

import os
from pathlib import Path

import numpy as np
import pytest

from spacy_weakccg.core.table import Table
from spacy_weakccg.formats.corpora.auto import format_auto
from spacy_weakccg.formats.corpora.boxer import format_boxer
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.grammar.category import unify
from spacy_weakccg.grammar.predicates import predicate_arguments
from spacy_weakccg.grammar.rules import RuleSet
from spacy_weakccg.parsing.chart import Batch, Beam
from spacy_weakccg.parsing.forest import build_forest
from spacy_weakccg.parsing.grammar import Grammar
from spacy_weakccg.parsing.training import first_weights

DATA = os.environ.get("WEAKCCG_DATA")
pytestmark = pytest.mark.skipif(not DATA, reason="WEAKCCG_DATA does not name the folder of corpora")

RULES = RuleSet(
    binary=[">", "<", ">B", ">Bx", "<Bx", "<Bx2"],
    unary=["bare-noun", "reduced-relative-noun", "raise-subject", "raise-any-order"],
    composition="all",
    normal_form=False,
)


@pytest.fixture(scope="module")
def gold():
    paths = sorted(Path(DATA, "ccgweb").glob("*.parse.tags"))
    return [sentence for path in paths for sentence in read_sentences(path)]


def is_in_forest(derivation, rules=RULES):
    """Whether the leaves' forest has a tree with the same spans and rules, and unifying nodes."""
    categories = [leaf.category for leaf in derivation.leaves()]
    grammar = Grammar.compile(categories, rules)
    leaves = Table.from_tags(np.array([grammar.index[category] for category in categories]))
    batch = Batch.of(leaves, np.array([0, leaves.height]), grammar.head_sides)
    forest = build_forest(batch, grammar.tables, first_weights(grammar), Beam(1000, 0.0))
    edges = list(zip(forest.parents().tolist(), forest.edges.tolist()))
    nodes, stack = forest.nodes.tolist(), []
    for node, *span in derivation.spans():
        first = len(stack) - len(node.children)
        lefts, rights = [*stack[first:], {-1}, {-1}][:2]
        stack[first:] = [
            {
                parent
                for parent, (left, right, item, _) in edges
                if left in lefts
                and right in rights
                and parent < len(nodes) - 1
                and list(nodes[parent][2:]) == span
                and (not node.rule or grammar.rules[item] == node.rule)
                and unify(grammar.categories[nodes[parent][1]], node.category)
            }
        ]
    return any(parent == len(nodes) - 1 and edge[0] in stack[0] for parent, edge in edges)


def test_every_derivation_is_in_the_forest_of_its_leaves(gold):
    assert len(gold) == 200
    assert [s.source for s in gold if not is_in_forest(s.derivation)] == []
    assert not is_in_forest(gold[0].derivation, RuleSet(binary=[">", "<"]))


@pytest.mark.parametrize("write", [format_auto, format_boxer])
def test_every_derivation_survives_writing(gold, tmp_path, write):
    derivations = [sentence.derivation for sentence in gold]
    (tmp_path / "copy").write_text("".join(map(write, derivations)), encoding="utf-8")
    assert [sentence.derivation for sentence in read_sentences(tmp_path / "copy")] == derivations


def test_nearly_every_word_takes_part_in_a_dependency(gold):
    found = [predicate_arguments(sentence.derivation) for sentence in gold]
    linked = sum(len({i for d in deps for i in (d.predicate, d.argument)}) for deps in found)
    assert linked > 0.97 * sum(len(sentence.words) for sentence in gold)
