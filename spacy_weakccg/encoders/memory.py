"""Whether an encoder fits. A process that takes too much is killed without a message."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

#: PyTorch, transformers, and the states of a batch.
_RUNTIME_BYTES = 500_000_000
#: Where a Linux container finds its own limit.
_CGROUP = Path("/sys/fs/cgroup")


def needed_bytes(config: Mapping[str, Any], layers: int, width: int) -> int:
    """Embeddings in float32 stay in their file, and only the rows that are used are read."""
    is_mapped = (config.get("dtype") or config.get("torch_dtype") or "float32") == "float32"
    embeddings = 0 if is_mapped else config.get("vocab_size", 0) * width
    return _RUNTIME_BYTES + 4 * (12 * width**2 * layers + embeddings)


def free_bytes() -> int:
    import psutil

    free = psutil.virtual_memory().available + psutil.swap_memory().free
    with suppress(OSError, ValueError, KeyError):  # no container, or its limit is "max"
        used = dict(map(str.split, (_CGROUP / "memory.stat").read_text().splitlines()))
        free = min(free, int((_CGROUP / "memory.max").read_text()) - int(used["anon"]))
    return free
