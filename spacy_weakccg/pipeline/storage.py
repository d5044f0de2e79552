"""The saved form of a component: MessagePack, with a format version and a checksum."""

import zlib
from typing import Any

import numpy as np
import srsly

from ..errors import WeakCCGError

FORMAT = 4


def pack(kind: str, state: dict[str, Any] | None) -> bytes:
    """`state` is None for a component that is not trained."""
    body = srsly.msgpack_dumps(state)
    return srsly.msgpack_dumps(
        {"format": FORMAT, "kind": kind, "crc": zlib.crc32(body), "body": body}
    )


def unpack(kind: str, data: bytes, source: str) -> dict[str, Any] | None:
    damaged = WeakCCGError(f"{source} is damaged. Copy the pipeline again, or retrain it.")
    try:
        envelope = srsly.msgpack_loads(data)
        if envelope["format"] > FORMAT:
            raise WeakCCGError(
                f"{source} has format {envelope['format']}, and this release reads up to {FORMAT}. "
                "Upgrade spacy-weakccg."
            )
        # Kernels trust their indices, so they must never see a changed byte.
        if zlib.crc32(envelope["body"]) != envelope["crc"]:
            raise damaged
        if envelope["kind"] != kind:
            raise WeakCCGError(f"{source} holds a {envelope['kind']}, not a {kind}.")
        return _writable(srsly.msgpack_loads(envelope["body"]))
    except WeakCCGError:
        raise
    except (ValueError, TypeError, KeyError) as error:
        raise damaged from error


def _writable(value: Any) -> Any:
    """numba would compile every kernel a second time for read-only arrays."""
    if isinstance(value, np.ndarray):
        return value.copy()
    if isinstance(value, dict):
        return {key: _writable(item) for key, item in value.items()}
    if isinstance(value, list) and value and not isinstance(value[0], str):
        return [_writable(item) for item in value]
    return value
