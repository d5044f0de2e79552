"""What is read from an encoder's vectors. The head for a token's own class is a `DENSE`."""

import numpy as np
from thinc.api import Model

from .biaffine import arc_scores, backprop_arcs, buckets
from .layers import add_rows, softmax
from .network import Backprop, Kind


def softmax_errors(scores: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The gradient of the cross-entropy. A row whose `wanted` is -1 has none."""
    errors = softmax(scores)
    errors[np.arange(len(wanted)), wanted] -= 1
    return errors * (wanted >= 0)[:, None]


def _arcs(
    model: Model, inputs: tuple[np.ndarray, np.ndarray], is_train: bool
) -> tuple[np.ndarray, Backprop]:
    vectors, starts = inputs
    ends, back_ends = model.layers[0](vectors, is_train)
    ends = np.ascontiguousarray(ends)

    def backprop(errors: np.ndarray) -> np.ndarray:
        gradient = np.zeros_like(ends)
        backprop_arcs(ends, starts, errors, gradient)
        return back_ends(gradient)

    return arc_scores(ends, starts), backprop


def _labels(
    model: Model, inputs: tuple[np.ndarray, np.ndarray], is_train: bool
) -> tuple[np.ndarray, Backprop]:
    roles, heads = inputs
    reach, distances = buckets(heads), model.get_param("D")
    as_dependent, as_head = np.split(roles, 2, axis=1)
    inner = as_head[heads]
    inner += as_dependent
    inner += distances[reach]
    scores, back_scores = model.layers[0](np.maximum(inner, 0, out=inner), is_train)

    def backprop(errors: np.ndarray) -> np.ndarray:
        d_inner = back_scores(errors) * (inner > 0)
        d_distances, d_heads = np.zeros_like(distances), np.zeros_like(inner)
        add_rows(d_distances, reach, d_inner)
        add_rows(d_heads, heads, d_inner)
        model.inc_grad("D", d_distances)
        return np.hstack([d_inner, d_heads])

    return scores, backprop


#: From (vectors, starts) to the score of every arc. Its layer gives the vectors of `biaffine`.
ARCS = Kind("arcs", _arcs)
#: From (roles, heads) to the scores of each token's label. A token's roles are its vector as a
#: dependent and then as a head; D[buckets, size] adds the arc's length, and its layer scores that.
LABELS = Kind("labels", _labels)
