"""Checking corpora against project.yml, since `spacy project assets` succeeds on a mismatch."""

import hashlib
from pathlib import Path

import srsly

from spacy_weakccg.errors import InputError

from .tasks import source_paths

PROJECT_FILE = Path(__file__).parent.parent / "project.yml"


def checksums(folder: Path) -> dict[Path, str]:
    """The MD5 sum of each file of a corpus, by its path within the data folder."""
    listed = {
        Path(asset["dest"]).relative_to("assets"): asset["checksum"]
        for asset in srsly.read_yaml(PROJECT_FILE)["assets"]
    }
    return {path: checksum for path, checksum in listed.items() if path.is_relative_to(folder)}


def verify(task: str, data: Path) -> None:
    for path in source_paths(task):
        verify_folder(path, data)


def verify_folder(folder: Path, data: Path) -> None:
    advice = "run `python -m spacy project assets`, or name a folder that has the published files"
    for name, checksum in checksums(folder).items():
        path = data / name
        if not path.is_file():
            raise InputError(path, None, f"the file is missing; {advice}")
        if hashlib.md5(path.read_bytes(), usedforsecurity=False).hexdigest() != checksum:
            raise InputError(path, None, f"its checksum is not that in project.yml; {advice}")
