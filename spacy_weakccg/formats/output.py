"""Files that are written whole or not at all."""

import errno
import gzip
import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO, cast

from ..errors import FilePath, InputError
from .scratch import NEW, abandoned, remove, scratch_folder, scratch_folders

# A process may write many thousands of files in one folder, so it looks through that only once.
_earlier_scratch = lru_cache(scratch_folders)


@contextmanager
def open_output(path: FilePath) -> Iterator[BinaryIO]:
    """A file that replaces `path` once it is complete, gzipped if the name ends in `.gz`."""
    try:
        with ExitStack() as stack:
            file = stack.enter_context(_replacing(Path(path)))
            if os.fspath(path).lower().endswith(".gz"):
                # Without a name or a time in the header, the same text gives the same bytes.
                packed = gzip.GzipFile("", "wb", fileobj=file, mtime=0)
                file = cast(BinaryIO, stack.enter_context(packed))
            yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise write_error(path, "file", error) from error


def write_error(path: FilePath, what: str, error: OSError) -> InputError:
    """The system's error names a hidden file of ours or, for a full disk, none at all."""
    is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    advice = "make room, or name another place" if is_full else "check its folder and permissions"
    return InputError(path, None, f"cannot write the {what} ({error.strerror or error}); {advice}")


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
        with path.open("wb") as file:
            yield file
        return
    target = path.resolve()
    for folder in abandoned(_earlier_scratch(target.parent), target):
        remove(folder)
    with scratch_folder(target) as folder:
        partial = folder / NEW
        with partial.open("xb") as file:
            if target.exists():
                shutil.copymode(target, partial)
            yield file
            # If the machine goes down, the name must not have reached the disk before the content.
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
