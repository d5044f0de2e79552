from collections import Counter, defaultdict
from dataclasses import replace
from itertools import islice, product
from math import prod
from pathlib import Path

import numpy as np
import pytest
import spacy

from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.dictionary import read_dictionary
from spacy_weakccg.grammar.category import Functor, N, S, parse_category
from spacy_weakccg.grammar.priors import CategoryGrammar
from spacy_weakccg.grammar.rules import RuleSet
from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.lexicon import Guesser, Lexicon
from spacy_weakccg.papers.garrette.infinite.growth import InfiniteCCG, with_entries
from spacy_weakccg.papers.garrette.infinite.productions import likeliest_functors

TRANSITIVE = r"(s:dcl\np)/np"
WORDS = {"the a": "np/n", "dog cat bird": "n", "sleeps sings": r"s:dcl\np", ".": "."}
DICTIONARY = {word: [category] for words, category in WORDS.items() for word in words.split()}
PHRASES = [f"{article} {noun}" for article in ("the", "a") for noun in ("dog", "cat", "bird")]
TEXT = [
    f"{subject} {rest} .".split()
    for subject, thing in zip(PHRASES, PHRASES[::-1])
    for rest in ("sleeps", "sings", f"sees {thing}", f"likes {subject}")
]


def lexicon_of(evidence):
    return Lexicon.of(evidence, evidence.entries, Guesser.constant(np.ones(len(evidence.tags))))


def test_functors_come_in_the_order_of_the_prior():
    prior = CategoryGrammar()([S, N], [1, 3])
    found = list(islice(likeliest_functors([S, N], prior), 300))
    parts = [S, N, *found]
    every = {Functor(a, slash, b) for a in parts for slash in "/\\" for b in parts}
    assert len(set(found)) == 300
    assert [*map(prior, found)] == pytest.approx(sorted(map(prior, every), reverse=True)[:300])


def every_tree(sampler, category, i, j):
    """As tuples of steps, from the root down."""
    if j - i == 1 and category < len(sampler.productions.categories):
        yield ((~category, i, j),)
    for p, (parent, left, right) in enumerate(sampler.productions.rules.tolist()):
        if parent == category and right < 0:
            yield from (((p, i, j), *tree) for tree in every_tree(sampler, left, i, j))
        elif parent == category:
            for k in range(i + 1, j):
                pairs = product(every_tree(sampler, left, i, k), every_tree(sampler, right, k, j))
                yield from (((p, i, j), *a, *b) for a, b in pairs)


@pytest.mark.parametrize("text", [["a b a"], ["a b", "b b"]])
def test_the_sampler_matches_enumeration(text, rng, distance, polya):
    evidence = Evidence.of([s.split() for s in text], {"a": ["N"], "b": [r"S\N"]}, ccg=True)
    # With so narrow a breadth the slices bind, and a missing Beta correction shows.
    model = InfiniteCCG(
        concentration=1, novelty=4, openness=6, breadth=1, shape=0.3, max_functors=6
    )
    rules = RuleSet(binary=(">", "<"), unary=("N => S",), roots=("S",))
    sampler = model.sampler(evidence, lexicon_of(evidence), rules, rng)
    productions, start = sampler.productions, len(sampler.productions.categories)

    def probability(trees):
        draws = defaultdict(Counter)
        for tree, first in zip(trees, evidence.text.starts):
            for step, i, _ in tree:
                if step >= 0:
                    draws[productions.rules[step, 0]][step, productions.pseudo_counts[step]] += 1
                else:
                    word = evidence.text.words[first + i]
                    mass = sampler.anywhere[word] + sampler.emissions[word].get(~step, 0)
                    draws[~step][~word, mass] += 1
        priors = {parent: [mass for _, mass in counts] for parent, counts in draws.items()}
        return prod(
            polya(list(draws[parent].values()), prior, sampler.totals[parent] - sum(prior))
            for parent, prior in priors.items()
        )

    forests = [every_tree(sampler, start, 0, len(sentence.split())) for sentence in text]
    exact = {trees: probability(trees) for trees in product(*forests)}
    invented = sum(
        weight
        for trees, weight in exact.items()
        if any(step >= 0 and productions.ranks[step] for tree in trees for step, _, _ in tree)
    )
    assert invented > 0.2 * sum(exact.values())

    sampler.start(rng)
    draws = []
    for _ in range(10_000):
        sampler.sweep(rng)
        draws.append(tuple(tuple(map(tuple, tree.tolist())) for tree in sampler.trees))
    assert distance(draws, exact) < 0.05


