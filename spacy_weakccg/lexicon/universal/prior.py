"""Two networks in turn. The second also sees what regressions learn from the first's beliefs."""

from collections.abc import Collection, Mapping
from functools import cache
from pathlib import Path

import numpy as np
from thinc.api import Model

from ...core.table import Table
from ...core.text import Text
from ...grammar.relations import UPOS
from ...neural.layers import softmax
from ...neural.network import one_thread
from ...neural.saving import from_state
from ..contexts import frequency, neighbours, side_by_side
from ..evidence import WordFeatures
from ..features import affix_features, form_features
from ..word_prior import Regression, feature_block
from .description import Description

WEIGHTS = Path(__file__).parents[2] / "weights" / "word-prior.npz"
#: An unlisted word teaches the regressions if the first network is this sure of it.
_SURE = 0.7
_FOLDS = 4


def guess_upos(text: Text, entries: Mapping[str, Collection[str]]) -> np.ndarray:
    """float32[vocabulary, UPOS], also for the classes that `entries`, in UPOS, lack."""
    return upos_beliefs(Description.of(text, entries), {}, np.random.default_rng(0))


def upos_beliefs(
    description: Description, outside: WordFeatures, rng: np.random.Generator
) -> np.ndarray:
    """The share of each word's tokens that has each tag."""
    first, second = _shipped().layers
    beliefs = predict(first, first_inputs(description))
    return predict(second, second_inputs(description, beliefs, outside, rng))


def first_inputs(description: Description) -> np.ndarray:
    known = np.where(description.twins.any(1, keepdims=True), description.twins, description.shapes)
    known /= np.maximum(known.sum(axis=1, keepdims=True), 1)
    return np.concatenate([description.fixed, description.neighbours(known)], axis=1)


def second_inputs(
    description: Description, beliefs: np.ndarray, outside: WordFeatures, rng: np.random.Generator
) -> np.ndarray:
    """Each regression judges a word without having been trained on it."""
    text, affixes, size = description.text, description.affixes, len(UPOS)
    likely = Table.from_dense(beliefs * (beliefs > 0.03))
    is_listed, sureness = description.twins.any(axis=1), beliefs.max(axis=1)
    weights = np.where(is_listed, sureness, 0.5 * (sureness > _SURE))
    weights[sureness.argmax()] = 1  # so that there is something to learn from
    targets = likely.reweighted(likely.weights * weights[likely.rows]).keep(
        weights[likely.rows] > 0
    )
    form, _ = feature_block(
        [form_features(w) + affix_features(w, affixes) for w in text.vocabulary]
    )
    analyses, _ = feature_block([tuple(outside.get(word, ())) for word in text.vocabulary])
    company = [frequency(text), *neighbours(text, likely, size)]
    columns = [description.fixed, description.neighbours(beliefs), beliefs]
    for blocks in ([form, analyses], [form, analyses, *company]):
        regression = Regression(side_by_side(blocks), size, penalty=0.5, ratio=1e-3)
        guesses = regression.held_out(targets, _FOLDS, rng).dense(size)
        columns += [guesses, np.log1p(300 * guesses) / 4]
    return np.concatenate(columns, axis=1, dtype=np.float32)


def predict(network: Model, inputs: np.ndarray) -> np.ndarray:
    with one_thread():
        parts = np.array_split(inputs, 1 + len(inputs) // 2000)
        return softmax(np.concatenate([network.predict(part) for part in parts]))


@cache
def _shipped() -> Model:
    with np.load(WEIGHTS) as state:
        return from_state(state)
