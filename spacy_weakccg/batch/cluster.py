"""Making shards on Dask, which is imported only here and only when it is asked for."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from typing import TYPE_CHECKING

from ..core.compute import thread_count
from ..core.progress import logger
from ..errors import WeakCCGError
from .shard_job import Job, Outcome, describe_failure
from .shards import Shard

if TYPE_CHECKING:
    from distributed import Client

_LOOPBACK = "127.0.0.1"


def require_dask() -> None:
    if find_spec("distributed") is None:
        raise WeakCCGError(
            "Shards on --workers or a --scheduler need Dask. "
            "Run `pip install 'spacy-weakccg[dask]'`, or "
            "leave that option out to write the same shards in one process."
        )


@contextmanager
def local_client(workers: int) -> Iterator["Client"]:
    """Processes on this machine, which no other machine can reach."""
    from distributed import Client, LocalCluster

    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host=_LOOPBACK,
        dashboard_address=None,
        # Even without a dashboard the scheduler answers HTTP, by default on a fixed port.
        scheduler_kwargs={"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"},
        # Near its limit a worker pauses until Dask frees some data, and here Dask holds none.
        memory_limit=0,
        env={"WEAKCCG_THREADS": str(max(1, thread_count() // workers))},
        silence_logs=logging.ERROR,
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        yield client


@contextmanager
def remote_client(address: str) -> Iterator["Client"]:
    from distributed import Client

    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WeakCCGError(
            f"Cannot reach a Dask scheduler at {address} ({error}). Give the address that "
            "`dask scheduler` printed, as tcp://HOST:PORT."
        ) from error
    with client:
        if not client.nthreads():
            logger.info(f"Waiting for workers. Start one with `dask worker {address}`.")
        yield client


def run_on(client: "Client", job: Job, shards: Sequence[Shard]) -> Iterator[Outcome]:
    """Each outcome as it comes. Dask gives the file of a worker that dies to another."""
    from distributed import KilledWorker, as_completed

    # Not pure, or a scheduler could answer from memory for a shard that has since been deleted.
    futures = dict(zip(client.map(job.run, shards, key="parse", pure=False), shards))
    for future in as_completed(futures, loop=client.loop):
        shard = futures.pop(future)
        try:
            yield future.result()
        except KilledWorker:
            yield f"{shard.source}: every worker that took this file died; if for memory, split it"
        except Exception as error:  # such as a worker without this package, or a lost scheduler
            yield describe_failure(shard, error)
