"""The hidden folder that a save works in, and clearing up those of saves that were killed."""

import re
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..core.progress import logger
from ..pipeline.edits import unused_name

#: All that the folder holds: the pipeline being written, the one that it replaces, and a file
#: that is locked for as long as the process lives.
NEW, OLD, _LOCK = "new", "old", "lock"
#: A folder whose lock says nothing counts as abandoned after so many seconds.
_STALE = 24 * 60 * 60


@contextmanager
def scratch_folder(target: Path) -> Iterator[Path]:
    """Beside the target, since only a move within one file system is a single step."""
    folder = Path(tempfile.mkdtemp(prefix=f".{target.name}-", dir=target.parent))
    try:
        with (folder / _LOCK).open("wb") as file:
            if not _lock(file):  # this file system has no locks, so only age can tell
                file.close()
                (folder / _LOCK).unlink()
            yield folder
    finally:
        if not _holds_only_copy(folder):
            shutil.rmtree(folder, ignore_errors=True)


def clear_abandoned(target: Path) -> None:
    """The target must be a whole pipeline, as a killed save may have written the only other."""
    name = re.compile(rf"\.{re.escape(target.name)}-\w{{8}}")
    # Whatever cannot be read or removed is another user's, and no reason to fail a save.
    with suppress(OSError):
        for folder in [path for path in target.parent.iterdir() if name.fullmatch(path.name)]:
            with suppress(OSError):
                if _is_abandoned(folder):
                    _clear(folder, target)


def _clear(folder: Path, target: Path) -> None:
    if _holds_only_copy(folder):
        kept = (folder / OLD).rename(unused_name(target, "previous"))
        logger.warning(f"An interrupted save had moved {target.name} aside. That is now {kept}")
    shutil.rmtree(folder)


def _holds_only_copy(folder: Path) -> bool:
    """The old pipeline has been moved in, with the user's files, and the new one not yet out."""
    return (folder / OLD).exists() and (folder / NEW).exists()


def _is_abandoned(folder: Path) -> bool:
    names = {path.name for path in folder.iterdir()}
    if folder.is_symlink() or not names <= {NEW, OLD, _LOCK}:
        return False
    # A save takes its lock before it writes anything else.
    if _LOCK in names and len(names) > 1:
        with (folder / _LOCK).open("r+b") as file:
            return _lock(file)
    return time.time() - folder.stat().st_mtime > _STALE


def _lock(file: BinaryIO) -> bool:
    """Whether the lock could be had. It ends when the file is closed, or the process dies."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True
