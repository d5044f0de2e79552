from itertools import pairwise, product

import numpy as np
import pytest
import scipy.optimize

from spacy_weakccg.core.table import Table
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.open_classes import OpenClasses
from spacy_weakccg.papers.ravi.bootstrap import Bootstrap
from spacy_weakccg.papers.ravi.integer_program import IntegerProgram, Problem
from spacy_weakccg.tagging.hmm import EM, Start
from spacy_weakccg.tagging.lattice import Lattice, count_transitions

TAGS, WORDS, STARTS = 3, 5, np.array([0, 5, 9, 10, 14])


def random_problem(seed):
    rng = np.random.default_rng(seed)
    words, tags = rng.integers(WORDS, size=14).astype("i4"), rng.integers(TAGS, size=14)
    table = Table.from_entries(WORDS, words, tags, np.ones(14)).normalised()
    return Problem(Lattice(table, words, STARTS), tags, rng.uniform(1, 3, (TAGS + 1,) * 2), 10)


def sentences(problem):
    table, words, _ = problem.lattice
    return [[[TAGS], *map(table.row, words[a:b]), [TAGS]] for a, b in pairwise(STARTS)]


def covers(text, bigrams):
    pairs = (pair for sentence in text for pair in pairwise(sentence))
    return all(any(link in bigrams for link in product(*pair)) for pair in pairs)


def has_paths(text, bigrams):
    return all(any(set(pairwise(path)) <= bigrams for path in product(*s)) for s in text)


def as_set(mask):
    return set(map(tuple, np.argwhere(mask).tolist()))


def least_cost(problem, is_enough, fixed):
    free, text = sorted(as_set(problem.observed) - fixed), sentences(problem)
    choices = product([False, True], repeat=len(free))
    sets = (fixed | {bigram for bigram, on in zip(free, choice) if on} for choice in choices)
    return min(sum(problem.costs[b] for b in chosen) for chosen in sets if is_enough(text, chosen))


@pytest.mark.parametrize("seed", range(8))
def test_both_programs_equal_exhaustive_search(seed):
    problem = random_problem(seed)
    cover = problem.cover()
    assert covers(sentences(problem), as_set(cover))
    assert problem.costs[cover].sum() == pytest.approx(least_cost(problem, covers, set()))
    for fixed in (cover, np.zeros_like(cover)):
        whole = problem.complete(fixed)
        assert has_paths(sentences(problem), as_set(whole))
        least = least_cost(problem, has_paths, as_set(fixed))
        assert problem.costs[whole].sum() == pytest.approx(least)
        assert not count_transitions(problem.tagging(whole), STARTS, TAGS)[~whole].any()


@pytest.mark.parametrize(
    ("found", "message"), [({}, "best solution so far"), ({"x": None}, "earlier tagging")]
)
def test_at_the_time_limit_the_text_still_has_a_path(found, message, monkeypatch, caplog):
    solve = scipy.optimize.milp

    def interrupted(*args, **kwargs):
        return scipy.optimize.OptimizeResult({**solve(*args, **kwargs), "success": False, **found})

    monkeypatch.setattr(scipy.optimize, "milp", interrupted)
    for problem in map(random_problem, range(8)):
        assert has_paths(sentences(problem), as_set(problem.complete(problem.cover())))
    assert message in caplog.text


@pytest.fixture
def evidence():
    raw = [["the", "dog"], ["the", "walk"], ["the", "walk"]]
    return Evidence.of(raw, {"the": "D", "dog": "N", "walk": ["N", "V"]})


def test_bootstrapping_drops_a_needless_bigram(evidence, rng):
    noisy = Table.from_tags(np.array([0, 1, 0, 1, 0, 2]))
    lexicon = OpenClasses()(evidence, rng).lexicon
    _, beliefs = Bootstrap(first=lambda *_: (None, noisy))(evidence, lexicon, Start(), rng)
    assert beliefs.best().tolist() == [0, 1] * 3


def test_em_keeps_to_the_bigrams_of_its_start(evidence, rng):
    bigrams = np.ones((4, 4), bool)
    bigrams[0, 2] = False
    lexicon = OpenClasses()(evidence, rng).lexicon
    free, bound = (EM()(evidence, lexicon, Start(None, b), rng)[0] for b in (None, bigrams))
    assert bound.transitions[0, 2] < free.transitions[0, 2]


def test_given_tags_stay(rng):
    tagged = [(["the", "walk"], ["D", "V"])]
    evidence = Evidence.of([["the", "walk"]] * 3, {"the": "D", "walk": ["N", "V"]}, tagged)
    start = IntegerProgram()(evidence, Table.from_tags(np.array([0, 1] * 3 + [0, 2])), rng)
    assert start.tokens.best().tolist() == [0, 2] * 4
