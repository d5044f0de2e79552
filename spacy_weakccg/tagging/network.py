"""A small network over a window of words: the default architecture of the last stage."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from thinc.api import Dropout, Linear, Model, Relu, chain, zero_init

from ..core.compute import kernel
from ..core.table import Table


class Windows(NamedTuple):
    """The input of a network. Its output is float32[tokens, tags]: a score to add to each tag."""

    #: Rows of features, numbered below `feature_count`. Most rows describe a word.
    features: Table
    feature_count: int
    #: int32[tokens, positions, layers]: the rows that describe each position of a token's window.
    rows: np.ndarray

    def take(self, tokens: np.ndarray) -> "Windows":
        """These tokens' windows, with only the rows that they use."""
        rows = self.rows[tokens]
        is_used = np.zeros(self.features.height, bool)
        is_used[rows] = True
        renamed = np.cumsum(is_used, dtype=np.int32) - 1
        return Windows(
            self.features.take(np.flatnonzero(is_used)), self.feature_count, renamed[rows]
        )


def window_network(width: int = 32, hidden: int = 96, dropout: float = 0.2) -> Model:
    """Embeds each position in `width` numbers, and passes the window through one hidden layer."""
    embed = Model("window_embed", _forward, init=_init, dims={"nO": None}, params={"E": None})
    embed.attrs["width"] = width
    return chain(embed, Dropout(dropout), Relu(hidden), Linear(init_W=zero_init))


def entry_scores(model: Model, windows: Windows, tokens: Table) -> np.ndarray:
    """The model's score for each entry of `tokens`, which has a row for each window.

    Our own network is linear up to its hidden layer, so that is computed once for each word and
    not for each token; and of the output, only the tags that the token can take.
    """
    if [layer.name for layer in model.layers] == ["window_embed", "dropout", "relu", "linear"]:
        embed, _, hidden, output = model.layers
        vectors = _vectors(windows.features, embed.get_param("E"))
        weights = np.ascontiguousarray(hidden.get_param("W").T)
        parameters = hidden.get_param("b"), output.get_param("W"), output.get_param("b")
        return _entry_scores(vectors, weights, *parameters, windows.rows, tokens)
    scores = []
    for chunk in np.array_split(np.arange(tokens.height), 1 + tokens.height // 2048):
        part = tokens.take(chunk)
        scores.append(
            model.predict(windows.take(chunk))[part.rows, part.tags] if len(chunk) else []
        )
    return np.concatenate(scores, dtype=np.float32, casting="unsafe")


def _init(model: Model, X: Windows, Y: object = None) -> None:
    width = model.attrs["width"]
    model.set_dim("nO", width * X.rows.shape[1])
    model.set_param("E", np.random.normal(0, 0.05, (X.feature_count, width)).astype(np.float32))


def _forward(
    model: Model, windows: Windows, is_train: bool
) -> tuple[np.ndarray, Callable[[np.ndarray], None]]:
    embeddings = model.get_param("E")

    def backprop(gradient: np.ndarray) -> None:
        total = np.zeros_like(embeddings)
        _spread(windows, np.ascontiguousarray(gradient).reshape(*windows.rows.shape[:2], -1), total)
        model.inc_grad("E", total)

    return _embed(windows, embeddings).reshape(-1, model.get_dim("nO")), backprop


@kernel
def _vectors(table: Table, embeddings: np.ndarray) -> np.ndarray:
    """float32[rows, width]: the sum of each row's features."""
    offsets, features, values = table
    vectors = np.zeros((len(offsets) - 1, embeddings.shape[1]), np.float32)
    for row in range(len(vectors)):
        for f in range(offsets[row], offsets[row + 1]):
            feature, value = np.uint32(features[f]), values[f]
            for d in range(embeddings.shape[1]):
                vectors[row, d] += value * embeddings[feature, d]
    return vectors


@kernel
def _entry_scores(
    vectors: np.ndarray,
    hidden_weights: np.ndarray,
    hidden_bias: np.ndarray,
    weights: np.ndarray,
    bias: np.ndarray,
    rows: np.ndarray,
    tokens: Table,
) -> np.ndarray:
    """`hidden_weights` is [positions * width, hidden], and `weights` [tags, hidden]."""
    width, size = vectors.shape[1], len(hidden_bias)
    shares = np.zeros((len(vectors), rows.shape[1], size), np.float32)
    for row in range(len(vectors)):
        for position in range(rows.shape[1]):
            for d in range(width):
                value, source = vectors[row, d], np.uint32(position * width + d)
                for h in range(size):
                    shares[row, position, h] += value * hidden_weights[source, h]
    hidden, scores = np.empty(size, np.float32), np.empty(len(tokens.tags), np.float32)
    for token in range(len(rows)):
        for h in range(size):
            hidden[h] = hidden_bias[h]
        for position in range(rows.shape[1]):
            for layer in range(rows.shape[2]):
                source = np.uint32(rows[token, position, layer])
                for h in range(size):
                    hidden[h] += shares[source, position, h]
        for h in range(size):
            hidden[h] = hidden[h] if hidden[h] > 0 else np.float32(0)
        for entry in range(tokens.offsets[token], tokens.offsets[token + 1]):
            tag, total = np.uint32(tokens.tags[entry]), np.float32(0)
            for h in range(size):
                total += hidden[h] * weights[tag, h]
            scores[entry] = total + bias[tag]
    return scores


@kernel
def _embed(windows: Windows, embeddings: np.ndarray) -> np.ndarray:
    """float32[tokens, positions, width]."""
    vectors, rows, width = _vectors(windows.features, embeddings), windows.rows, embeddings.shape[1]
    result = np.zeros((len(rows), rows.shape[1], width), np.float32)
    for token in range(len(rows)):
        for position in range(rows.shape[1]):
            for layer in range(rows.shape[2]):
                source = np.uint32(rows[token, position, layer])
                for d in range(width):
                    result[token, position, d] += vectors[source, d]
    return result


@kernel
def _spread(windows: Windows, gradient: np.ndarray, total: np.ndarray) -> None:
    """The transpose of `_embed`: add `gradient` to the embeddings that each position used."""
    (offsets, features, values), _, rows = windows
    for token in range(len(rows)):
        for position in range(rows.shape[1]):
            for row in rows[token, position]:
                for f in range(offsets[row], offsets[row + 1]):
                    feature, value = np.uint32(features[f]), values[f]
                    for d in range(total.shape[1]):
                        total[feature, d] += value * gradient[token, position, d]
