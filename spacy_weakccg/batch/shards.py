"""A folder with a shard for each input, and the receipts that tell which are up to date."""

import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import FilePath, InputError
from ..formats.corpora.comments import comment_name
from ..formats.corpora.conllu import without_spaces
from ..formats.output import open_output
from ..formats.scratch import abandoned, remove, scratch_folders
from ..formats.text import STDIN

RECEIPTS = ".receipts"
#: How much of an input's name its shard keeps: at four bytes each, these fit any file system.
_NAME_CHARACTERS = 50
_KEYED = re.compile(r"-[0-9a-f]{16}$")


@dataclass(frozen=True)
class Shard:
    source: Path
    path: Path
    #: All that the content depends on: the state of the source, the model and the options.
    origin: dict[str, Any]

    @property
    def receipt(self) -> Path:
        """Named without the format's suffix, so that a shard in another format is noticed."""
        return self.path.parent / RECEIPTS / f"{self.path.stem}.json"

    @property
    def prefix(self) -> str:
        """Goes before the number of a sentence that has no reference."""
        return f"{without_spaces(self.path.stem)}-"

    def references(self) -> Iterator[str]:
        """The IDs in the shard that are its source's own, in the formats that hold any."""
        if self.path.suffix not in (".conllu", ".jsonl") or not self.path.is_file():
            return
        prefix = self.prefix
        with self.path.open(encoding="utf-8", errors="replace") as lines:
            if self.path.suffix == ".jsonl":
                ids = (json.loads(line)["id"] for line in lines if '"id": ' in line)
            else:
                comments = (line for line in lines if line[0] == "#")
                ids = (
                    c.partition("=")[2].strip() for c in comments if comment_name(c) == "sent_id"
                )
            yield from (name for name in ids if not name.startswith(prefix))

    def is_current(self) -> bool:
        try:
            return json.loads(self.receipt.read_bytes()) == self._record()
        except (OSError, ValueError):
            return False

    def write_receipt(self) -> None:
        """Called last, so that a run which dies at any moment leaves the shard to be redone."""
        with open_output(self.receipt) as file:
            file.write(json.dumps(self._record(), indent=2).encode())

    def discard(self, suffixes: Iterable[str]) -> bool:
        """Remove what an earlier run made of the source, and say whether there was anything."""
        self.receipt.unlink(missing_ok=True)
        old = [path for path in map(self.path.with_suffix, suffixes) if path.is_file()]
        for path in old:
            path.unlink()
        return bool(old)

    def _record(self) -> dict[str, Any]:
        return {"source": str(self.source), **self.origin, "shard_size": self.path.stat().st_size}


class ShardFolder:
    def __init__(self, path: FilePath) -> None:
        if os.path.exists(path) and not os.path.isdir(path):
            raise InputError(path, None, "this is a file; name a folder for the shards")
        # Absolute, as a worker has a working directory of its own.
        self.path = Path(path).resolve()

    def sources(self, inputs: Iterable[FilePath]) -> list[Path]:
        """The files that are named, and those in the folders that are, each once."""
        return list(dict.fromkeys(file.resolve() for path in inputs for file in self._files(path)))

    def shard(self, source: Path, suffix: str, settings: dict[str, Any]) -> Shard:
        """Its name depends on the source's path alone, whatever else is parsed with it."""
        stem = Path(source.name.removesuffix(".gz")).stem.lstrip(".")[:_NAME_CHARACTERS]
        key = hashlib.sha256(os.fsencode(source)).hexdigest()[:16]
        status = source.stat()
        origin = {"source_size": status.st_size, "source_time": status.st_mtime_ns, **settings}
        return Shard(source, self.path / f"{stem}-{key}{suffix}", origin)

    def others(self, shards: Iterable[Shard]) -> list[Path]:
        """The shards in the folder that are none of these."""
        known = {shard.path for shard in shards}
        found = (path for path in self.path.glob("[!.]*") if _KEYED.search(path.stem))
        return sorted(set(found) - known)

    def create(self) -> None:
        try:
            (self.path / RECEIPTS).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = f"cannot make the folder ({error.strerror}); check the path and its permissions"
            raise InputError(self.path, None, cause) from error

    def tidy(self) -> None:
        """Remove what killed processes were writing."""
        folders = [*scratch_folders(self.path), *scratch_folders(self.path / RECEIPTS)]
        for folder in abandoned(path for path in folders if _KEYED.search(path.stem)):
            remove(folder)

    def _files(self, name: FilePath) -> list[Path]:
        path = Path(name)
        if name != STDIN and not path.exists():
            raise InputError(path, None, "there is no such file or folder; check the path")
        if path.resolve().is_relative_to(self.path):
            raise InputError(path, None, "this input is in the output folder; name another folder")
        if path.is_file():
            return [path]
        if not path.is_dir():
            raise InputError(name, None, "a stream cannot be read again; name files or folders")
        if not (files := list(self._walk(path))):
            raise InputError(path, None, "there are no files in this folder; check the path")
        return files

    def _walk(self, folder: Path) -> Iterator[Path]:
        for path in sorted(folder.iterdir()):
            if path.name.startswith(".") or path.resolve().is_relative_to(self.path):
                continue
            if path.is_file():
                yield path
            elif path.is_dir() and not path.is_symlink():  # a link may lead in a circle
                yield from self._walk(path)
