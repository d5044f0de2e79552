"""Fitting the arc model: word order from the text, and feature weights from annotated trees."""

from dataclasses import replace

import numpy as np

from ...core.compute import kernel
from ...core.constraints import Constraints
from ...core.progress import progress
from ...core.text import Text
from ...parsing.chart import MAX_LENGTH
from ...parsing.grammar import square_offsets
from ...parsing.pieces import cut
from ...universal.eisner import add_marginals, best_trees, workspace
from ...universal.penalties import penalties, seal_brackets
from .arcs import BITS, FEATURES, ArcModel, Scorer, score
from .prior import universal_prior
from .word_order import WordOrder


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
        seal_brackets(known, text, constraints.brackets, heads)
    scorer = model.scorer._replace(weights=np.zeros(1 << BITS, np.float32))
    history, squares = np.ones(1 << BITS, np.float32), square_offsets(text.starts)
    work = workspace(text.starts)
    for _ in progress(range(epochs), "Learning arcs"):
        order = rng.permutation(len(text))
        _epoch(scorer, history, tokens, text.starts, squares, known, order, rate, work)
    return replace(model, scorer=scorer)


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
    work: np.ndarray,
) -> None:
    """AdaGrad on a conditional random field over trees, a sentence at a time."""
    weights, longest = scorer.weights, np.diff(starts).max()
    features = np.empty((longest * (longest + 1), FEATURES), np.uint32)
    gradient = np.zeros(len(weights), np.float32)
    for s in order:
        n = starts[s + 1] - starts[s]
        square = np.empty((n + 1, n + 1), np.float32)
        score(scorer, tokens[starts[s] : starts[s + 1]], square, features)
        errors, expected = np.zeros((2, (n + 1) ** 2))
        add_marginals(square.ravel() + known[squares[s] : squares[s + 1]], n, work, errors)
        add_marginals(square.ravel(), n, work, expected)
        errors -= expected
        arcs = [arc for arc in range(n * (n + 1)) if abs(errors[arc + arc // n]) > 1e-3]
        for arc in arcs:
            for f in features[arc]:
                gradient[f] += errors[arc + arc // n]
        for arc in arcs:
            for f in features[arc]:
                history[f] += gradient[f] ** 2
                weights[f] += rate * gradient[f] / np.sqrt(history[f])
                gradient[f] = 0
