from collections import Counter
from dataclasses import replace
from itertools import product
from math import prod
from pathlib import Path

import numpy as np
import pytest
from spacy.tokens import Doc

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.core.compute import random_streams
from spacy_weakccg.core.text import Text
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.grammar.category import parse_category
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.papers.huang import growth, restaurants
from spacy_weakccg.papers.huang.em import KBestEM, SmoothedEM
from spacy_weakccg.papers.huang.model import Boundaries, Choices, HeadOutward
from spacy_weakccg.papers.huang.pitman_yor import Chain, sweep
from spacy_weakccg.parsing.forest import sentence_of
from spacy_weakccg.parsing.grammar import Grammar
from spacy_weakccg.training.inputs import PARSER
from spacy_weakccg.workflow.config import blank_pipeline

CONFIGS = sorted((Path(__file__).parents[2] / "configs/papers").glob("induction-*.cfg"))
TOY = ["NOUN VERB", "ADJ NOUN VERB PUNCT", "NOUN VERB ADP NOUN", "NOUN CCONJ NOUN VERB NOUN"]


def tagged(*sentences):
    text = Text.of((sentence.split() for sentence in sentences), UPOS)
    return replace(text, pos=text)


def grown(text, rounds):
    entries = growth.Seeds(rounds=rounds).grow(text)
    return {tag: set(map(str, entry)) for tag, entry in zip(UPOS, entries)}


def small_case(model):
    text, entries = tagged("NOUN VERB NOUN", "NOUN VERB"), [set() for _ in UPOS]
    for tag, categories in {"NOUN": r"N S/S S\S", "VERB": r"S S\N S/N (S\N)/N"}.items():
        entries[UPOS.index(tag)] = set(map(parse_category, categories.split()))
    grammar = Grammar.compile(growth.inventory(entries), growth.RULES)
    lexicon = growth.table_of(entries, grammar)
    forest = growth.forest_of(text, lexicon.take(text.upos), grammar, growth.Seeds().is_verb)
    return Choices.of(forest, text, lexicon, model(grammar, lexicon))


def all_trees(forest, s):
    """Each tree as its items, in the order in which they are sampled."""
    nodes, edges = sentence_of(forest, s)
    below = {-1: [()]}
    for at, own in enumerate(np.split(edges, nodes["edges_end"][:-1])):
        below[at] = [
            (item, *second, *first)
            for left, right, item, factor in own.tolist()
            for first, second in product(below[left], below[right])
            if factor
        ]
    return below[len(nodes) - 1]


def test_the_first_round_keeps_what_a_parse_can_use():
    entries = grown(tagged("NOUN VERB", "ADJ NOUN"), rounds=1)
    assert entries["NOUN"] == {"N", "S/S"}
    assert entries["VERB"] == {"S", r"S\N"}  # not N\N, as a sentence with a verb is an S
    assert entries["ADJ"] == {"N/N"}


def test_transitive_verbs_take_a_second_round():
    text = tagged("NOUN VERB NOUN")
    assert r"(S\N)/N" in grown(text, 2)["VERB"] - grown(text, 1)["VERB"]


def test_each_span_draws_its_boundary_tags_once():
    choices, noun, verb = small_case(Boundaries()), UPOS.index("NOUN"), UPOS.index("VERB")
    for tree in all_trees(choices.forest, 1):
        counts = choices.counts(np.bincount(tree, minlength=len(choices.steps)))
        pairs = counts[choices.groups == choices.groups[-1]].reshape(len(UPOS), -1)
        assert pairs.sum() == 3
        assert pairs[noun, noun] == pairs[verb, verb] == pairs[noun, verb] == 1


@pytest.mark.parametrize("model", [HeadOutward(), Boundaries()])
@pytest.mark.parametrize(("learner", "k"), [(SmoothedEM(), None), (KBestEM(k=2), 2)])
def test_expected_counts_match_enumeration(model, learner, k):
    choices = small_case(model)
    weights = choices.weights(np.random.default_rng(0).uniform(0.1, 1, len(choices.groups)))
    exact = np.zeros(len(weights))
    for s in range(2):
        scored = [(prod(weights[list(tree)]), tree) for tree in all_trees(choices.forest, s)]
        best = sorted(scored, reverse=True)[:k]
        for weight, tree in best:
            np.add.at(exact, list(tree), weight / sum(weight for weight, _ in best))
    assert learner.expected(choices.forest, weights) == pytest.approx(exact)


