"""numba's cache on disk: stamped by the source that a kernel can use, and quick to open."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

_IMPORT = re.compile(r"(?m)^from (\.+)([\w.]*) import (\([^)]*|.*)")


class KernelCache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        """A kernel's code holds the kernels and constants that it uses, from any file.

        numba checks only the time of the kernel's own file, and an upgrade leaves the cache behind.
        """
        super().__init__(function)
        # An index's version is compared before the rest is unpickled, which may name a lost module.
        self._cache_file._version = f"{self._cache_file._version} {source_stamp(function)}"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """numba would first load its compiler, and scipy with it. Cached code needs neither."""
        try:
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except (AttributeError, OSError):  # another numba's internals; a file that is in use
            return super().load_overload(sig, target_context)
        except ImportError:  # the index names an argument's class, whose module has moved
            self.flush()
            return None


def source_stamp(function: Callable[..., Any]) -> str:
    """A digest of the function's module, and of all of ours that it imports, however far."""
    waiting, digests = [Path(function.__code__.co_filename)], dict[Path, bytes]()
    while waiting:
        if (path := waiting.pop()) not in digests:
            digests[path], imported = _module(path)
            waiting += imported
    return hashlib.sha256(b"".join(sorted(digests.values()))).hexdigest()


@cache
def _module(path: Path) -> tuple[bytes, list[Path]]:
    """Its digest, and the files that its relative imports name."""
    source, files = path.read_bytes(), []
    for dots, module, names in _IMPORT.findall(source.decode()):
        base = path.parents[len(dots) - 1].joinpath(*module.split("."))
        files += [base.with_suffix(".py"), base / "__init__.py"]
        if base.is_dir():
            files += [base / f"{name}.py" for name in re.findall(r"\w+", names)]
    return hashlib.sha256(path.name.encode() + source).digest(), list(filter(Path.is_file, files))
