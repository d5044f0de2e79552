"""Doing batches of work in other processes, with the results and any error in their order."""

import multiprocessing
import signal
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from multiprocessing.connection import wait
from typing import Any, TypeVar

from ..errors import WeakCCGError

Item = TypeVar("Item")
Result = TypeVar("Result")

#: For each worker, how many results may wait for an earlier one that is slow.
_AHEAD = 3


def in_workers(
    work: Callable[[Item], Result], items: Iterable[Item], count: int
) -> Generator[Result, None, None]:
    """As `map`. Close the generator to end the workers. Under spawn, `work` is pickled."""
    items = iter(items)
    # Done here, so that a short input starts no process and no kernel is compiled twice.
    yield from map(work, islice(items, 1 if count > 1 else None))
    pool = _Pool(work, count)
    try:
        for outcome in pool.outcomes(_caught(items)):
            if isinstance(outcome, Exception):
                raise outcome
            yield outcome
    finally:
        pool.end()


def _caught(items: Iterator[Item]) -> Iterator[Item | Exception]:
    """A fault in the input must wait until all that came before it has been handed on."""
    try:
        yield from items
    except Exception as error:
        yield error


class _Pool:
    """Each worker has a pipe of its own, and one item at a time.

    `concurrent.futures` has one queue for all, and hangs if a worker is killed as it writes there.
    """

    def __init__(self, work: Callable[[Any], Any], count: int) -> None:
        self._work, self._count = work, count
        self._processes: dict[Any, Any] = {}
        #: The number of the item that each pipe has yet to answer.
        self._busy: dict[Any, int] = {}
        self._done: dict[int, Any] = {}

    def outcomes(self, items: Iterator[Any]) -> Iterator[Any]:
        if not (first := list(islice(items, self._count))):
            return
        self._start(len(first))
        due = 0
        for number, item in enumerate(chain(first, items)):
            while len(self._busy) == len(first) or (
                due not in self._done and number - due >= _AHEAD * len(first)
            ):
                self._collect()
            self._send(number, item)  # before any result is handed on, so that no worker idles
            while due in self._done:
                yield self._done.pop(due)
                due += 1
        while self._busy or self._done:
            while due not in self._done:
                self._collect()
            yield self._done.pop(due)
            due += 1

    def end(self) -> None:
        for process in self._processes.values():
            process.kill()  # it holds nothing that needs saving
        for pipe, process in self._processes.items():
            process.join()
            pipe.close()

    def _start(self, count: int) -> None:
        forks = multiprocessing.get_start_method() == "fork"
        for _ in range(count):
            ours, theirs = multiprocessing.Pipe()
            inherited = (self._work, [ours, *self._processes]) if forks else (None, [])
            process = multiprocessing.Process(target=_serve, args=(theirs, *inherited), daemon=True)
            process.start()
            self._processes[ours] = process
            theirs.close()
        # As an argument it would hold up each start until that process had imported spaCy.
        for pipe in () if forks else self._processes:
            self._talk(pipe, pipe.send, self._work)

    def _send(self, number: int, item: Any) -> None:
        if isinstance(item, Exception):
            self._done[number] = item
            return
        pipe = next(pipe for pipe in self._processes if pipe not in self._busy)
        self._talk(pipe, pipe.send, item)
        self._busy[pipe] = number

    def _collect(self) -> None:
        ready: list[Any] = wait(list(self._busy))
        for pipe in ready:
            self._done[self._busy.pop(pipe)] = self._talk(pipe, pipe.recv)

    def _talk(self, pipe: Any, action: Callable[..., Any], *args: Any) -> Any:
        try:
            return action(*args)
        except (EOFError, OSError):
            (process := self._processes[pipe]).join(1)
            raise WeakCCGError(
                f"A worker died (exit code {process.exitcode}). If that was for lack of memory, "
                "run again with fewer --workers."
            ) from None


def _serve(pipe: Any, work: Any, inherited: list[Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which ends us
    for other in inherited:  # or else the pipes would stay open if the parent were killed
        other.close()
    with suppress(EOFError, OSError):
        work = work or pipe.recv()
        while True:
            pipe.send(_outcome(work, pipe.recv()))


def _outcome(work: Callable[[Any], Any], item: Any) -> Any:
    try:
        return work(item)
    except Exception as error:
        error.add_note(f"In a worker:\n{traceback.format_exc()}")
        return error
