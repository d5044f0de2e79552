"""A head: the universal network with one more block of input, a pretrained encoder's vectors.

It can do without that block, and also without the tagger's two, `profile` and `entry`.
`weights/CARD.md` has the shipped head's sources and licence.
"""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from thinc.api import Model

from ..encoders import Encoder
from ..errors import FilePath, InputError, WeakCCGError
from ..neural import saving
from ..neural.layers import DENSE
from ..neural.network import part
from .network import WEIGHTS, network_of

#: The name of the block, and of the layer that reads it.
BLOCK = "encoder"
#: The shipped head, which is for FacebookAI/xlm-roberta-base.
HEAD = WEIGHTS.with_name("head.npz")
#: How many tokens it takes for a dimension's own variance to outweigh the typical one.
_VARIANCE_PRIOR = 20


class Scaling(NamedTuple):
    """Takes a language's own mean and spread out of its vectors, as they give the language away."""

    #: float32[width], both.
    mean: np.ndarray
    deviation: np.ndarray

    @classmethod
    def of(cls, vectors: np.ndarray) -> "Scaling":
        """From the vectors of the text that is learned from. Keep it for any text after that."""
        count, mean = len(vectors), vectors.mean(axis=0, dtype=np.float32)
        own = np.square(vectors - mean).mean(axis=0)
        variance = (count * own + _VARIANCE_PRIOR * np.median(own)) / (count + _VARIANCE_PRIOR)
        return cls(mean, np.sqrt(variance + 1e-6, dtype=np.float32))

    def block(self, vectors: np.ndarray) -> np.ndarray:
        """float32[tokens, width]. A row of zeros is the same as no block."""
        return (vectors - self.mean) / self.deviation


def add_block(network: Model, width: int) -> None:
    """Make a universal network a head, which at first predicts just as it did."""
    inputs = part(network, "encoder.inputs")
    size = len(part(inputs, "profile").get_param("b"))
    inputs.layers.append(DENSE(BLOCK, W=np.zeros((size, width)), b=np.zeros(size)))


def save_head(network: Model, encoder: Encoder, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    # A head is shared, and the path of its maker's folder means nothing to others.
    name = Path(encoder.name).name if Path(encoder.name).is_absolute() else encoder.name
    state: dict[str, Any] = saving.to_state(network) | {
        "name": name,
        "fingerprint": encoder.fingerprint,
    }
    with path.open("wb") as file:  # given a name, numpy would add a suffix to it
        np.savez_compressed(file, **state)


def load_head(encoder: Encoder, path: FilePath | None = None) -> Model:
    """The head in that file, or else the shipped one, provided that it is for this encoder."""
    remedy = f"`python -m project universal FOLDER --encoder {encoder.name}` trains one"
    try:
        with np.load(path or HEAD) as state:
            name, fingerprint = str(state["name"]), str(state["fingerprint"])
            network = network_of(state)
    except Exception as error:  # zipfile, zlib and numpy each have errors of their own
        cause = f"cannot read this as an encoder's head; {remedy}"
        raise InputError(path or HEAD, None, cause) from error
    if fingerprint == encoder.fingerprint:
        return network
    other = "another version of it" if name == encoder.name else encoder.name
    cause = f"head is for {name}, and not for {other}; in the project's source, {remedy}"
    if path:
        raise InputError(path, None, f"this {cause}")
    raise WeakCCGError(f"The shipped {cause}, which you then give as --encoder-head.")
