"""From blocks of input to a vector for each token in its sentence."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from thinc.api import Model

from .layers import dropout
from .lstm import Steps
from .network import Backprop, Kind


class Batch(NamedTuple):
    #: For each input layer, by its name, a row for each token. A missing block adds nothing.
    blocks: Mapping[str, np.ndarray]
    starts: np.ndarray
    #: In training, the source of dropout, and its rate.
    rng: np.random.Generator | None = None
    dropout: float = 0.0


def _inputs(
    model: Model, blocks: Mapping[str, np.ndarray], is_train: bool
) -> tuple[np.ndarray, Backprop]:
    shown = [layer for layer in model.layers if np.size(blocks.get(layer.name, ()))]
    (values, *others), backs = zip(*(layer(blocks[layer.name], is_train) for layer in shown))
    for other in others:
        values += other

    def backprop(gradient: np.ndarray) -> None:
        gradient = gradient * (values > 0)
        for back in backs:
            back(gradient)

    return np.maximum(values, 0, out=values), backprop


def _encode(model: Model, batch: Batch, is_train: bool) -> tuple[np.ndarray, Backprop]:
    inputs, *context, hidden = model.layers
    steps, backs = Steps.of(batch.starts), []
    values, back_inputs = inputs(batch.blocks, is_train)
    for layer in context:
        shown, mask = dropout(values, batch.dropout, batch.rng)
        outputs, back = layer((shown, steps), is_train)
        values = np.add(outputs, values, out=outputs)
        backs.append((back, mask))
    shown, last_mask = dropout(values, batch.dropout, batch.rng)
    vectors, back_hidden = hidden(shown, is_train)

    def backprop(gradient: np.ndarray) -> None:
        gradient = back_hidden(gradient) * last_mask
        for back, mask in reversed(backs):
            gradient += back(gradient) * mask
        back_inputs(gradient)

    return vectors, backprop


#: Each of its layers reads the block of its own name. Their outputs are summed and rectified.
INPUTS = Kind("inputs", _inputs)
#: From a `Batch`, through `INPUTS`, any residual layers such as `BILSTM`, and a last plain one.
ENCODER = Kind("encoder", _encode)
