"""A network's saved form: its layout, and its weights by name in half precision."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from thinc.api import Model

from ..errors import WeakCCGError
from .encoder import ENCODER, INPUTS
from .heads import ARCS, LABELS
from .layers import CHAIN, DENSE, EMBED, GROUP, RELU
from .lstm import BILSTM
from .network import weights_of

_KINDS = {
    kind.name: kind
    for kind in (ARCS, BILSTM, CHAIN, DENSE, EMBED, ENCODER, GROUP, INPUTS, LABELS, RELU)
}


def layout_of(layer: Model) -> list[Any]:
    """[its name, its kind, the layouts of its layers...]"""
    if (kind := layer.attrs.get("kind")) not in _KINDS.values():
        raise WeakCCGError(
            f"The network's layer {layer.name!r} could not be saved. "
            f"Build it of the kinds in spacy_weakccg.neural: {', '.join(_KINDS)}."
        )
    return [layer.name, kind.name, *map(layout_of, layer.layers)]


def to_state(network: Model) -> dict[str, Any]:
    halves = {name: values.astype(np.float16) for name, values in weights_of(network).items()}
    return {"layout": json.dumps(layout_of(network)), **halves}


def from_state(state: Mapping[str, Any]) -> Model:
    def build(prefix: str, name: str, kind: str, *layouts: list[Any]) -> Model:
        keys = (key.removeprefix(prefix) for key in state if prefix and key.startswith(prefix))
        weights = {key: state[prefix + key] for key in keys if "." not in key}
        layers = (build(f"{prefix}{layout[0]}.", *layout) for layout in layouts)
        return _KINDS[kind](name, *layers, **weights)

    return build("", *json.loads(str(state["layout"])))


def save_network(network: Model, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savez_compressed(path, **to_state(network))
