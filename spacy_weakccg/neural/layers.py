"""Plain layers, on numpy's matrix products, which are four times as fast as thinc's own."""

from typing import Any

import numpy as np
from thinc.api import Model

from ..core.compute import inlined
from .integer_product import Affine
from .network import Backprop, Kind, no_backprop


def random_dense(
    outputs: int, inputs: int, rng: np.random.Generator, scale: float = 1.0
) -> dict[str, np.ndarray]:
    """The first weights of a `DENSE` or a `RELU`."""
    return {"W": rng.normal(0, scale * inputs**-0.5, (outputs, inputs)), "b": np.zeros(outputs)}


def fold_constants(layer: Model, constants: np.ndarray) -> None:
    """A dense layer's last inputs are always `constants`: make them a part of its bias."""
    own, shared = np.split(layer.get_param("W").T, [-len(constants)])
    layer.set_param("W", own.T)
    layer.set_param("b", (layer.get_param("b") + constants.astype(float) @ shared).astype("f4"))


def softmax(scores: np.ndarray) -> np.ndarray:
    weights = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -40))
    return weights / weights.sum(axis=1, keepdims=True)


def dropout(
    values: np.ndarray, rate: float, rng: np.random.Generator | None
) -> tuple[np.ndarray, Any]:
    """The values that are left, and the factor that made them so. Without `rng`, all are."""
    if rng is None:
        return values, np.float32(1)
    mask = (rng.integers(0, 256, values.shape, np.uint8) >= 256 * rate) * np.float32(1 / (1 - rate))
    return values * mask, mask


def sum_rows(table: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """The rows of `table`, summed over the last axis of `rows`."""
    result = table.take(rows[..., 0], axis=0)
    for column in range(1, rows.shape[-1]):
        result += table.take(rows[..., column], axis=0)
    return result


@inlined
def add_rows(total: np.ndarray, rows: np.ndarray, values: np.ndarray) -> None:
    """Add each of `values` to its row of `total`, unless that is negative."""
    for i in range(len(rows)):
        if rows[i] >= 0:
            target = total[rows[i]]
            for k in range(len(target)):
                target[k] += values[i, k]


def quantise_dense(model: Model) -> Affine:
    return Affine.of(model.get_param("W").T, model.get_param("b"))


def _dense(model: Model, values: np.ndarray, is_train: bool) -> tuple[np.ndarray, Backprop]:
    weights, bias = model.get_param("W"), model.get_param("b")
    if integers := model.attrs.get("integers"):
        return integers(values)[:, : len(bias)], no_backprop

    def backprop(gradient: np.ndarray) -> np.ndarray:
        model.inc_grad("W", gradient.T @ values)
        model.inc_grad("b", gradient.sum(axis=0))
        return gradient @ weights

    if is_train:
        return values @ weights.T + bias, backprop
    # How BLAS rounds a row depends on the other rows, and a prediction must not. The difference is
    # lost on the way back from double precision.
    return (values.astype(float) @ weights.T.astype(float)).astype(np.float32) + bias, backprop


def _relu(model: Model, values: np.ndarray, is_train: bool) -> tuple[np.ndarray, Backprop]:
    outputs, backprop = _dense(model, values, is_train)
    return np.maximum(outputs, 0, out=outputs), lambda gradient: backprop(gradient * (outputs > 0))


def _chain(model: Model, values: Any, is_train: bool) -> tuple[Any, Backprop]:
    backs = []
    for layer in model.layers:
        values, back = layer(values, is_train)
        backs.append(back)

    def backprop(gradient: np.ndarray) -> Any:
        for back in reversed(backs):
            gradient = back(gradient)
        return gradient

    return values, backprop


def _embed(model: Model, rows: np.ndarray, is_train: bool) -> tuple[np.ndarray, Backprop]:
    table, weights = model.get_param("E"), model.get_param("W")
    padded, integers = model.attrs.get("integers") or (_with_zeros(table), None)
    sums = sum_rows(padded, rows)
    if integers:
        return integers(sums)[:, : weights.shape[1]], no_backprop

    def backprop(gradient: np.ndarray) -> None:
        total, inner = np.zeros_like(table), gradient @ weights.T
        for column in rows.T:
            add_rows(total, column.astype(np.int64), inner)
        model.inc_grad("E", total)
        model.inc_grad("W", sums.T @ gradient)

    return sums @ weights, backprop


def _quantise_embed(model: Model) -> tuple[np.ndarray, Affine]:
    weights = model.get_param("W")
    return _with_zeros(model.get_param("E")), Affine.of(weights, np.zeros(weights.shape[1]))


def _with_zeros(table: np.ndarray) -> np.ndarray:
    """Row -1 stands for nothing."""
    return np.pad(table, ((0, 1), (0, 0)))


def _group(model: Model, inputs: Any, is_train: bool) -> tuple[Any, Backprop]:
    return model.layers[0](inputs, is_train)


#: W[outputs, inputs] and b. A `RELU` rectifies its outputs.
DENSE, RELU = Kind("dense", _dense, quantise_dense), Kind("relu", _relu, quantise_dense)
#: From int[tokens, any], which are rows of E or -1, to their sum times W[size, outputs].
EMBED = Kind("embed", _embed, _quantise_embed)
#: Its layers, one after another.
CHAIN = Kind("chain", _chain)
#: Runs its first layer, such as an encoder. The others, such as heads, are called by name.
GROUP = Kind("group", _group)
