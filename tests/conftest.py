from collections import Counter
from math import lgamma

import numpy as np
import pytest
import spacy

COMPONENTS = ("weak_tagger", "weak_supertagger", "weak_ccg_parser")
TOY_WORDS = {
    "the a": ("DET", "np/n"),
    "dog cat bird": ("NOUN", "n"),
    "sees likes": ("VERB", r"(s:dcl\np)/np"),
    "sleeps sings": ("VERB", r"s:dcl\np"),
    "old": ("ADJ", "n/n"),
    ".": ("PUNCT", "."),
}
TOY_TEXT = [
    "the dog sees a cat .",
    "a cat sleeps .",
    "the old bird sings .",
    "a bird likes the old dog .",
    "the fox sees a bird .",
]


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """No test reads or fills the user's cache of vectors."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WEAKCCG_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


def blank(*names, lang="en", **config):
    nlp = spacy.blank(lang)
    for name in names or COMPONENTS:
        nlp.add_pipe(name, config=config)
    return nlp


@pytest.fixture(name="blank")
def blank_fixture():
    """Make an untrained pipeline of the named components, or of all three."""
    return blank


@pytest.fixture(params=COMPONENTS)
def component(request):
    return request.param


@pytest.fixture(scope="session")
def starter():
    """All three components, trained on the starter set. Tests must not change it."""
    nlp = blank()
    nlp.initialize()
    return nlp


@pytest.fixture
def toy():
    """Make a pipeline as `blank` does, and fit it to five sentences in the PMB's notation."""

    def make(*names, **config):
        nlp = blank(*names, lang="xx", **config)
        for name, pipe in nlp.pipeline:
            dictionary = {
                word: [tag if name == "weak_tagger" else category]
                for words, (tag, category) in TOY_WORDS.items()
                for word in words.split()
            }
            pipe.fit([line.split() for line in TOY_TEXT], dictionary)
        return nlp

    return make


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture
def distance():
    """The total variation between some draws and the distribution that some weights give."""

    def measure(draws, weights):
        counts, total = Counter(draws), sum(weights.values())
        assert set(counts) <= set(weights), "an impossible outcome was drawn"
        return sum(abs(counts[k] / counts.total() - w / total) for k, w in weights.items()) / 2

    return measure


@pytest.fixture
def polya():
    """The probability of a sequence with these counts, its Dirichlet integrated out."""

    def probability(counts, prior, rest=0.0):
        if not sum(counts):
            return 1.0
        total = sum(prior) + rest
        rises = sum(lgamma(a + n) - lgamma(a) for n, a in zip(counts, prior) if n)
        return np.exp(rises + lgamma(total) - lgamma(total + sum(counts)))

    return probability
