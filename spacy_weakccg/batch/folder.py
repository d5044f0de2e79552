"""Parsing many files into a folder of shards, doing only what earlier runs have not."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Any, NamedTuple

from ..core.progress import logger, progress
from ..errors import FilePath
from ..formats.text import quote
from . import cluster
from .export import SUFFIXES, Written, choose_format
from .shard_job import Job, Outcome
from .shards import Shard, ShardFolder
from .stream import Options


class Report(NamedTuple):
    """What one run did."""

    shards: int
    written: Written
    #: A message for each input that has no shard.
    failures: list[str]


def parse_to_folder(
    model: FilePath,
    inputs: Sequence[FilePath],
    output: FilePath,
    options: Options,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Report:
    """Write a shard for each file: on a Dask `scheduler`, on local `workers`, or else here."""
    if workers or scheduler:
        cluster.require_dask()
    format, folder = choose_format(options.format, None), ShardFolder(output)
    sources = folder.sources(inputs)
    job = Job.checked(model, replace(options, format=format))
    suffix, settings = SUFFIXES[format], job.settings
    shards = [folder.shard(source, suffix, settings) for source in sources]
    missing = [shard for shard in shards if not shard.is_current()]
    # The largest go first, so that no long file is left to run alone at the end.
    missing.sort(key=lambda shard: -shard.origin["source_size"])
    logger.info(f"Files to parse: {len(missing):,}. Already done: {len(shards) - len(missing):,}.")

    folder.create()
    folder.tidy()
    try:
        with _client(len(missing), workers, scheduler) as client:
            _discard_stale(missing)
            _mention_others(folder, shards)
            outcomes = cluster.run_on(client, job, missing) if client else map(job.run, missing)
            report = _report(outcomes, len(missing))
    finally:
        folder.tidy()
    if report.shards:
        _mention_repeats(shards)
    return report


def _client(files: int, workers: int | None, scheduler: str | None) -> AbstractContextManager[Any]:
    if files and scheduler:
        return cluster.remote_client(scheduler)
    if files and workers:
        return cluster.local_client(min(workers, files))
    return nullcontext()


def _discard_stale(shards: Iterable[Shard]) -> None:
    """All at the start, so that a run which stops early leaves no mixture of old and new."""
    if stale := sum(shard.discard(SUFFIXES.values()) for shard in shards):
        logger.info(f"Shards to redo, as the input, model or options changed: {stale:,}")


def _mention_others(folder: ShardFolder, shards: Iterable[Shard]) -> None:
    if others := folder.others(shards):
        logger.warning(
            f"Shards of other inputs, which are kept but may be out of date: {len(others):,}, "
            f"such as {others[0]}"
        )


def _mention_repeats(shards: Iterable[Shard]) -> None:
    """They cannot be numbered, as a shard must depend on its own source alone."""
    givers: dict[str, Shard] = {}
    for shard in shards:
        for name in shard.references():
            if (first := givers.setdefault(name, shard)) is not shard:
                logger.warning(
                    f"Sentence IDs repeat across the shards: {first.source} and {shard.source} "
                    f"both give {quote(name)}. To have repeats numbered, write one file with "
                    "--output."
                )
                return


def _report(outcomes: Iterable[Outcome], total: int) -> Report:
    sentences = fallbacks = 0
    failures: list[str] = []
    for outcome in progress(outcomes, "Files parsed", total):
        if isinstance(outcome, str):
            logger.error(outcome)
            failures.append(outcome)
        else:
            sentences += outcome.sentences
            fallbacks += outcome.fallbacks
    return Report(total - len(failures), Written(sentences, fallbacks), failures)
