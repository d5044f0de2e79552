"""Who runs a kernel: our subclass of numba's dispatcher, numba's own, or Python."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any

import numba
import numpy as np

from .kernel_cache import keep_on_disk

# Reordering sums lets loops vectorise. Infinities and NaN keep their meaning.
_OPTIONS: dict[str, Any] = {
    "nopython": True,
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
    # A called kernel otherwise has a copy in each caller's file, and the copies round differently.
    # Which one runs would depend on the order of loading, and so on whether the cache was cold.
    "forceinline": True,
}
#: The last release of numba that `numba_internals` is known to fit.
_LAST_TESTED = (0, 68)


def compiled(function: Callable[..., Any], counts_references: bool) -> Any:
    if numba.config.DISABLE_JIT:
        return _interpreted(function)
    dispatcher = _dispatcher(function, counts_references)
    keep_on_disk(dispatcher)
    return dispatcher


def _dispatcher(function: Callable[..., Any], counts_references: bool) -> Any:
    """A later numba gets its own, which is slower to compile but needs nothing private."""
    if numba.version_info.short <= _LAST_TESTED:
        with suppress(ImportError):
            from .numba_internals import Kernel

            private = {"no_cfunc_wrapper": True, "_nrt": counts_references}
            return Kernel(function, _OPTIONS | private)
    return numba.jit(**_OPTIONS)(function)


def _interpreted(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compiled code lets integers wrap and takes the logarithm of 0 without a warning."""

    @wraps(function)
    def quiet(*args: Any, **kwargs: Any) -> Any:
        with np.errstate(all="ignore"):
            return function(*args, **kwargs)

    return quiet
