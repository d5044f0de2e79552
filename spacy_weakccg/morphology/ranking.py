"""Log-linear choice among each example's own candidates, learned from a prior."""

from collections.abc import Callable, Sequence

import numpy as np

Arrays = Sequence[np.ndarray]


def choice_errors(scores: np.ndarray, offsets: np.ndarray, is_right: np.ndarray) -> np.ndarray:
    """The gradient of the negative log probability that each example chooses a right candidate.

    Example `e` has the candidates `offsets[e]:offsets[e + 1]`, and one or more are right.
    """
    starts, lengths = offsets[:-1], np.diff(offsets)
    odds = np.exp(np.maximum(scores - np.repeat(np.maximum.reduceat(scores, starts), lengths), -50))

    def shares(values: np.ndarray) -> np.ndarray:
        return values / np.repeat(np.add.reduceat(values, starts), lengths)

    return shares(odds) - shares(odds * is_right)


def minimise(
    gradients: Callable[[Arrays], Arrays], priors: Arrays, penalties: Sequence[float], steps: int
) -> list[np.ndarray]:
    """By AdaGrad with momentum. Each array pays its L2 penalty for straying from its prior."""
    weights = [prior.astype(np.float32) for prior in priors]
    squares = [np.ones_like(own) for own in weights]
    speeds = [np.zeros_like(own) for own in weights]
    for _ in range(steps):
        for i, gradient in enumerate(gradients(weights)):
            gradient += penalties[i] * (weights[i] - priors[i])
            squares[i] += gradient * gradient
            speeds[i] *= 0.8
            speeds[i] += gradient / np.sqrt(squares[i])
            weights[i] -= 0.2 * speeds[i]
    return weights
