from dataclasses import replace

import numpy as np
import pytest

from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.core.text import Text
from spacy_weakccg.parsing.cells import LevelTagger
from spacy_weakccg.parsing.search import Search

WORDS = ["the", "old", "dog", "sees", "a", "cat"]


@pytest.fixture
def parsed(toy):
    parser = toy("weak_ccg_parser").get_pipe("weak_ccg_parser").trained
    text = Text.of([WORDS] * 200)
    candidates = parser.own_candidates(text)
    return parser, text, candidates, parser.parse(text, candidates, Search(), Constraints())


def test_level_tags_keep_the_parsers_constituents_and_little_else(parsed, rng):
    parser, text, candidates, trees = parsed
    grammar = parser.grammar
    levels = LevelTagger.fit(
        text, candidates, trees, grammar.head_sides, len(grammar.categories), rng
    )
    square = levels.mask(text, candidates, 0.9)[:49].reshape(7, 7)
    longer = {(i, j) for i, j in np.argwhere(square).tolist() if j - i > 1}
    assert longer == {(0, 3), (1, 3), (3, 6), (4, 6), (0, 6)}
    assert square.diagonal(1).all()


def test_a_sentence_that_pruning_blocks_is_parsed_in_the_next_attempt(parsed):
    parser, text, candidates, trees = parsed
    blocking = replace(Search(), cells=0.0)  # every word is taken to stand alone
    again = parser.parse(text, candidates, blocking, Constraints())
    assert np.array_equal(again.steps, trees.steps) and again.confidence.all()
    lists = ("ratios", "candidates", "widths", "beams")
    once = replace(blocking, **{name: getattr(blocking, name)[:1] for name in lists})
    assert not parser.parse(text, candidates, once, Constraints()).confidence.any()


def test_the_beam_spares_spans_beyond_its_threshold(starter):
    component = starter.get_pipe("weak_ccg_parser")
    parser = component.trained
    text = Text.of([["She", "saw", "the", "man", "in", "the", "park", "with", "a", "dog"]])
    candidates = parser.own_candidates(text)

    def confidence(beam, beam_span):
        search = Search([1e-4], [10], [50], [beam], cells=1.0, beam_span=beam_span)
        return parser.parse(text, candidates, search, Constraints()).confidence[0]

    assert confidence(0.5, 1) == confidence(0.0, 100) != confidence(0.5, 100)
