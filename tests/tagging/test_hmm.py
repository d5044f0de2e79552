from itertools import islice, pairwise, product

import numpy as np
import pytest

from spacy_weakccg.lexicon.evidence import Evidence
from spacy_weakccg.lexicon.lexicon import Guesser, Lexicon
from spacy_weakccg.tagging.hmm import EM, Gibbs, Posterior, Start
from spacy_weakccg.tagging.priors import GrammarTransitions, LexiconTransitions


def problem(raw, dictionary, tagged=(), ccg=False):
    evidence = Evidence.of([line.split() for line in raw], dictionary, tagged, ccg=ccg)
    guesser = Guesser.constant(np.ones(len(evidence.tags)))
    return evidence, Lexicon.of(evidence, evidence.entries, guesser)


@pytest.mark.parametrize("tagged", [[], [(["x", "y"], ["B", "A"])]], ids=["raw", "tagged"])
def test_the_gibbs_chain_has_the_exact_posterior(tagged, rng, distance, polya):
    evidence, lexicon = problem(["x y x", "y z"], {"x": [*"AB"], "y": [*"AB"], "z": ["A"]}, tagged)
    text, table = evidence.text, lexicon.table
    pair_prior, word_prior = rng.uniform(0.5, 2, (3, 3)), rng.uniform(0.5, 2, len(table.tags))

    def weight(tags):
        pairs, words = np.zeros((3, 3)), np.zeros((3, 2))
        np.add.at(words, (text.words, tags), 1)
        for start, end in pairwise(text.starts):
            for pair in pairwise([2, *tags[start:end], 2]):
                pairs[pair] += 1
        emitted = map(polya, words.T, table.reweighted(word_prior).dense(2).T)
        return np.prod([*map(polya, pairs, pair_prior), *emitted])

    options = [[tag] if tag >= 0 else table.row(w) for w, tag in zip(text.words, evidence.given)]
    posterior = Posterior(evidence, lexicon, lambda *_: pair_prior, lambda *_: word_prior)
    chain = islice(posterior.gibbs(posterior.counts_of(Start()), rng), 6000)
    exact = {tags: weight(tags) for tags in product(*options)}
    assert distance((tuple(tags) for tags, _ in chain), exact) < 0.04


@pytest.mark.parametrize("learner", [EM(), Gibbs()], ids=["EM", "Gibbs"])
def test_context_settles_an_ambiguous_word(learner, rng):
    raw = ["the dog", "dogs sleep"] * 20 + ["the walk", "dogs walk"]
    dictionary = {"the": "D", "dog": "N", "dogs": "P", "sleep": "V", "walk": ["N", "V"]}
    evidence, lexicon = problem(raw, dictionary)
    best = learner(evidence, lexicon, Start(), rng)[1].best()
    assert [evidence.tags[tag] for tag in best[-4:]] == ["D", "N", "P", "V"]


@pytest.mark.parametrize("prior", [GrammarTransitions, LexiconTransitions])
def test_transition_priors_favour_categories_that_combine(prior):
    evidence, lexicon = problem(["a b", "a c"], {"a": "S/N", "b": "N", "c": "PP"}, ccg=True)
    functor, wanted, other = map(evidence.tags.index, ["S/N", "N", "PP"])
    counts = prior(concentration=7)(evidence, lexicon)
    assert counts[functor, wanted] > 2 * counts[functor, other]
    assert counts.sum(axis=1) == pytest.approx(7)


def test_a_chain_needs_a_sample():
    with pytest.raises(ValueError, match="samples at least 1"):
        Gibbs(samples=0)
