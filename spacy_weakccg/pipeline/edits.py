"""A saved parser's `dictionary.tsv`, which its user may have edited in place."""

import os
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from ..formats.dictionary import write_dictionary

DICTIONARY = "dictionary.tsv"


def is_as_written(file: Path, entries: Mapping[str, Mapping[str, float]]) -> bool:
    """Whether the file is, to the byte, what saving these entries gives."""
    with TemporaryDirectory() as folder:
        write_dictionary(original := Path(folder, DICTIONARY), entries)
        return original.read_bytes() == file.read_bytes()


def unused_name(path: Path, mark: str) -> Path:
    """`dictionary.edited.tsv`, or else `dictionary.edited-2.tsv`, and so on."""
    marks = (mark if number == 1 else f"{mark}-{number}" for number in count(1))
    names = (path.with_name(f"{path.stem}.{each}{path.suffix}") for each in marks)
    return next(name for name in names if not os.path.lexists(name))
