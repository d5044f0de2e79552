"""Multinomial logistic regression with sparse features and sparse weights.

A feature has a weight only for the tags that it was seen with, so a model over a thousand
categories is hardly larger than one over twenty.
"""

import numpy as np

from ..core.compute import inlined
from ..core.table import Table


def support(features: Table, targets: Table, feature_count: int) -> Table:
    """A weight of zero for each feature and tag that share an example."""
    from scipy.sparse import csr_array  # prediction does without scipy, which is slow to import

    def pattern(table: Table, width: int) -> csr_array:
        ones = np.ones(len(table.tags), np.float32)
        return csr_array((ones, table.tags, table.offsets), shape=(table.height, width))

    pairs = pattern(features, feature_count).T.tocsr() @ pattern(targets, targets.tags.max() + 1)
    pairs.sort_indices()
    zeros = np.zeros(pairs.nnz, np.float32)
    return Table(pairs.indptr.astype(np.int64), pairs.indices.astype(np.int32), zeros)


def fit_regression(
    features: Table,
    targets: Table,
    feature_count: int,
    tag_count: int,
    rng: np.random.Generator,
    *,
    penalty: float,
    epochs: int,
    rate: float = 0.3,
) -> Table:
    """Weights, a row for each feature, that minimise cross-entropy plus an L2 `penalty`.

    Each example is a row of `features` and a row of `targets`, and counts as much as its targets
    sum to. The result is the mean of AdaGrad's weights over the later epochs.
    """
    weights = support(features, targets, feature_count)
    squares = np.full(len(weights.tags), 0.1, np.float32)
    # A feature pays its penalty in equal parts, one each time that it occurs.
    decay = penalty / np.maximum(np.bincount(features.tags, minlength=feature_count), 1)
    mean, errors = np.zeros_like(weights.weights), np.empty(tag_count, np.float32)
    for epoch in range(epochs):
        order = rng.permutation(features.height)
        _epoch(weights, squares, decay.astype("f"), features, targets, order, errors, rate)
        if epoch >= epochs // 2:
            mean += weights.weights / (epochs - epochs // 2)
    return weights.reweighted(mean)


@inlined
def add_scores(weights: Table, features: Table, row: int, scores: np.ndarray) -> None:
    """Add what the features of one example say for each tag."""
    offsets, tags, values = weights
    for f in range(features.offsets[row], features.offsets[row + 1]):
        feature, value = features.tags[f], features.weights[f]
        for w in range(np.uint64(offsets[feature]), np.uint64(offsets[feature + 1])):
            scores[np.uint32(tags[w])] += value * values[w]


@inlined
def softmax(scores: np.ndarray) -> None:
    top, total = scores[0], np.float32(0)
    for t in range(len(scores)):
        top = max(top, scores[t])
    for t in range(len(scores)):
        scores[t] = np.exp(max(scores[t] - top, np.float32(-40)))
        total += scores[t]
    for t in range(len(scores)):
        scores[t] /= total


def probabilities(weights: Table, features: Table, tag_count: int) -> np.ndarray:
    """float32[examples, tags]."""
    result = np.zeros((features.height, tag_count), np.float32)
    _predict(weights, features, result)
    return result


@inlined
def _predict(weights: Table, features: Table, result: np.ndarray) -> None:
    for row in range(len(result)):
        scores = result[row]
        add_scores(weights, features, row, scores)
        softmax(scores)


def likely_tags(weights: Table, features: Table, tag_count: int, ratio: float) -> Table:
    """For each example, the tags with `ratio` of the best one's probability or more."""
    blocks = []
    for rows in np.array_split(np.arange(features.height), 1 + features.height // 4096):
        block = probabilities(weights, features.take(rows), tag_count)
        block[block < ratio * block.max(axis=1, keepdims=True)] = 0
        blocks.append(Table.from_dense(block))
    return Table.stack(blocks)


@inlined
def _epoch(
    weights: Table,
    squares: np.ndarray,
    decay: np.ndarray,
    features: Table,
    targets: Table,
    order: np.ndarray,
    errors: np.ndarray,
    rate: float,
) -> None:
    offsets, tags, values = weights
    step = np.float32(rate)
    for row in order:
        for t in range(len(errors)):
            errors[t] = 0
        add_scores(weights, features, row, errors)
        softmax(errors)
        count = np.float32(0)
        for t in range(targets.offsets[row], targets.offsets[row + 1]):
            count += targets.weights[t]
        for t in range(len(errors)):
            errors[t] *= count
        for t in range(targets.offsets[row], targets.offsets[row + 1]):
            errors[targets.tags[t]] -= targets.weights[t]
        for f in range(features.offsets[row], features.offsets[row + 1]):
            feature, value = features.tags[f], features.weights[f]
            shrink = decay[feature]
            for w in range(np.uint64(offsets[feature]), np.uint64(offsets[feature + 1])):
                gradient = value * errors[np.uint32(tags[w])] + shrink * values[w]
                squares[w] += gradient * gradient
                values[w] -= step * gradient / np.sqrt(squares[w])
