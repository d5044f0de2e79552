"""numba's cache on disk: stamped by the source that a kernel can use, and never fatal."""

import hashlib
import os
import re
import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba

from .progress import logger

_IMPORT = re.compile(r"(?m)^from (\.+)([\w.]*) import (\([^)]*|.*)")
_STAMP_LENGTH = 12


def keep_on_disk(dispatcher: Any) -> None:
    """Cache a kernel, if there is a folder to write in.

    Its code holds the kernels and constants that it uses, from any file, but numba checks only its
    own file. So the files are named by a stamp of them all, which numba takes for part of its name.
    """
    function, setting = dispatcher.py_func, numba.config.CACHE_DIR
    source, name = Path(function.__code__.co_filename), function.__qualname__
    if not source.is_file() or (folder := _cache_setting(source.parent, setting)) is None:
        return
    stamp = source_stamp(function)[:_STAMP_LENGTH]
    numba.config.CACHE_DIR, function.__qualname__ = folder, f"{name}@{stamp}"
    try:
        dispatcher.enable_caching()
    except RuntimeError:  # numba could not write there after all
        return
    finally:
        numba.config.CACHE_DIR, function.__qualname__ = setting, name
    dispatcher.compile = _forgiving(dispatcher, f"{source.stem}.{name}@", stamp)


def _forgiving(dispatcher: Any, prefix: str, stamp: str) -> Callable[[Any], Any]:
    """Its `compile`, which outlives a file that cannot be read and one that cannot be written."""
    load_or_compile, folder = dispatcher.compile, Path(dispatcher.stats.cache_path)

    def discard(are_current: bool) -> None:
        with suppress(OSError):
            for name in os.listdir(folder):
                if name.startswith(prefix) and name.startswith(prefix + stamp) == are_current:
                    (folder / name).unlink(missing_ok=True)

    def compile(signature: Any) -> Any:
        # Reading may fail, and then writing. By then numba holds the code, and does neither again.
        for _ in range(2):
            try:
                code = load_or_compile(signature)
            except numba.NumbaError:
                raise
            except Exception as error:  # unpickling a damaged file can raise anything
                logger.debug(f"Discarding {folder / prefix}{stamp}*: {error!r}")
                discard(are_current=True)
            else:
                if dispatcher.stats.cache_misses:
                    discard(are_current=False)
                return code
        return load_or_compile(signature)

    return compile


@cache
def _cache_setting(package: Path, setting: str) -> str | None:
    """NUMBA_CACHE_DIR for the first place that can be written in. Empty is beside the source.

    numba would try each with `tempfile`, which on Windows retries without end (cpython#66305).
    """
    if setting and _is_writable(Path(setting)):
        return setting
    if _is_writable(package / "__pycache__"):
        return ""
    caches = os.getenv("LOCALAPPDATA") or os.getenv("XDG_CACHE_HOME") or "~/.cache"
    own = Path(os.path.expanduser(caches), "numba")
    return str(own) if own.is_absolute() and _is_writable(own) else None


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (probe := folder / secrets.token_hex(8)).touch(exist_ok=False)
        probe.unlink()
    except OSError:
        return False
    return True


def source_stamp(function: Callable[..., Any]) -> str:
    """A digest of the function's module, and of all of ours that it imports, however far."""
    waiting = [Path(function.__code__.co_filename), Path(__file__).with_name("numba_internals.py")]
    digests: dict[Path, bytes] = {}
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
