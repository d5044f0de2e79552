import numpy as np
import pytest

from spacy_weakccg.compat.table_induction.derive import Builder, derive
from spacy_weakccg.compat.table_induction.word_order import numbers
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.grammar.templates import INDUCED_RULES, inventory
from spacy_weakccg.parsing.decode import Trees
from spacy_weakccg.parsing.grammar import Grammar
from spacy_weakccg.parsing.heads import Readings, dependencies
from spacy_weakccg.universal.eisner import best_trees


@pytest.fixture(scope="module")
def grammar():
    return Grammar.compile({category: str(category) for category in inventory()}, INDUCED_RULES)


@pytest.fixture
def forest(rng):
    """The heads of random projective trees, flat ones and deep ones, and where each tree starts."""
    sizes = rng.integers(1, 16, 2000)
    squares = [rng.normal(size=(n + 1, n + 1)) + rng.normal(size=(n + 1, 1)) for n in sizes]
    starts = np.cumsum([0, *sizes])
    scores = np.concatenate([square.ravel() for square in squares]).astype(np.float32)
    return best_trees(scores, starts)[0], starts


def derived(grammar, heads, starts, pos):
    trees = Trees.empty(starts)
    derive(heads, pos.astype(np.int32), trees, grammar.tables, Builder.of(grammar))
    return trees


@pytest.mark.parametrize("tags", [" ".join(UPOS), "VERB NOUN AUX ADP CCONJ DET PUNCT"])
def test_any_tree_has_a_derivation_that_the_rules_license(grammar, forest, tags, rng):
    heads, starts = forest
    trees = derived(grammar, heads, starts, rng.choice(numbers(tags), len(heads)))
    for s, size in enumerate(np.diff(starts)):
        stack = []
        for step in trees.of(s):
            if step < 0:
                stack.append(~step)
                continue
            left, right, parent, _ = grammar.productions[step]
            children = [left] if right < 0 else [left, right]
            assert stack[-len(children) :] == children
            stack[-len(children) :] = [parent]
        assert (trees.of(s) < 0).sum() == size
        assert len(stack) == 1
        assert grammar.roots[stack[0]]


def test_a_tree_headed_by_content_words_comes_back(grammar, forest, rng):
    heads, starts = forest
    pos = rng.integers(len(UPOS), size=len(heads))
    pos[heads] = rng.choice(numbers("VERB NOUN PROPN PRON ADJ ADV NUM"), len(heads))
    trees = derived(grammar, heads, starts, pos)
    found = dependencies(trees, Readings.of(grammar), pos, ud=True)
    is_word = pos != UPOS.index("PUNCT")
    assert (found.heads == heads)[is_word].all()
