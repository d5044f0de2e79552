"""Fitting the arc model: word order from the text, and feature weights from annotated trees."""

from dataclasses import replace

import numpy as np

from ...core.compute import kernel
from ...core.constraints import Constraints
from ...core.progress import progress
from ...core.table import owners_of
from ...core.text import Text
from ...parsing.chart import MAX_LENGTH
from ...parsing.grammar import square_offsets
from ...parsing.masks import arc_mask, square_of
from ...parsing.pieces import cut
from ..eisner import best_trees, marginals
from .arcs import BITS, FEATURES, ArcModel, Scorer, score
from .prior import universal_prior
from .word_order import WordOrder

#: The log weight of an arc that contradicts a given head, or is one more out of a bracket.
_WRONG, _LEAVES_BRACKET = -25.0, -8.0


def prior_model(text: Text, pos: np.ndarray, common_words: int) -> ArcModel:
    lower = Text.of([[word.lower() for word in text.vocabulary]])
    counts = np.bincount(lower.words, text.counts)
    common = np.argsort(-counts, kind="stable")[:common_words]
    numbers = np.full(len(counts), len(common))
    numbers[common] = np.arange(len(common))
    order = WordOrder.of(text, pos, numbers[lower.words][text.words], len(common))
    scorer = Scorer(universal_prior(order), np.zeros(0, np.float32))
    return ArcModel(scorer, [lower.vocabulary[word] for word in common], order.leans)


def fit_arcs(
    model: ArcModel,
    text: Text,
    pos: np.ndarray,
    constraints: Constraints,
    epochs: int,
    rate: float,
    rng: np.random.Generator,
) -> ArcModel:
    """Raise the probability of the trees that agree with what is known. The prior stays fixed."""
    text = text.split(cut(text.starts, text.marks, MAX_LENGTH))
    annotated = np.flatnonzero(constraints.apply_to(text.starts))
    if not len(annotated):
        return model
    chosen, text = text.tokens_of(annotated), text.take(annotated)
    tokens, constraints = model.describe(text, pos[chosen]), constraints.take(chosen)
    known = penalties(text, constraints)
    if len(constraints.brackets):
        heads, _ = best_trees(model.scores(tokens, text.starts) + known, text.starts)
        _seal_brackets(known, text, constraints.brackets, heads)
    scorer = model.scorer._replace(weights=np.zeros(1 << BITS, np.float32))
    history, squares = np.ones(1 << BITS, np.float32), square_offsets(text.starts)
    for _ in progress(range(epochs), "Learning arcs"):
        order = rng.permutation(len(text))
        _epoch(scorer, history, tokens, text.starts, squares, known, order, rate)
    return replace(model, scorer=scorer)


def penalties(text: Text, constraints: Constraints) -> np.ndarray:
    """A log weight for each arc. One arc must leave a bracket; taxing each leaves just one."""
    squares, wrong = square_offsets(text.starts), arc_mask(text, constraints)
    result = np.zeros(squares[-1], np.float32)
    if wrong is not None:
        result[wrong < 1] = _WRONG
    sentences = owners_of(text.starts, constraints.brackets[:, 0])
    for s, (start, end) in zip(sentences, constraints.brackets - text.starts[sentences, None]):
        square = square_of(result, squares, text.starts, s)
        square[:start, start:end] += _LEAVES_BRACKET
        square[min(end, len(square) - 1) :, start:end] += _LEAVES_BRACKET
    return result


def _seal_brackets(known: np.ndarray, text: Text, brackets: np.ndarray, heads: np.ndarray) -> None:
    """Only a bracket's head, as `heads` guesses it, may have dependents outside the bracket."""
    squares = square_offsets(text.starts)
    sentences = owners_of(text.starts, brackets[:, 0])
    for s, (start, end) in zip(sentences, brackets):
        words, first = np.arange(start, min(end, text.starts[s + 1])), text.starts[s]
        above = heads[words]
        inner = words[(start <= above) & (above < end) & (above != words)] - first
        square = square_of(known, squares, text.starts, s)
        square[inner, : start - first] += _LEAVES_BRACKET
        square[inner, end - first :] += _LEAVES_BRACKET


@kernel
def _epoch(
    scorer: Scorer,
    history: np.ndarray,
    tokens: np.ndarray,
    starts: np.ndarray,
    squares: np.ndarray,
    known: np.ndarray,
    order: np.ndarray,
    rate: float,
) -> None:
    """AdaGrad on a conditional random field over trees, a sentence at a time."""
    weights, longest = scorer.weights, np.diff(starts).max()
    features = np.empty((longest * (longest + 1), FEATURES), np.uint32)
    gradient = np.zeros(len(weights), np.float32)
    for s in order:
        n = starts[s + 1] - starts[s]
        square = np.empty((n + 1, n + 1), np.float32)
        score(scorer, tokens[starts[s] : starts[s + 1]], square, features)
        errors = marginals(square + square_of(known, squares, starts, s)) - marginals(square)
        arcs = [arc for arc in range(n * (n + 1)) if abs(errors[arc // n, arc % n]) > 1e-3]
        for arc in arcs:
            for f in features[arc]:
                gradient[f] += errors[arc // n, arc % n]
        for arc in arcs:
            for f in features[arc]:
                history[f] += gradient[f] ** 2
                weights[f] += rate * gradient[f] / np.sqrt(history[f])
                gradient[f] = 0
