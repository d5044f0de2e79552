"""numba's cache on disk: stamped by all of our source, and quick to open."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys


class KernelCache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        """A kernel's code holds the kernels and constants that it uses, from any file.

        numba checks only the time of the kernel's own file, and an upgrade leaves the cache behind.
        """
        super().__init__(function)
        # An index's version is compared before the rest is unpickled, which may name a lost module.
        self._cache_file._version = f"{self._cache_file._version} {source_stamp()}"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """numba would first load its compiler, and scipy with it. Cached code needs neither."""
        try:
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except (AttributeError, OSError):  # another numba's internals; a file that is in use
            return super().load_overload(sig, target_context)


@cache
def source_stamp() -> str:
    """A digest of every module of the package."""
    package, digest = Path(__file__).parent.parent, hashlib.sha256()
    for path in sorted(package.rglob("*.py")):
        digest.update(f"{path.relative_to(package).as_posix()}\0".encode() + path.read_bytes())
    return digest.hexdigest()
