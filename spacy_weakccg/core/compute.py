"""What every kernel shares: compilation, random numbers and threads."""

import os
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar, cast

import numba
import numpy as np

from .kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")

#: Work is cut the same way on every machine, so that sums are added in one order and a seed gives
#: one model whatever the number of threads.
SHARDS = 8
#: The fewest array elements that are worth handing to a thread.
_LEAST_SLICE = 8192


# Reordering sums lets loops vectorise. Infinities and NaN keep their meaning.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
    # A kernel that another calls is otherwise optimised twice, into copies that round differently,
    # and which copy runs depends on whether the cache was cold.
    "forceinline": True,
}


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL, and keep the code on disk where that is possible.

    Threads are ours and not numba's: `parallel=True` does not survive `nlp.pipe(n_process=2)`.
    Kernels use neither closures nor `:=`, around which numba drops assignments that it thinks dead.
    Those of prediction also avoid numpy's reductions, such as `max()`, whose code imports scipy.
    """
    dispatcher = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # neither the package nor the user's cache folder can be written
        dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """A kernel's helper that allocates nothing, and so need not count references to its arrays."""
    return cast(Function, numba.njit(_nrt=False, **_OPTIONS)(function))


@kernel
def uniform(streams: np.ndarray, index: int) -> float:
    """The next number in [0, 1) of one of `streams`, a uint64 array (SplitMix64)."""
    streams[index] += np.uint64(0x9E3779B97F4A7C15)
    z = streams[index]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return ((z ^ (z >> np.uint64(31))) >> np.uint64(11)) / 9007199254740992.0


@kernel
def choose(weights: np.ndarray, fraction: float) -> int:
    """The index at which the running sum of `weights` passes `fraction` of their total."""
    remaining = fraction * weights.sum()
    chosen = 0
    for i in range(len(weights)):
        if weights[i] > 0:
            chosen = i
            remaining -= weights[i]
            if remaining < 0:
                break
    return chosen


def random_streams(rng: np.random.Generator, count: int) -> np.ndarray:
    """A stream of random numbers for each sentence, so that no thread waits for another."""
    return rng.integers(0, 1 << 64, count, dtype=np.uint64)


def thread_count() -> int:
    """The threads that training uses: WEAKCCG_THREADS, or one for each core."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    setting = os.environ.get("WEAKCCG_THREADS", "")
    return max(1, int(setting) if setting.isdecimal() else cores or 1)


@cache
def _pool(threads: int, process: int) -> ThreadPoolExecutor:
    """One pool for each process: a forked child inherits a pool, but not its threads."""
    return ThreadPoolExecutor(threads, thread_name_prefix="weakccg")


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """`work` on each item, with the results in order.

    The caller takes jobs too, and waits only for helpers that have started. So a core that is slow
    to wake costs nothing, and a job may itself call this.
    """
    waiting, threads = deque(enumerate(items)), thread_count()
    results: list[Any] = [None] * len(waiting)

    def drain() -> None:
        try:
            while True:
                try:
                    index, item = waiting.popleft()
                except IndexError:
                    return
                results[index] = work(item)
        finally:
            waiting.clear()  # after an error, the others stop too

    spare = min(threads, len(waiting)) - 1
    helpers = [_pool(threads - 1, os.getpid()).submit(drain) for _ in range(spare)]
    try:
        drain()
    finally:
        for helper in helpers:
            if not helper.cancel():
                helper.result()
    return results


def slices(size: int) -> list[slice]:
    """An array's parts, one for each job of `in_parallel`."""
    count = min(SHARDS, 1 << (size // _LEAST_SLICE).bit_length() >> 1) or 1
    return [slice(size * i // count, size * (i + 1) // count) for i in range(count)]


def summed(results: list[tuple[Any, ...]]) -> list[Any]:
    """The sum over the shards of each thing that they return. Arrays are added to the first's."""

    def total(first: Any, *others: Any) -> Any:
        if not isinstance(first, np.ndarray):
            return sum(others, first)
        target, sources = first.reshape(-1), [other.reshape(-1) for other in others]

        def add(part: slice) -> None:
            for source in sources:
                target[part] += source[part]

        in_parallel(add, slices(len(target)))
        return target.reshape(first.shape)

    return [total(*parts) for parts in zip(*results)]


def in_shards(work: Callable[[int, int], Result], offsets: np.ndarray) -> list[Result]:
    """Call `work(first, last)` on runs of sentences that are about equal by their `offsets`."""
    cuts = np.searchsorted(offsets, np.linspace(0, offsets[-1], SHARDS + 1)[1:-1]).tolist()
    bounds = sorted({0, *cuts, len(offsets) - 1})
    return in_parallel(lambda run: work(*run), list(pairwise(bounds)) or [(0, 0)])
