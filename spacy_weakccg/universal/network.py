"""The universal parser's network. `weights/CARD.md` has the shipped one's sources and licence."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from thinc.api import Model

from ..errors import FilePath, InputError
from ..grammar.relations import UPOS
from ..neural import saving
from ..neural.biaffine import BUCKETS, HALF
from ..neural.encoder import ENCODER, INPUTS
from ..neural.heads import ARCS, LABELS
from ..neural.layers import DENSE, EMBED, GROUP, RELU, random_dense
from ..neural.lstm import BILSTM, random_lstm
from ..neural.network import part
from .entries import COLUMNS, MORPHOLOGY
from .labels import RELATIONS
from .profile import FEATURES

WEIGHTS = Path(__file__).parents[1] / "weights" / "parser.npz"
#: The size of a word's vector as a dependent, or as a head, for the labeller.
_ROLE = 64
#: The size of the embedding of a word or an affix.
_EMBEDDING = 32
#: The layers that read the encoder's vectors.
_HEADS = "arcs.ends", "roles", "tags"


def universal_network(
    rng: np.random.Generator, width: int = 128, depth: int = 3, hidden: int = 192
) -> Model:
    """From a `Batch` of `Profile` features, `Lexical` rows and entries to vectors for its heads."""

    def head(name: str, outputs: int) -> Model:
        return DENSE(name, **random_dense(outputs, hidden, rng, 0.3))

    mixing = rng.normal(0, _EMBEDDING**-0.5, (_EMBEDDING, width))
    inputs = INPUTS(
        "inputs",
        DENSE("profile", **random_dense(width, FEATURES, rng)),
        EMBED("lexical", E=np.zeros((1, _EMBEDDING)), W=mixing),
        DENSE("entry", **random_dense(width, COLUMNS, rng, 0.5)),
    )
    context = [BILSTM(f"lstm{i}", **random_lstm(width, rng)) for i in range(depth)]
    relations = DENSE("scores", **random_dense(len(RELATIONS), _ROLE, rng))
    return GROUP(
        "universal_network",
        ENCODER("encoder", inputs, *context, RELU("hidden", **random_dense(hidden, width, rng))),
        head("tags", len(UPOS)),
        head("features", len(MORPHOLOGY)),
        ARCS("arcs", head("ends", 2 * HALF)),
        head("roles", 2 * _ROLE),
        LABELS("labels", relations, D=np.zeros((BUCKETS, _ROLE))),
    )


def widen(network: Model, embeddings: int, biases: np.ndarray) -> None:
    """Make room for a user's words and affixes, and for further labels with these `biases`."""
    embed, scores = part(network, "encoder.inputs.lexical"), part(network, "labels.scores")
    embed.set_param("E", np.zeros((max(embeddings, 1), len(embed.get_param("W"))), np.float32))
    scores.set_param("W", np.pad(scores.get_param("W"), ((0, len(biases)), (0, 0))))
    scores.set_param("b", np.append(scores.get_param("b"), biases).astype(np.float32))


def clip_heads(network: Model) -> None:
    """Limit the heads' gradients to a joint norm of 1. Adam's own limit on each does less well."""
    for name in "Wb":
        gradients = [part(network, path).get_grad(name) for path in _HEADS]
        norm = np.linalg.norm(np.concatenate(gradients))
        for gradient in gradients:
            gradient /= max(norm, 1)


def load_network(path: FilePath | None = None) -> Model:
    try:
        with np.load(path or WEIGHTS) as state:
            return network_of(state)
    except Exception as error:  # zipfile, zlib and numpy each have errors of their own
        cause = "cannot read these weights; name a file that `spacy project run universal` wrote"
        raise InputError(path or WEIGHTS, None, cause) from error


def network_of(state: Mapping[str, Any]) -> Model:
    return saving.from_state(state if "layout" in state else _named(state))


def _named(weights: Mapping[str, np.ndarray]) -> dict[str, Any]:
    """Up to format 3, layers had numbers, and one matrix held all the heads."""
    depth = sum(key.endswith(".U") for key in weights)
    encoder = ["inputs.profile", "inputs.lexical", *(f"lstm{i}" for i in range(depth)), "hidden"]
    paths = [*(f"encoder.{name}" for name in encoder), "heads", "labels.scores"]
    network = universal_network(np.random.default_rng(0), depth=depth)
    network.layers.remove(part(network, "features"))
    part(network, "encoder.inputs").layers.remove(part(network, "encoder.inputs.entry"))
    state = saving.to_state(network)
    state |= {f"{paths[int(key[:-2])]}{key[-2:]}": values for key, values in weights.items()}
    state["labels.D"] = state.pop("labels.scores.D")
    for name in "Wb":
        heads = np.split(state.pop(f"heads.{name}"), [2 * HALF, 2 * HALF + 2 * _ROLE])
        state |= zip((f"{path}.{name}" for path in ("arcs.ends", "roles", "tags")), heads)
    return state
