"""The LSTM's kernel for prediction, which multiplies in integers and keeps no past step."""

import numpy as np
from thinc.api import Model

from ..core.compute import inlined
from .integer_product import LEVELS, ROWS, Affine, Matrix, Rows, add_product, fill

#: Forwards and backwards: what the gates get from the input, and from the last output.
Directions = list[tuple[Affine, Matrix]]


def quantise(model: Model) -> Directions:
    halves = (np.split(model.get_param(name), 2, axis=-1) for name in "Wb")
    return [(Affine.of(w, b), Matrix.of(u)) for w, b, u in zip(*halves, model.get_param("U"))]


def predict(
    directions: Directions, values: np.ndarray, tokens: np.ndarray, offsets: list[int]
) -> np.ndarray:
    """`tokens` and `offsets` are the batch's `Steps`."""
    order, size, height = np.append(tokens[0], [0] * ROWS), values.shape[1] // 2, offsets[1] + ROWS
    rows = Rows(*(array.take(order, axis=0) for array in Rows.of(values)))
    result, units = np.empty(values.shape, np.float32), np.full(height, 1 / LEVELS, np.float32)
    for side, ((matrix, bias), recurrent) in enumerate(directions):
        gates, cells = np.empty((height, len(bias)), "f4"), np.zeros((height, size), "f4")
        state = gates, cells, np.zeros((height, size + size % 2), np.int16), units
        _recur(*rows, order, np.array(offsets), side, *matrix, bias, *recurrent, *state, result)
    return result


@inlined
def tanh(x: np.float32) -> np.float32:
    """Lambert's continued fraction, within 1e-4. Unlike the library's, it vectorises."""
    limit = np.float32(4.97)
    x = limit if x > limit else x
    x = -limit if x < -limit else x
    y = x * x
    above = np.float32(135135) + y * (np.float32(17325) + y * (np.float32(378) + y))
    below = np.float32(62370) + y * (np.float32(3150) + y * np.float32(28))
    return x * above / (np.float32(135135) + y * below)


@inlined
def _recur(
    levels: np.ndarray,
    row_scales: np.ndarray,
    tokens: np.ndarray,
    offsets: np.ndarray,
    side: int,
    panels: np.ndarray,
    scales: np.ndarray,
    bias: np.ndarray,
    recurrent_panels: np.ndarray,
    recurrent_scales: np.ndarray,
    gates: np.ndarray,
    cells: np.ndarray,
    outputs: np.ndarray,
    units: np.ndarray,
    result: np.ndarray,
) -> None:
    """Write one direction's half of `result`; side 1 goes backwards.

    `levels` are in the order of `tokens`. `gates`, `cells` and `outputs` have a row for each
    sentence. Going backwards, a shorter sentence joins at its last word.
    """
    size, steps = cells.shape[1], len(offsets) - 1
    for step in range(steps):
        time = steps - 1 - step if side else step
        first, count = offsets[time], offsets[time + 1] - offsets[time]
        fill(gates, count, bias)
        add_product(levels[first:], row_scales[first:], count, panels, scales, gates)
        add_product(outputs, units, count, recurrent_panels, recurrent_scales, gates)
        for row in range(count):
            target = result[tokens[first + row], side * size :]
            _activate(gates[row], cells[row], outputs[row], target)


@inlined
def _activate(gates: np.ndarray, cell: np.ndarray, output: np.ndarray, target: np.ndarray) -> None:
    size, half = len(cell), np.float32(0.5)
    keep, show, new = gates[size:], gates[2 * size :], gates[3 * size :]
    for k in range(3 * size):
        gates[k] = half + half * tanh(half * gates[k])
    for k in range(size):
        cell[k] = keep[k] * cell[k] + gates[k] * tanh(new[k])
    for k in range(size):
        target[k] = show[k] * tanh(cell[k])
    for k in range(size):
        output[k] = np.int32(np.rint(target[k] * np.float32(LEVELS)))
