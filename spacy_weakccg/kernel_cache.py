"""numba's cache on disk, made quick to open, and made to say when it is cold."""

from functools import cache
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from .progress import logger


class KernelCache(FunctionCache):
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """numba would first load its compiler, and scipy with it. Cached code needs neither."""
        try:
            rtsys.initialize(target_context)
            compiled = self._load_overload(sig, target_context)
        except (AttributeError, OSError):  # another numba's internals; a file that is in use
            compiled = super().load_overload(sig, target_context)
        if compiled is None:
            announce_compiling()
        return compiled


@cache
def announce_compiling() -> None:
    logger.warning("Compiling kernels. This takes up to a minute, and later runs skip it.")
