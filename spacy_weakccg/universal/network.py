"""The universal parser's network: residual BiLSTM layers under scorers of arcs and labels."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from thinc.api import Model

from ..core.compute import inlined
from ..core.dense import dense, randomise_dense
from ..grammar.relations import UPOS
from . import lstm
from .biaffine import BUCKETS, HALF, buckets
from .profile import FEATURES

#: The size of a word's vector as a dependent, or as a head, for the labeller.
_ROLE = 64
#: Where a word's output has its scores for its true tag, which only training uses.
TAGS = slice(2 * HALF + 2 * _ROLE, 2 * HALF + 2 * _ROLE + len(UPOS))
AS_DEPENDENT, AS_HEAD = slice(2 * HALF, 2 * HALF + _ROLE), slice(2 * HALF + _ROLE, TAGS.start)
#: The size of the embedding of a word or an affix.
_EMBEDDING = 32

Backprop = Callable[[np.ndarray], Any]


class Inputs(NamedTuple):
    #: float32[tokens, FEATURES]
    features: np.ndarray
    starts: np.ndarray
    #: int32[tokens, any]: rows of the embeddings of words and affixes; -1 for none.
    lexical: np.ndarray
    #: In training, the source of dropout, and its rate.
    rng: np.random.Generator | None = None
    dropout: float = 0.0


def universal_network(width: int = 128, depth: int = 3, hidden: int = 192) -> Model:
    """From `Inputs` to a vector for each token. Its ref "labeller" labels the arcs between them."""
    labeller = Model("labeller", _label, params=dict.fromkeys(("D", "W", "b")))
    layers = [
        dense(width, FEATURES),
        Model("embed", _embed, params=dict.fromkeys("EW")),
        *(lstm.bilstm(width) for _ in range(depth)),
        dense(hidden, width),
        dense(TAGS.stop, hidden),
        labeller,
    ]
    return Model("universal_network", _encode, layers=layers, refs={"labeller": labeller})


def randomise(network: Model, labels: int, rng: np.random.Generator) -> None:
    first, embed, *recurrent, hidden, last, labeller = network.layers
    for layer, scale in ((first, 1.0), (hidden, 1.0), (last, 0.3)):
        randomise_dense(layer, rng, scale)
    for layer in recurrent:
        lstm.initialise(layer, rng)
    embed.set_param("E", np.zeros((1, _EMBEDDING), np.float32))
    embed.set_param("W", _normal(rng, (_EMBEDDING, first.get_dim("nO")), _EMBEDDING**-0.5))
    labeller.set_param("D", np.zeros((BUCKETS, _ROLE), np.float32))
    labeller.set_param("W", _normal(rng, (labels, _ROLE), _ROLE**-0.5))
    labeller.set_param("b", np.zeros(labels, np.float32))


def widen(network: Model, embeddings: int, biases: np.ndarray) -> None:
    """Make room for a user's words and affixes, and for further labels with these `biases`."""
    embed, labeller = network.layers[1], network.get_ref("labeller")
    embed.set_param("E", np.zeros((max(embeddings, 1), _EMBEDDING), np.float32))
    labeller.set_param("W", np.pad(labeller.get_param("W"), ((0, len(biases)), (0, 0))))
    labeller.set_param("b", np.append(labeller.get_param("b"), biases).astype(np.float32))


def weights_of(network: Model) -> dict[str, np.ndarray]:
    return {
        f"{number}.{name}": layer.get_param(name)
        for number, layer in enumerate(network.layers)
        for name in layer.param_names
    }


def network_of(weights: dict[str, np.ndarray]) -> Model:
    """The shapes of the weights say how large it is."""
    depth = sum(name.endswith(".U") for name in weights)
    network = universal_network(len(weights["0.b"]), depth, len(weights[f"{depth + 2}.b"]))
    for key, values in weights.items():
        number, name = key.split(".")
        network.layers[int(number)].set_param(name, values.astype(np.float32))
    return network


