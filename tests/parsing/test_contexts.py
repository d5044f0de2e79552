import logging
from dataclasses import replace
from itertools import islice, product

import numpy as np
import pytest
import srsly

from spacy_weakccg.core.constraints import Constraints
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.grammar.rules import LEFT, RIGHT, RuleSet
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.open_classes import OpenClasses
from spacy_weakccg.papers.garrette.contexts.model import EDGE, Contexts
from spacy_weakccg.papers.garrette.contexts.priors import (
    CategoryContexts,
    CombiningContexts,
    UniformContexts,
)
from spacy_weakccg.papers.garrette.contexts.sampler import ContextSampler, context_chain
from spacy_weakccg.parsing.grammar import Grammar
from spacy_weakccg.parsing.heads import Readings
from spacy_weakccg.parsing.parser import Parser
from spacy_weakccg.parsing.pcfg import PCFG
from spacy_weakccg.parsing.search import Search
from spacy_weakccg.parsing.training import Forests

DICTIONARY = {"fish": ["N", "NP", "N/N"], "swim": ["N", r"S\NP"], "we": ["NP"]}


def problem_of(raw, rng):
    evidence = Evidence.of([line.split() for line in raw], DICTIONARY, ccg=True)
    lexicon = OpenClasses()(evidence, rng).lexicon
    rules = RuleSet(binary=[">", "<"], unary=["bare-noun"], roots=["S", "NP"])
    grammar = Grammar.compile(evidence.categories, rules)
    return Forests()(evidence, lexicon, evidence.token_table(lexicon.table), grammar, rng)


def contexts_of(problem, items):
    """The (side, category, supertag) of a derivation's contexts, from its items alone."""
    supertags, stack, spans = [], [], []
    for item in items[:-1]:
        if item >= problem.first_leaf:
            category = problem.candidates.tags[item - problem.first_leaf]
            stack.append(len(supertags))
            supertags.append(category)
        else:
            _, right, category, _ = problem.grammar.productions[item]
            if right >= 0:
                stack.pop()
        spans.append((category, stack[-1], len(supertags)))
    supertags.append(EDGE)
    return [
        context
        for category, i, j in spans
        for context in ((LEFT, category, supertags[i - 1]), (RIGHT, category, supertags[j]))
    ]


def test_the_chain_has_the_exact_posterior(rng, derivations, drawn, distance, polya):
    problem = problem_of(["fish swim", "fish swim"], rng)
    events = PCFG(roots=4, binary=10, unary=10, kinds=3)(problem)
    prior = CombiningContexts(factor=2, concentration=12)(problem)
    groups, pseudo, rest = events.dirichlets.groups, events.dirichlets.prior, events.dirichlets.rest

    def of_rules(trees):
        counts = events.counts(np.bincount(np.concatenate(trees), minlength=problem.item_count))
        return np.prod(
            [polya(counts[groups == g], pseudo[groups == g], rest[g]) for g in {*groups}]
        )

    def of_contexts(trees):
        counts = np.zeros(prior.shape)
        for context in (context for tree in trees for context in contexts_of(problem, tree)):
            counts[context] += 1
        return np.prod([polya(counts[row], prior[row]) for row in np.ndindex(prior.shape[:2])])

    options = [derivations(problem.grammar, problem.candidates, pair) for pair in ([0, 1], [2, 3])]
    without = {trees: of_rules(trees) for trees in product(*options)}
    exact = {trees: weight * of_contexts(trees) for trees, weight in without.items()}
    chain = islice(context_chain(events, prior, rng), 6000)
    draws = [tuple(drawn(problem.forest, trees)) for trees, _ in chain]
    assert distance(draws, exact) < 0.04
    assert distance(draws, without) > 0.2


def test_the_priors_prefer_what_combines_and_what_is_simple(rng):
    problem = problem_of(["fish swim"], rng)
    noun, adjective, phrase, verb = map(problem.evidence.tags.index, ["N", "N/N", "NP", r"S\NP"])
    uniform, combining, simple = priors = [
        prior(problem)
        for prior in (UniformContexts(), CombiningContexts(10), CategoryContexts(factor=10))
    ]
    assert np.sum(priors, axis=-1) == pytest.approx(1000)
    assert np.ptp(uniform) == 0
    assert combining[RIGHT, phrase, verb] == pytest.approx(10 * combining[RIGHT, phrase, noun])
    assert combining[LEFT, verb, phrase] == pytest.approx(10 * combining[LEFT, verb, EDGE])
    assert combining[RIGHT, adjective, noun] == combining[RIGHT, adjective, adjective]
    assert simple[RIGHT, adjective, noun] > simple[RIGHT, adjective, adjective]


def test_contexts_change_the_parse_and_survive_saving(rng):
    problem = problem_of(["we swim"] * 5 + ["fish swim"], rng)
    model, _ = ContextSampler(burn_in=2, samples=5)(problem, rng)
    text = problem.text.take(np.array([5]))

    def last_supertag(contexts):
        parser = Parser(
            problem.grammar, replace(model, contexts=contexts), Readings.of(problem.grammar)
        )
        parser = Parser.from_state(srsly.msgpack_loads(srsly.msgpack_dumps(parser.to_state())))
        steps = parser.parse(text, parser.own_candidates(text), Search(), Constraints()).of(0)
        return parser.spellings[~steps[steps < 0][-1]]

    against_verbs = model.contexts.table.copy()
    against_verbs[RIGHT, :, problem.evidence.tags.index(r"S\NP")] = -100
    assert last_supertag(None) == last_supertag(model.contexts) == r"S\NP"
    assert last_supertag(Contexts(5, against_verbs)) == "N"


def test_the_acceptance_rate_leaves_out_sentences_without_a_parse(rng, caplog):
    with caplog.at_level(logging.INFO, "spacy.weakccg"):
        ContextSampler(burn_in=0, samples=3)(problem_of(["we swim", "we we"], rng), rng)
    assert "accepted 100.0% of the proposed trees" in caplog.text


def test_a_text_without_a_parse_keeps_the_prior(rng):
    sampler = ContextSampler(context_prior=UniformContexts(), burn_in=0, samples=2)
    model, _ = sampler(problem_of(["we we"], rng), rng)
    assert np.exp(model.contexts.table) == pytest.approx(1 / 5)


@pytest.mark.parametrize("setting", [{"samples": 0}, {"burn_in": -1}, {"nbest": 0}])
def test_senseless_settings_are_refused(setting):
    with pytest.raises(WeakCCGError, match=next(iter(setting))):
        ContextSampler(**setting)
