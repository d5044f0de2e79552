"""Dense layers on numpy's matrix products, which are four times as fast as thinc's own."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache
from typing import Any

import numpy as np
from thinc.api import Model
from threadpoolctl import ThreadpoolController


def dense(outputs: int, inputs: int) -> Model:
    return Model("dense", _forward, dims={"nO": outputs, "nI": inputs}, params=dict.fromkeys("Wb"))


def randomise_dense(layer: Model, rng: np.random.Generator, scale: float = 1.0) -> None:
    shape = layer.get_dim("nO"), layer.get_dim("nI")
    layer.set_param("W", rng.normal(0, scale * shape[1] ** -0.5, shape).astype(np.float32))
    layer.set_param("b", np.zeros(shape[0], np.float32))


def rectifier() -> Model:
    def forward(model: Model, values: np.ndarray, is_train: bool) -> tuple[np.ndarray, Any]:
        return np.maximum(values, 0), lambda gradient: gradient * (values > 0)

    return Model("rectifier", forward)


def softmax(scores: np.ndarray) -> np.ndarray:
    weights = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -40))
    return weights / weights.sum(axis=1, keepdims=True)


def product(values: np.ndarray, weights: np.ndarray, is_train: bool) -> np.ndarray:
    """How BLAS rounds a row depends on the other rows, and a prediction must not.

    So it is computed in double precision, and the difference is lost on the way back to single.
    """
    if is_train:
        return values @ weights
    return (values.astype(float) @ weights.astype(float, copy=False)).astype(np.float32)


def one_thread() -> AbstractContextManager[Any]:
    """The products are too small to share out, and their rounding must not depend on the cores."""
    return _blas().limit(limits=1, user_api="blas")


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()


def _forward(
    model: Model, values: np.ndarray, is_train: bool
) -> tuple[np.ndarray, Callable[[np.ndarray], np.ndarray]]:
    weights = model.get_param("W")

    def backprop(gradient: np.ndarray) -> np.ndarray:
        model.inc_grad("W", gradient.T @ values)
        model.inc_grad("b", gradient.sum(axis=0))
        return gradient @ weights

    return product(values, weights.T, is_train) + model.get_param("b"), backprop
