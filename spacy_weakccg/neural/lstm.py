"""A bidirectional LSTM as a thinc layer: a matrix product a step, and a kernel for the gates."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ..core.compute import inlined
from . import integer_lstm
from .integer_lstm import tanh
from .network import Backprop, Kind, no_backprop


class Steps(NamedTuple):
    """A batch in the order of time. Longer sentences come first, so each step is a prefix."""

    #: int64[2, tokens]: the token at each place, going forwards and going backwards.
    tokens: np.ndarray
    #: The place at which each step starts, and where the last one ends.
    offsets: list[int]

    @classmethod
    def of(cls, starts: np.ndarray) -> "Steps":
        order = np.argsort(-np.diff(starts), kind="stable")
        is_open = np.arange(np.diff(starts).max())[:, None] < np.diff(starts)[order]
        time, rank = np.nonzero(is_open)
        tokens = np.stack([starts[order[rank]] + time, starts[order[rank] + 1] - 1 - time])
        return cls(tokens, [0, *np.cumsum(is_open.sum(axis=1)).tolist()])


def random_lstm(width: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
    size = width // 2
    bias = np.zeros((2, 4, size))
    bias[:, 1] = 1  # at first, forget little
    weights = rng.normal(0, width**-0.5, (width, 8 * size))
    recurrent = rng.normal(0, 0.5 * size**-0.5, (2, size, 4 * size))
    return {"W": weights, "U": recurrent, "b": bias.ravel()}


def _forward(
    model: Model, inputs: tuple[np.ndarray, Steps], is_train: bool
) -> tuple[np.ndarray, Backprop]:
    if integers := model.attrs.get("integers"):
        return integer_lstm.predict(integers, inputs[0], *inputs[1]), no_backprop
    values, (tokens, offsets) = inputs
    weights, recurrent = model.get_param("W"), model.get_param("U")
    size, spans = recurrent.shape[1], list(pairwise(offsets))
    gates = values @ weights
    gates += model.get_param("b")
    gates = gates.reshape(len(values), 2, 4 * size)
    # For each token and direction: the output and the cell that it was given, and those it made.
    before, after = np.empty((2, 2, len(values), 2, size), np.float32)
    state = np.zeros((2, 2, offsets[1], size), np.float32)
    for start, end in spans:
        shares = state[0, :, : end - start] @ recurrent
        _step(gates, shares, tokens, start, state, before, after)

    def backprop(gradient: np.ndarray) -> np.ndarray:
        gradient = np.ascontiguousarray(gradient).reshape(len(values), 2, size)
        carried, transposed = np.zeros_like(state), recurrent.transpose(0, 2, 1).copy()
        for start, end in reversed(spans):
            shares = np.empty((2, end - start, 4 * size), np.float32)
            _step_back(gates, shares, tokens, start, carried, before[1], after[1], gradient)
            carried[0, :, : end - start] = shares @ transposed
        flat = gates.reshape(len(values), -1)
        model.inc_grad("U", np.stack([before[0, :, d].T @ gates[:, d] for d in range(2)]))
        model.inc_grad("W", values.T @ flat)
        model.inc_grad("b", flat.sum(axis=0))
        return flat @ weights.T

    return after[0].reshape(len(values), -1), backprop


#: From (float32[tokens, width], Steps) to float32[tokens, width], half for each direction.
BILSTM = Kind("bilstm", _forward, integer_lstm.quantise)


@inlined
def _step(
    gates: np.ndarray,
    shares: np.ndarray,
    tokens: np.ndarray,
    start: int,
    state: np.ndarray,
    before: np.ndarray,
    after: np.ndarray,
) -> None:
    """Turn the step's `gates`, [tokens, 2, input forget output new], into their activations."""
    size, half = state.shape[3], np.float32(0.5)
    for d in range(2):
        for s in range(shares.shape[1]):
            token = tokens[d, start + s]
            own, share = gates[token, d], shares[d, s]
            for k in range(3 * size):
                own[k] = half + half * tanh(half * (own[k] + share[k]))
            new, share = own[3 * size :], share[3 * size :]
            for k in range(size):
                new[k] = tanh(new[k] + share[k])
            admit, keep, show = own[:size], own[size : 2 * size], own[2 * size : 3 * size]
            output, cell = state[0, d, s], state[1, d, s]
            _copy(output, before[0, token, d])
            _copy(cell, before[1, token, d])
            for k in range(size):
                cell[k] = keep[k] * cell[k] + admit[k] * new[k]
            for k in range(size):
                output[k] = show[k] * tanh(cell[k])
            _copy(output, after[0, token, d])
            _copy(cell, after[1, token, d])


@inlined
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for k in range(len(source)):
        target[k] = source[k]


@inlined
def _step_back(
    gates: np.ndarray,
    shares: np.ndarray,
    tokens: np.ndarray,
    start: int,
    carried: np.ndarray,
    cells_before: np.ndarray,
    cells: np.ndarray,
    gradient: np.ndarray,
) -> None:
    """Replace the step's activations in `gates` by their gradients, which `shares` gets too."""
    size, one = carried.shape[3], np.float32(1)
    for d in range(2):
        for s in range(shares.shape[1]):
            token = tokens[d, start + s]
            own, share, cell = gates[token, d], shares[d, s], cells[token, d]
            admit, keep, show, new = own[:size], own[size:], own[2 * size :], own[3 * size :]
            d_keep, d_show, d_new = share[size:], share[2 * size :], share[3 * size :]
            d_output, d_cell = carried[0, d, s], carried[1, d, s]
            given, previous = gradient[token, d], cells_before[token, d]
            for k in range(size):
                total, squashed = d_output[k] + given[k], tanh(cell[k])
                d_show[k] = total * squashed * show[k] * (one - show[k])
                d_cell[k] += total * show[k] * (one - squashed * squashed)
            for k in range(size):
                share[k] = d_cell[k] * new[k] * admit[k] * (one - admit[k])
            for k in range(size):
                d_new[k] = d_cell[k] * admit[k] * (one - new[k] * new[k])
            for k in range(size):
                d_keep[k] = d_cell[k] * previous[k] * keep[k] * (one - keep[k])
                d_cell[k] *= keep[k]
            _copy(share, own)
