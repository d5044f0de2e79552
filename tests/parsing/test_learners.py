from itertools import islice, product

import numpy as np
import pytest

from spacy_weakccg.grammar.rules import RuleSet
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.lexicon import Guesser, Lexicon
from spacy_weakccg.papers.garrette.contexts.sampler import ContextSampler
from spacy_weakccg.parsing.grammar import Grammar
from spacy_weakccg.parsing.learners import InsideOutside, TreeGibbs, gibbs_chain
from spacy_weakccg.parsing.pcfg import PCFG
from spacy_weakccg.parsing.training import Forests
from spacy_weakccg.tagging.priors import UniformEmissions

DICTIONARY = {"fish": ["N", "NP", "N/N"], "swim": ["N", r"S\NP"], "we": ["NP"]}


def problem_of(raw, rng):
    evidence = Evidence.of([line.split() for line in raw], DICTIONARY, ccg=True)
    lexicon = Lexicon.of(evidence, evidence.entries, Guesser.constant(np.ones(len(evidence.tags))))
    rules = RuleSet(binary=[">", "<"], unary=["bare-noun"], roots=["S", "NP"])
    grammar = Grammar.compile(evidence.categories, rules)
    return Forests()(evidence, lexicon, evidence.token_table(lexicon.table), grammar, rng)


@pytest.mark.parametrize("children", ["combining", "all"])
def test_the_gibbs_chain_has_the_exact_posterior(
    children, rng, derivations, drawn, distance, polya
):
    problem = problem_of(["fish swim", "fish swim"], rng)
    events = PCFG(roots=4, binary=10, unary=10, kinds=3, children=children)(problem)
    groups, prior, rest = events.dirichlets.groups, events.dirichlets.prior, events.dirichlets.rest

    def weight(trees):
        counts = events.counts(np.bincount(np.concatenate(trees), minlength=problem.item_count))
        return np.prod([polya(counts[groups == g], prior[groups == g], rest[g]) for g in {*groups}])

    options = [derivations(problem.grammar, problem.candidates, pair) for pair in ([0, 1], [2, 3])]
    exact = {trees: weight(trees) for trees in product(*options)}
    chain = (trees for trees, _ in islice(gibbs_chain(events, rng), 6000))
    assert len(exact) == 9
    assert distance((tuple(drawn(problem.forest, trees)) for trees in chain), exact) < 0.04


def test_the_pcfg_gives_no_category_more_than_all_the_probability(rng):
    problem = problem_of(["fish swim"], rng)
    events, grammar = PCFG(children="combining")(problem), problem.grammar
    probabilities = np.append(events.dirichlets.mean(), 1)
    rules = probabilities[events.of_rules].prod(axis=1)
    productions, roots = np.split(rules, [len(grammar.productions)])
    totals = np.bincount(grammar.parent, productions, len(roots)) + probabilities[events.of_leaves]
    assert roots.sum() == pytest.approx(1)
    assert (totals <= 1 + 1e-9).all()


@pytest.mark.parametrize("learner", [TreeGibbs(), InsideOutside()], ids=["Gibbs", "EM"])
def test_clear_sentences_settle_an_ambiguous_one(learner, rng):
    problem = problem_of(["we swim"] * 30 + ["fish swim"], rng)
    _, items = learner(problem, rng)
    leaves = problem.candidates.reweighted(items[problem.first_leaf :])
    assert leaves.dense(len(problem.evidence.tags)).sum(axis=1) == pytest.approx(1)
    assert problem.evidence.tags[leaves.best()[-1]] == r"S\NP"


@pytest.mark.parametrize("learner", [TreeGibbs, ContextSampler])
def test_a_pool_of_sweeps_counts_as_so_many_copies_of_the_text(learner, rng):
    # The sentence has one tree, and this prior does not grow with the text.
    pcfg = PCFG(emission_prior=UniformEmissions())

    def weights(copies, pool):
        model, _ = learner(pcfg, samples=5, pool=pool)(problem_of(["we swim"] * copies, rng), rng)
        contexts = model.contexts.table.ravel() if model.contexts else []
        return np.concatenate([model.weights.productions, model.weights.roots, contexts])

    assert weights(1, pool=True) == pytest.approx(weights(5, pool=False), rel=1e-5)
    assert weights(1, pool=True) != pytest.approx(weights(1, pool=False), rel=1e-5)


@pytest.mark.parametrize("threads", ["1", "2", "3"])
def test_a_tally_counts_each_drawn_item_once_on_any_number_of_threads(threads, rng, monkeypatch):
    monkeypatch.setenv("WEAKCCG_THREADS", threads)
    events = PCFG()(problem_of(["fish swim", "we swim"], rng))
    size = events.problem.item_count
    drawn = rng.integers(-1, size, 50_001, np.int32)
    expected = events.counts(np.bincount(drawn[drawn >= 0], minlength=size).astype(float))
    assert events.tally(drawn).tolist() == expected.tolist()