def _normal(rng: np.random.Generator, shape: tuple[int, ...], deviation: float) -> np.ndarray:
    return rng.normal(0, deviation, shape).astype(np.float32)


def _encode(network: Model, inputs: Inputs, is_train: bool) -> tuple[np.ndarray, Backprop]:
    first, embed, *recurrent, hidden, last, _ = network.layers
    steps, masks = lstm.Steps.of(inputs.starts), list[Any]()

    def dropped(values: np.ndarray) -> np.ndarray:
        if inputs.rng is None:
            masks.append(np.float32(1))
            return values
        is_kept = inputs.rng.integers(0, 256, values.shape, np.uint8) >= 256 * inputs.dropout
        masks.append(is_kept * np.float32(1 / (1 - inputs.dropout)))
        return values * masks[-1]

    values, back_first = first(inputs.features, is_train)
    lexical, back_embed = embed(inputs.lexical, is_train)
    values += lexical
    is_active = values > 0
    values *= is_active
    backs = []
    for layer in recurrent:
        outputs, back = layer((dropped(values), steps), is_train)
        values = values + outputs
        backs.append(back)
    inner, back_hidden = hidden(dropped(values), is_train)
    vectors, back_last = last(np.maximum(inner, 0, out=inner), is_train)

    def backprop(gradient: np.ndarray) -> None:
        gradient = back_hidden(back_last(gradient) * (inner > 0)) * masks.pop()
        for back in reversed(backs):
            gradient += back(gradient) * masks.pop()
        gradient *= is_active
        back_first(gradient)
        back_embed(gradient)

    return vectors, backprop


def _embed(model: Model, rows: np.ndarray, is_train: bool) -> tuple[np.ndarray | float, Backprop]:
    if not rows.size:
        return 0.0, lambda gradient: None
    table, weights = model.get_param("E"), model.get_param("W")
    sums = np.einsum("tfe,tf->te", table[rows], (rows >= 0).astype(np.float32))

    def backprop(gradient: np.ndarray) -> None:
        total, inner = np.zeros_like(table), gradient @ weights.T
        for column in rows.T:
            _add_rows(total, column.astype(np.int64), inner)
        model.inc_grad("E", total)
        model.inc_grad("W", sums.T @ gradient)

    return sums @ weights, backprop


def _label(
    model: Model, inputs: tuple[np.ndarray, np.ndarray], is_train: bool
) -> tuple[np.ndarray, Backprop]:
    """From the tokens' vectors and their heads to float32[tokens, labels]."""
    vectors, heads = inputs
    reach, weights = buckets(heads), model.get_param("W")
    inner = vectors[:, AS_DEPENDENT] + vectors[heads, AS_HEAD] + model.get_param("D")[reach]
    np.maximum(inner, 0, out=inner)

    def backprop(errors: np.ndarray) -> np.ndarray:
        d_inner = (errors @ weights) * (inner > 0)
        d_reach, d_heads = np.zeros_like(model.get_param("D")), np.zeros_like(inner)
        _add_rows(d_reach, reach, d_inner)
        _add_rows(d_heads, heads, d_inner)
        model.inc_grad("D", d_reach)
        model.inc_grad("W", errors.T @ inner)
        model.inc_grad("b", errors.sum(axis=0))
        gradient = np.zeros_like(vectors)
        gradient[:, AS_DEPENDENT], gradient[:, AS_HEAD] = d_inner, d_heads
        return gradient

    return inner @ weights.T + model.get_param("b"), backprop


@inlined
def _add_rows(total: np.ndarray, rows: np.ndarray, values: np.ndarray) -> None:
    """Add each of `values` to its row of `total`, unless that is negative."""
    for i in range(len(rows)):
        if rows[i] >= 0:
            target = total[rows[i]]
            for k in range(len(target)):
                target[k] += values[i, k]