def marginal(outcomes, size, seen=(), tables=(), discount=0.5, concentration=1.0):
    """The probability of draws from one process over `size` outcomes, summed over seatings."""
    if not outcomes:
        return 1.0
    first, *rest = outcomes
    base = (1 + tables.count(first)) / (size + len(tables))
    total = (concentration + discount * len(tables)) * base
    total *= marginal(rest, size, (*seen, first), (*tables, first))
    if first in seen:
        joining = seen.count(first) - discount * tables.count(first)
        total += joining * marginal(rest, size, (*seen, first), tables)
    return total / (len(seen) + concentration)


@pytest.mark.parametrize("model", [HeadOutward(), Boundaries()])
def test_the_sampler_matches_enumeration(model):
    choices, exact = small_case(model), {}
    for first, second in product(*(all_trees(choices.forest, s) for s in range(2))):
        outcomes = choices.of_items[[*first, *second]]
        outcomes = outcomes[outcomes >= 0]
        exact[first + second] = prod(
            marginal(outcomes[choices.groups[outcomes] == group].tolist(), size)
            for group, size in enumerate(np.bincount(choices.groups))
        )
    chain, streams = Chain.of(choices, 1.0), random_streams(np.random.default_rng(0), 1)
    seen, sweeps, rejected = Counter(), 20_000, 0
    for _ in range(sweeps):
        rejected += sweep(chain, streams)
        seen[tuple(chain.trees[chain.trees >= 0].tolist())] += 1
    total = sum(exact.values())
    assert len(exact) > 4 and rejected > 0 and set(seen) <= set(exact)
    assert max(abs(seen[trees] / sweeps - p / total) for trees, p in exact.items()) < 0.02
    used = choices.of_items[chain.trees[chain.trees >= 0]]
    assert chain.restaurants.sizes.sum() == (used >= 0).sum()


def test_the_slice_sampler_matches_quadrature():
    sizes, streams = [5, 1, 1, 2], random_streams(np.random.default_rng(0), 1)
    seated = restaurants.Restaurants.empty(np.zeros(2, int), np.ones(2), 20)
    for table in np.repeat(range(4), sizes):
        restaurants.seat(seated, table % 2, table)
    draws = []
    for _ in range(5000):
        restaurants.resample_parameters(seated, 10.0, 0.1, streams)
        draws.append(seated.parameters[0].copy())
    a, b = np.meshgrid(np.arange(0.005, 1, 0.01), np.arange(0.005, 5, 0.01))
    density = b**9 * np.exp(-10 * b) / prod(i + b for i in range(sum(sizes)))
    density *= prod((a * k + b) * prod(j - a for j in range(1, n)) for k, n in enumerate(sizes))
    means = [np.average(x, weights=density) for x in (a, b)]
    assert np.mean(draws, axis=0) == pytest.approx(means, abs=0.03)


def trained(config, sentences=TOY):
    nlp = blank_pipeline([PARSER], "xx", config)
    nlp.get_pipe(PARSER).fit([Sentence(s.lower().split(), tags=s.split()) for s in sentences])
    return nlp


def parse(nlp, sentence):
    tags = sentence.split()
    starts = [i == 0 for i in range(len(tags))]
    return nlp(Doc(nlp.vocab, words=sentence.lower().split(), pos=tags, sent_starts=starts))


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_a_config_trains_and_survives_saving(config):
    nlp = trained(config)
    loaded = blank_pipeline([PARSER], "xx", config).from_bytes(nlp.to_bytes())
    before, after = (parse(pipeline, "ADJ NOUN VERB PUNCT") for pipeline in (nlp, loaded))
    assert not after[:]._.ccg.is_fallback
    assert [(t.head.i, t._.supertag) for t in after] == [(t.head.i, t._.supertag) for t in before]
    assert loaded.get_pipe(PARSER).nbest(after, 3)[0][0].leaves()[-1].label == "."


def test_every_token_gets_a_leaf_and_every_sentence_one_tree():
    nlp = trained(CONFIGS[1])
    odd = ["PUNCT", "PUNCT PUNCT", "CCONJ PUNCT CCONJ", "X PUNCT SYM", "NOUN VERB PUNCT " * 40]
    for sentence in [*odd, "PUNCT PUNCT NOUN CCONJ PUNCT NOUN PUNCT VERB PUNCT"]:
        doc = parse(nlp, sentence)
        assert [leaf.label for leaf in doc[:]._.ccg.leaves()] == [t._.supertag for t in doc]
        assert [t._.supertag == "." for t in doc] == [t.pos_ == "PUNCT" for t in doc]
        assert sum(token.head == token for token in doc) == 1


def test_bad_input_is_explained():
    with pytest.raises(WeakCCGError, match="no sentence of up to 10 words"):
        trained(CONFIGS[0], ["NOUN " * 11])
    with pytest.raises(WeakCCGError, match="'NN' cannot be a seed"):
        growth.Seeds(nouns=["NN"])
