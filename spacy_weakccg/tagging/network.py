"""A small network over a window of words: the default architecture of the last stage."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from thinc.api import Dropout, Linear, Model, Relu, chain, zero_init

from ..core.compute import inlined
from ..core.table import Table
from ..neural.layers import quantise_dense, sum_rows

#: So many tokens are scored at once, which keeps the work within the CPU's cache.
_CHUNK = 512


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

    Of our own network's output, only the tags that the token can take are computed.
    """
    if [layer.name for layer in model.layers] == ["window_embed", "dropout", "relu", "linear"]:
        embed, _, hidden, output = model.layers
        vectors = _vectors(windows.features, embed.get_param("E"))
        to_hidden = quantise_dense(hidden)
        last = output.get_param("W"), output.get_param("b")
        found = np.empty(len(tokens.tags), np.float32)
        for first in range(0, tokens.height, _CHUNK):
            inputs = sum_rows(vectors, windows.rows[first : first + _CHUNK])
            inner = to_hidden(inputs.reshape(len(inputs), -1))
            _entry_scores(inner, *last, tokens.offsets[first:], tokens.tags, found)
        return found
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

    vectors = sum_rows(_vectors(windows.features, embeddings), windows.rows)
    return vectors.reshape(-1, model.get_dim("nO")), backprop


def _vectors(table: Table, embeddings: np.ndarray) -> np.ndarray:
    """float32[rows, width]: the sum of each row's features."""
    vectors = np.zeros((table.height, embeddings.shape[1]), np.float32)
    _add_features(table, embeddings, vectors)
    return vectors


@inlined
def _add_features(table: Table, embeddings: np.ndarray, vectors: np.ndarray) -> None:
    offsets, features, values = table
    for row in range(len(vectors)):
        for f in range(offsets[row], offsets[row + 1]):
            feature, value = np.uint32(features[f]), values[f]
            for d in range(embeddings.shape[1]):
                vectors[row, d] += value * embeddings[feature, d]


@inlined
def _entry_scores(
    hidden: np.ndarray,
    weights: np.ndarray,
    bias: np.ndarray,
    offsets: np.ndarray,
    tags: np.ndarray,
    scores: np.ndarray,
) -> None:
    """`hidden` is [tokens, size or more], and not yet rectified. `weights` is [tags, size]."""
    for token in range(len(hidden)):
        own = hidden[token]
        for h in range(len(own)):
            own[h] = own[h] if own[h] > 0 else np.float32(0)
        for entry in range(offsets[token], offsets[token + 1]):
            row, total = weights[np.uint32(tags[entry])], np.float32(0)
            for h in range(len(row)):
                total += own[h] * row[h]
            scores[entry] = total + bias[tags[entry]]


@inlined
def _spread(windows: Windows, gradient: np.ndarray, total: np.ndarray) -> None:
    """The transpose of `_forward`: add `gradient` to the embeddings that each position used."""
    (offsets, features, values), _, rows = windows
    for token in range(len(rows)):
        for position in range(rows.shape[1]):
            for row in rows[token, position]:
                for f in range(offsets[row], offsets[row + 1]):
                    feature, value = np.uint32(features[f]), values[f]
                    for d in range(total.shape[1]):
                        total[feature, d] += value * gradient[token, position, d]
