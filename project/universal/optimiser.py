"""One-sided SOAP (Vyas et al. 2024): Adam, along the principal axes of each matrix's inputs."""

from dataclasses import dataclass, field

import numpy as np
from thinc.api import Model

from spacy_weakccg.neural.lstm import BILSTM

_MOMENTUM, _MEMORY = 0.9, 0.98
#: The axes are found again after so many updates, and their statistics gathered at every other.
_REFRESH = 40


@dataclass
class _Moments:
    mean: np.ndarray
    square: np.ndarray
    #: For a matrix [..., inputs, outputs]: the gradients' products, and their eigenvectors.
    products: np.ndarray | None = None
    axes: np.ndarray | None = None
    #: Its own count, as the first batches may lack the block that a layer reads.
    steps: int = 0

    def direction(self, gradient: np.ndarray) -> np.ndarray:
        self.steps = step = self.steps + 1
        if gradient.ndim > 1:
            gradient = self._rotated(gradient, step)
        self.mean += (1 - _MOMENTUM) * (gradient - self.mean)
        self.square += (1 - _MEMORY) * (gradient * gradient - self.square)
        correction = (1 - _MEMORY**step) ** 0.5 / (1 - _MOMENTUM**step)
        direction = correction * self.mean / (np.sqrt(self.square) + 1e-8)
        return direction if self.axes is None else self.axes @ direction

    def _rotated(self, gradient: np.ndarray, step: int) -> np.ndarray:
        if step % 2:
            products = gradient @ gradient.swapaxes(-1, -2)
            self.products = products if self.products is None else 0.97 * self.products + products
        if self.products is not None and (step % _REFRESH == 1 or step in (3, 9, 21)):
            axes = np.linalg.eigh(self.products.astype(float))[1].astype(np.float32)
            if self.axes is not None:
                turn = axes.swapaxes(-1, -2) @ self.axes
                self.mean, self.square = turn @ self.mean, (turn * turn) @ self.square
            self.axes = axes
        assert self.axes is not None
        return self.axes.swapaxes(-1, -2) @ gradient


@dataclass
class Soap:
    decay: float
    steps: int = 0
    moments: dict[tuple[int, str], _Moments] = field(default_factory=dict)

    def update(self, network: Model, rate: float) -> None:
        """One step, which uses up the gradients."""
        self.steps += 1
        for layer in network.walk():
            for name in filter(layer.has_grad, layer.param_names):
                weights, gradient = layer.get_param(name), layer.get_grad(name)
                if name == "W" and layer.attrs["kind"] != BILSTM:  # these have outputs first
                    weights, gradient = weights.T, gradient.T
                if (key := (layer.id, name)) not in self.moments:
                    self.moments[key] = _Moments(*np.zeros((2, *weights.shape), np.float32))
                gradient /= max(np.linalg.norm(gradient), 1)
                weights *= 1 - rate * self.decay
                weights -= rate * self.moments[key].direction(gradient)
                gradient.fill(0)
