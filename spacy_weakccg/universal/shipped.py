"""The weights that come with the package. `weights/CARD.md` has their sources and licence."""

from pathlib import Path

import numpy as np
from thinc.api import Model

from ..errors import FilePath, InputError
from .network import network_of, weights_of

WEIGHTS = Path(__file__).parents[1] / "weights" / "parser.npz"


def load_network(path: FilePath | None = None) -> Model:
    try:
        with np.load(path or WEIGHTS) as weights:
            return network_of(dict(weights))
    except Exception as error:  # zipfile, zlib and numpy each have errors of their own
        cause = "cannot read these weights; name a file that `spacy project run universal` wrote"
        raise InputError(path or WEIGHTS, None, cause) from error


def save_network(network: Model, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    halves = {name: values.astype(np.float16) for name, values in weights_of(network).items()}
    np.savez_compressed(path, **halves)  # type: ignore[arg-type]