@pytest.mark.parametrize("verbs", [{}, {"sees": ["n"], "likes": [r"s:dcl\np"]}])
def test_a_removed_category_is_found_again(verbs, rng):
    evidence = Evidence.of(TEXT, DICTIONARY | verbs, ccg=True)
    grown = InfiniteCCG(max_functors=500)(evidence, lexicon_of(evidence), RuleSet(), rng)
    assert set(grown.tags) - set(evidence.tags) == {TRANSITIVE}
    takers = grown.dictionary.rows[grown.dictionary.tags == grown.tags.index(TRANSITIVE)]
    assert {grown.text.vocabulary[word] for word in takers} == {"sees", "likes"}


def test_the_component_parses_with_the_grown_dictionary_and_saves_it(tmp_path):
    config = spacy.util.load_config(Path(__file__).parents[2] / "configs/papers/infinite.cfg")
    growth = config["components"]["weak_ccg_parser"]["growth"] | {"max_functors": 500}
    nlp = spacy.blank("xx")
    nlp.add_pipe("weak_ccg_parser", config={"growth": growth}).fit(TEXT, DICTIONARY)
    nlp.to_disk(tmp_path)
    assert spacy.load(tmp_path)("a cat sees the bird .")[2]._.supertag == TRANSITIVE
    saved = read_dictionary(tmp_path / "weak_ccg_parser/dictionary.tsv", check=parse_category)
    wanted = DICTIONARY | {"sees": [TRANSITIVE], "likes": [TRANSITIVE]}
    assert {word: list(tags) for word, tags in saved.items()} == wanted


def test_new_entries_keep_the_text_and_its_annotations():
    tagged = [(["a", "fox", "likes"], ["np/n", "n", None])]
    evidence = Evidence.of(TEXT, DICTIONARY, tagged, ccg=True)
    evidence = replace(evidence.with_second_layer({"likes": ["V"]}, []), sources=["here"])
    entry = evidence.text.vocabulary.index("likes"), parse_category(TRANSITIVE)
    grown = with_entries(evidence, [entry])
    assert grown.tags == sorted([*evidence.tags, TRANSITIVE])
    assert grown.categories == [parse_category(tag) for tag in grown.tags]
    assert set(grown.text.vocabulary[: grown.listed]) == {*DICTIONARY, "likes"}
    assert [grown.text.sentence(s) for s in range(len(TEXT))] == TEXT
    assert [grown.tags[tag] for tag in grown.given if tag >= 0] == ["np/n", "n"]
    assert grown.second.dictionary.rows.tolist() == [grown.text.vocabulary.index("likes")]
    assert grown.sources == ["here"]


def test_a_text_of_long_sentences_grows_nothing(rng):
    evidence = Evidence.of(TEXT, DICTIONARY, ccg=True)
    model = InfiniteCCG(max_length=2, max_functors=10)
    assert model(evidence, lexicon_of(evidence), RuleSet(), rng) is evidence


@pytest.mark.parametrize("setting", [{"shape": 0}, {"samples": 0}, {"max_length": 99}])
def test_a_bad_setting_is_named(setting):
    with pytest.raises(WeakCCGError, match=next(iter(setting))):
        InfiniteCCG(**setting)
