"""The masks against their definitions. A first sentence makes the offsets matter."""

from itertools import combinations, product

import numpy as np

from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.text import Text
from spacy_weakccg.parsing.masks import arc_mask, span_mask

SIZE = 5
SPANS = set(combinations(range(SIZE + 1), 2))


def text_of(words="abcde"):
    return Text.of([["x", "y"], list(words)])


def heads_of(heads):
    return Constraints(heads=np.array([-1, -1, *(-1 if h < 0 else h + 2 for h in heads)]))


def square(mask):
    assert (mask[:9] == 1).all()
    return mask[9:].reshape(SIZE + 1, SIZE + 1)


def allowed(mask):
    return {span for span in SPANS if square(mask)[span]}


def headed_trees(i, j):
    """The head, the arcs and the spans of every binary tree with a head child at each node."""
    if j == i + 1:
        yield i, {}, {(i, j)}
    for k in range(i + 1, j):
        for (a, arcs, spans), (b, more, others) in product(headed_trees(i, k), headed_trees(k, j)):
            for head, dependent in ((a, b), (b, a)):
                yield head, arcs | more | {dependent: head}, spans | others | {(i, j)}


def spans_by_heads():
    found = {}
    for root, arcs, spans in headed_trees(0, SIZE):
        found.setdefault(tuple(arcs.get(i, root) for i in range(SIZE)), set()).update(spans)
    return found


def test_nothing_known_needs_no_mask():
    assert span_mask(text_of(), Constraints(), False) is None
    assert arc_mask(text_of(), Constraints()) is None


def test_brackets_forbid_the_spans_that_cross_them():
    for pair in combinations(sorted(SPANS), 2):
        assert allowed(span_mask(text_of(), Constraints(np.array(pair) + 2), False)) == {
            (i, j) for i, j in SPANS if not any(i < a < j < b or a < i < b < j for a, b in pair)
        }


def test_a_whole_tree_allows_the_spans_of_its_binary_trees():
    for heads, spans in spans_by_heads().items():
        mask = span_mask(text_of(), heads_of(heads), False)
        assert allowed(mask) >= spans
        # Sisters may also join each other first, as an auxiliary and its subject do in a question.
        for i, j in allowed(mask) - spans:
            inside = range(i, j)
            assert len({heads[t] for t in inside if heads[t] not in inside}) == 1
            assert all(heads[t] not in inside for t in range(SIZE) if t not in inside)


def test_a_partial_tree_allows_all_that_the_whole_does(rng):
    for heads, spans in spans_by_heads().items():
        partial = np.where(rng.random(SIZE) < 0.5, heads, -1)
        assert allowed(span_mask(text_of(), heads_of(partial), False)) >= spans


def test_a_span_with_punctuation_holds_whole_phrases():
    for words in product("a,", repeat=SIZE):
        splits = {k for k in range(1, SIZE) if words[k - 1] == words[k] == "a"}
        assert allowed(span_mask(text_of(words), Constraints(), True)) == {
            (i, j) for i, j in SPANS if "," not in words[i:j] or not {i, j} & splits
        }


def test_wrong_arcs_are_weakened_but_not_those_of_punctuation():
    arcs = square(arc_mask(text_of("abcd."), heads_of([1, 1, -1, 2, 1])))
    full = [np.flatnonzero(arcs[:, token] == 1).tolist() for token in range(SIZE)]
    assert full == [[1], [SIZE], [*range(6)], [2], [*range(6)]]
    assert arcs.min() > 0
