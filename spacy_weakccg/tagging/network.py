"""A small network over a window of words: the default architecture of the last stage."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from thinc.api import Dropout, Linear, Model, Relu, chain, zero_init

from ..compute import kernel
from ..table import Table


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
def _embed(windows: Windows, embeddings: np.ndarray) -> np.ndarray:
    """float32[tokens, positions, width]. Each row of features is summed once."""
    (offsets, features, values), _, rows = windows
    width = embeddings.shape[1]
    vectors = np.zeros((len(offsets) - 1, width), np.float32)
    for row in range(len(vectors)):
        for f in range(offsets[row], offsets[row + 1]):
            feature, value = np.uint32(features[f]), values[f]
            for d in range(width):
                vectors[row, d] += value * embeddings[feature, d]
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
