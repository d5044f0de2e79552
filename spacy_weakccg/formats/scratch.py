"""The hidden folder that a save works in, and finding those of saves that were killed."""

import hashlib
import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

#: All that the folder holds: the file or pipeline being written, a pipeline that it replaces, and
#: a file that is locked for as long as the process lives.
NEW, OLD, _LOCK = "new", "old", "lock"
_NAME = re.compile(r"\..+-\w{8}", re.DOTALL)
#: A target's name of more bytes leaves no room for the rest of the folder's.
_LONGEST_NAME = 240
#: A folder whose lock says nothing counts as abandoned after so many seconds.
_STALE = 24 * 60 * 60


@contextmanager
def scratch_folder(target: Path) -> Iterator[Path]:
    """Beside the target, since only a move within one file system is a single step."""
    # Not `mkdtemp`. On Windows it retries without end where it cannot write (cpython#66305), and
    # what is moved out of a folder of mode 700 stays private to its owner (cpython#134587).
    folder = target.with_name(_prefix(target) + secrets.token_hex(4))
    folder.mkdir(0o777 if sys.platform == "win32" else 0o700)
    try:
        with _locked(folder) as is_locked:
            if not is_locked:  # this file system has no locks, so only age can tell
                (folder / _LOCK).unlink(missing_ok=True)
            yield folder
    finally:
        remove(folder)


def scratch_folders(parent: Path) -> list[Path]:
    """All that are named like one, whether in use or not."""
    with suppress(OSError):
        return [parent / name for name in os.listdir(parent) if _NAME.fullmatch(name)]
    return []


def abandoned(folders: Iterable[Path], target: Path | None = None) -> list[Path]:
    """Those whose process has died; with a `target`, of the saves to that alone."""
    found = []
    for folder in folders:
        # Whatever cannot be read is another user's, and no reason to fail a save.
        with suppress(OSError):
            if (not target or folder.name[:-8] == _prefix(target)) and _is_abandoned(folder):
                found.append(folder)
    return found


def remove(folder: Path) -> None:
    """Unless that would lose something."""
    if not holds_only_copy(folder):
        shutil.rmtree(folder, ignore_errors=True)


def holds_only_copy(folder: Path) -> bool:
    """The old pipeline has been moved in, with the user's files, and the new one not yet out."""
    return (folder / OLD).exists() and (folder / NEW).exists()


def _prefix(target: Path) -> str:
    name = os.fsencode(target.name)
    return f".{target.name if len(name) <= _LONGEST_NAME else hashlib.sha256(name).hexdigest()}-"


def _is_abandoned(folder: Path) -> bool:
    names = {path.name for path in folder.iterdir()}
    if folder.is_symlink() or not names <= {NEW, OLD, _LOCK}:
        return False
    # A save takes its lock before it writes anything else.
    if _LOCK in names and len(names) > 1:
        with _locked(folder) as is_locked:
            return is_locked
    return time.time() - folder.stat().st_mtime > _STALE


@contextmanager
def _locked(folder: Path) -> Iterator[bool]:
    """Whether the folder's lock could be had. It ends with the block, or when the process dies."""
    from filelock import FileLock  # it loads asyncio, which a command that only reads is spared

    lock = FileLock(folder / _LOCK, timeout=0)
    with suppress(OSError, NotImplementedError):
        lock.acquire()
    try:
        yield lock.is_locked
    finally:
        if lock.is_locked:
            lock.release()
            with suppress(OSError):  # a release may delete the file, which tells of a dead save
                (folder / _LOCK).touch()
