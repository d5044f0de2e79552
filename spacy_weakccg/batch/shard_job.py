"""What a worker is sent, and how it makes a shard."""

import hashlib
import os
from dataclasses import asdict, dataclass
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path
from threading import Lock
from typing import Any, Self

import spacy
from spacy.language import Language

from ..errors import FilePath, InputError, WeakCCGError
from ..pipeline.loading import load_pipeline
from .export import Written
from .shards import Shard
from .stream import Options, input_docs, parse_file

#: How a shard turned out: how much was written, or else what went wrong.
Outcome = Written | str

# A worker's threads share one pipeline, and spaCy does not promise that they can.
_ONE_AT_A_TIME = Lock()


@dataclass(frozen=True)
class Job:
    """It names the model rather than holding it, so that it is cheap to send with each file."""

    model: str
    digest: str
    options: Options

    @classmethod
    def checked(cls, model: FilePath, options: Options) -> Self:
        """Refuse once what would fail for every file, before it costs any earlier shards."""
        name = os.path.abspath(model) if os.path.exists(model) else os.fspath(model)
        job = cls(name, _digest(name), options)
        nlp = _pipeline(job.model, job.digest)
        try:
            list(input_docs(nlp, os.devnull, options))
        except InputError as error:
            raise WeakCCGError(error.cause) from None
        return job

    @property
    def settings(self) -> dict[str, Any]:
        options = asdict(self.options) | {"tiers": list(self.options.tiers)}  # as JSON has them
        return {"model": self.digest, "version": version("spacy-weakccg"), **options}

    def run(self, shard: Shard) -> Outcome:
        try:
            with _ONE_AT_A_TIME:
                nlp = _pipeline(self.model, self.digest)
                written = parse_file(nlp, shard.source, shard.path, self.options, shard.prefix)
            shard.write_receipt()
        except Exception as error:  # whatever one file does, the others are to finish
            return describe_failure(shard, error)
        return written


def describe_failure(shard: Shard, error: BaseException) -> str:
    """A message that starts with the input's path."""
    if isinstance(error, InputError) and error.path == shard.source:
        return str(error)
    return f"{shard.source}: {error if isinstance(error, WeakCCGError) else repr(error)}"


@lru_cache(maxsize=1)
def _pipeline(model: str, digest: str) -> Language:
    """Loaded once in each process. A cluster outlives a model, so the digest is in the key."""
    nlp = load_pipeline(model)
    if _digest(model) != digest:
        raise InputError(model, None, "the pipeline is not as it was when the run began; run again")
    return nlp


def _digest(model: str) -> str:
    """Of the content, so that a copy of a model is the same model and a retrained one is not."""
    is_package = model.isidentifier() and spacy.util.is_package(model)
    folder = spacy.util.get_package_path(model) if is_package else Path(model)
    digest = hashlib.sha256()
    # A folder that is no pipeline may be huge, and loading it is about to fail.
    if is_package or (folder / "config.cfg").is_file():
        for path in sorted(folder.rglob("*")):
            if path.is_file() and path.suffix != ".pyc":
                with path.open("rb") as file:
                    digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()
