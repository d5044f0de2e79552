"""A network as a tree of named layers. A weight's name is its path, as in `encoder.hidden.W`."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from thinc.api import Model, Optimizer
from threadpoolctl import ThreadpoolController

Backprop = Callable[[np.ndarray], Any]


class Kind(NamedTuple):
    """What a layer computes. Its sizes are those of its weights."""

    name: str
    forward: Callable[[Model, Any, bool], tuple[Any, Backprop]]
    #: From a layer to its weights in integers, which `forward` finds in `attrs["integers"]`.
    quantise: Callable[[Model], Any] | None = None

    def __call__(self, name: str, *layers: Model, **weights: np.ndarray) -> Model:
        params: Any = {key: values.astype(np.float32) for key, values in weights.items()}
        return Model(name, self.forward, layers=layers, params=params, attrs={"kind": self})


def named_layers(network: Model, prefix: str = "") -> Iterator[tuple[str, Model]]:
    for layer in network.layers:
        yield prefix + layer.name, layer
        yield from named_layers(layer, f"{prefix}{layer.name}.")


def part(network: Model, path: str) -> Model:
    for name in path.split("."):
        network = {layer.name: layer for layer in network.layers}[name]
    return network


def weights_of(network: Model) -> dict[str, np.ndarray]:
    """The arrays themselves, and no copies."""
    return {
        f"{path}.{name}": layer.get_param(name)
        for path, layer in named_layers(network)
        for name in layer.param_names
    }


def frozen(network: Model) -> Model:
    """A copy that only predicts, and does so in integers."""
    network = network.copy()
    for layer in network.walk():
        if quantise := layer.attrs["kind"].quantise:
            layer.attrs["integers"] = quantise(layer)
    return network


def no_backprop(gradient: np.ndarray) -> None:
    raise TypeError("A frozen network cannot learn.")


def update(network: Model, optimizer: Optimizer, rate: float, factors: Mapping[str, float]) -> None:
    """One step. `factors` multiply the rate of the layers at those paths, and of all in them."""
    for path, layer in named_layers(network):
        own = (factor for key, factor in factors.items() if f"{path}.".startswith(f"{key}."))
        optimizer.learn_rate = rate * next(own, 1)
        for name in filter(layer.has_grad, layer.param_names):
            values, _ = optimizer((layer.id, name), layer.get_param(name), layer.get_grad(name))
            layer.set_param(name, values)


def one_thread() -> AbstractContextManager[Any]:
    """The products are too small to share out, and their rounding must not depend on the cores."""
    return _blas().limit(limits=1, user_api="blas")


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController()
