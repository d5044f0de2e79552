"""The network as it predicts: the sums of `network`, in integers and with no way back."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ..core.compute import inlined
from ..core.integer_product import LEVELS, ROWS, Affine, Matrix, Rows, add_product, fill
from .biaffine import buckets
from .lstm import tanh
from .network import TAGS


class _Direction(NamedTuple):
    from_input: Affine
    from_output: Matrix


class _State(NamedTuple):
    """Of one direction, with a row for each sentence."""

    gates: np.ndarray
    cells: np.ndarray
    #: The last step's outputs and their scales, as in `Rows`.
    outputs: np.ndarray
    units: np.ndarray

    @classmethod
    def of(cls, rows: int, size: int) -> "_State":
        gates, cells = np.empty((rows, 4 * size), np.float32), np.zeros((rows, size), np.float32)
        units = np.full(rows, 1 / LEVELS, np.float32)
        return cls(gates, cells, np.zeros((rows, size), np.int16), units)


@dataclass(frozen=True)
class FrozenNetwork:
    first: Affine
    #: float32[embeddings + 1, size], of which the last is zeros; and what they add to `first`.
    embeddings: np.ndarray
    from_embeddings: Affine
    #: For each layer, forwards and backwards.
    recurrent: list[list[_Direction]]
    hidden: Affine
    last: Affine
    #: float32[buckets, size]: what an arc's length adds to the labeller's input.
    reaches: np.ndarray
    labeller: Affine
    label_count: int

    @classmethod
    def of(cls, network: Model, constants: np.ndarray) -> "FrozenNetwork":
        """`constants` are the last features of every token, and so become part of the bias."""

        def affine(layer: Model, outputs: int | None = None) -> Affine:
            return Affine.of(layer.get_param("W")[:outputs].T, layer.get_param("b")[:outputs])

        def directions(layer: Model) -> list[_Direction]:
            halves = (np.split(layer.get_param(name), 2, axis=-1) for name in "Wb")
            parts = zip(*halves, layer.get_param("U"))
            return [_Direction(Affine.of(w, b), Matrix.of(u)) for w, b, u in parts]

        first, embed, *recurrent, hidden, last, labeller = network.layers
        own, shared = np.split(first.get_param("W").T, [-len(constants)])
        mixing = embed.get_param("W")
        return cls(
            Affine.of(own, first.get_param("b") + constants.astype(float) @ shared),
            np.pad(embed.get_param("E"), ((0, 1), (0, 0))),
            Affine.of(mixing, np.zeros(mixing.shape[1])),
            [directions(layer) for layer in recurrent],
            affine(hidden),
            affine(last, TAGS.start),
            labeller.get_param("D"),
            affine(labeller),
            len(labeller.get_param("b")),
        )

    def encode(self, features: np.ndarray, lexical: np.ndarray, offsets: np.ndarray) -> np.ndarray:
        """Each token's vector. Tokens are in the forward order of `lstm.Steps`, with `offsets`."""
        values = self.first(features)
        if lexical.size:
            values += self.from_embeddings(self.embeddings[lexical.T].sum(axis=0))
        np.maximum(values, 0, out=values)
        for layer in self.recurrent:
            rows = Rows.of(values)
            for side, ((matrix, bias), recurrent) in enumerate(layer):
                state = _State.of(offsets[1] + ROWS, len(bias) // 4)
                _recur(*rows, offsets, side, *matrix, bias, *recurrent, *state, values)
        return self.last(self.hidden(values), floor=0)

    def label_scores(self, roles: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """`roles` is float32[2, tokens, size]: each vector's AS_DEPENDENT part, and its AS_HEAD."""
        inner = roles[1][heads]
        inner += roles[0]
        inner += self.reaches[buckets(heads)]
        return self.labeller(inner, floor=0)[:, : self.label_count]


@inlined
def _recur(
    levels: np.ndarray,
    row_scales: np.ndarray,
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
    values: np.ndarray,
) -> None:
    """Add one direction's outputs to its half of `values`; side 1 goes backwards.

    Rows are in the order of `Steps`. Going backwards, a shorter sentence joins at its last word.
    """
    size, steps = cells.shape[1], len(offsets) - 1
    for step in range(steps):
        time = steps - 1 - step if side else step
        first, count = offsets[time], offsets[time + 1] - offsets[time]
        fill(gates, count, bias)
        add_product(levels[first:], row_scales[first:], count, panels, scales, gates)
        add_product(outputs, units, count, recurrent_panels, recurrent_scales, gates)
        _activate(gates, count, cells, outputs, values[first:], side * size)


@inlined
def _activate(
    gates: np.ndarray,
    count: int,
    cells: np.ndarray,
    outputs: np.ndarray,
    values: np.ndarray,
    at: int,
) -> None:
    """One step of `count` sentences. Their outputs are also added to `values`, from column `at`."""
    size, half = cells.shape[1], np.float32(0.5)
    for row in range(count):
        own, cell, output, target = gates[row], cells[row], outputs[row], values[row, at:]
        keep, show, new = own[size:], own[2 * size :], own[3 * size :]
        for k in range(3 * size):
            own[k] = half + half * tanh(half * own[k])
        for k in range(size):
            cell[k] = keep[k] * cell[k] + own[k] * tanh(new[k])
        for k in range(size):
            show[k] *= tanh(cell[k])
        for k in range(size):
            target[k] += show[k]
        for k in range(size):
            output[k] = np.int32(np.rint(show[k] * np.float32(LEVELS)))
