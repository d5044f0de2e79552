"""What every kernel shares: compilation, random numbers and threads."""

import os
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar, cast

import numpy as np

from .dispatch import compiled

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")

#: Work is cut the same way on every machine, so that sums are added in one order and a seed gives
#: one model whatever the number of threads.
SHARDS = 8
#: The fewest array elements that are worth handing to a thread.
_LEAST_SLICE = 8192
#: The fewest for which to wake one, if each takes only an addition or two: about a millisecond.
_LEAST_LIGHT_WORK = 1 << 20


def kernel(function: Function) -> Function:
    """Compile on first use, without the GIL, and keep the code on disk where that is possible.

    Threads are ours and not numba's: `parallel=True` does not survive `nlp.pipe(n_process=2)`.
    Kernels use neither closures nor `:=`, around which numba drops assignments that it thinks dead.
    They also avoid numpy's reductions, array expressions and assignment of arrays to slices, which
    take up to seconds each to compile. The code of some, such as `max()`, imports scipy as well.
    """
    return cast(Function, compiled(function, counts_references=True))


def inlined(function: Function) -> Function:
    """A kernel that neither allocates nor returns an array, and so need not count references.

    It compiles sooner, and costs its callers nothing. What it calls must be of its kind too.
    """
    return cast(Function, compiled(function, counts_references=False))


@inlined
def uniform(streams: np.ndarray, index: int) -> float:
    """The next number in [0, 1) of one of `streams`, a uint64 array (SplitMix64)."""
    streams[index] += np.uint64(0x9E3779B97F4A7C15)
    z = streams[index]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return ((z ^ (z >> np.uint64(31))) >> np.uint64(11)) / 9007199254740992.0


@inlined
def choose(weights: np.ndarray, fraction: float) -> int:
    """The index at which the running sum of `weights` passes `fraction` of their total."""
    total = weights.dtype.type(0)
    for i in range(len(weights)):
        total += weights[i]
    remaining, chosen = fraction * total, 0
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


def in_parallel_if_many(
    work: Callable[[Item], Result], items: Iterable[Item], elements: int
) -> list[Result]:
    """As `in_parallel`, for light work on so many array `elements` in all."""
    return in_parallel(work, items) if elements >= _LEAST_LIGHT_WORK else list(map(work, items))


def slices(size: int) -> list[slice]:
    """An array's parts, one for each job of `in_parallel`."""
    count = min(SHARDS, 1 << (size // _LEAST_SLICE).bit_length() >> 1) or 1
    return [slice(size * i // count, size * (i + 1) // count) for i in range(count)]


def summed(results: list[tuple[Any, ...]]) -> list[Any]:
    """The sum over the shards of each thing that they return. Arrays are added to the first's."""
    totals, jobs, elements = [], [], 0
    for first, *others in zip(*results):
        if isinstance(first, np.ndarray):
            target, sources = first.reshape(-1), [other.reshape(-1) for other in others]
            jobs += [(target, sources, part) for part in slices(len(target))]
            elements += len(target) * len(sources)
            totals.append(target.reshape(first.shape))
        else:
            totals.append(sum(others, first))

    def add(job: tuple[np.ndarray, list[np.ndarray], slice]) -> None:
        target, sources, part = job
        for source in sources:
            target[part] += source[part]

    in_parallel_if_many(add, jobs, elements)
    return totals


def in_shards(work: Callable[[int, int], Result], offsets: np.ndarray) -> list[Result]:
    """Call `work(first, last)` on runs of sentences that are about equal by their `offsets`."""
    cuts = np.searchsorted(offsets, np.linspace(0, offsets[-1], SHARDS + 1)[1:-1]).tolist()
    bounds = sorted({0, *cuts, len(offsets) - 1})
    return in_parallel(lambda run: work(*run), list(pairwise(bounds)) or [(0, 0)])
