"""How work reports: a log of what it found, bars for a person, and no long silence for anyone."""

import logging
import math
import os
import textwrap
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from threading import Event, Thread
from time import monotonic, process_time
from typing import Any, ClassVar, TypeVar

from tqdm import tqdm

Item = TypeVar("Item")

#: A child of spaCy's logger, so that `spacy train --verbose` shows it.
logger = logging.getLogger("spacy.weakccg")
_indent = ContextVar("indent", default="")
#: The seconds between the heartbeat's looks at the clock.
_TICK = 0.25
#: The share of a core under which a process is waiting for its user, and has nothing to report.
_IDLE = 0.05


@dataclass(eq=False)
class _Step:
    description: str
    started: float
    indent: str
    #: Whether a wait counts as work. For items that come from a pipe or a keyboard it does not.
    may_wait: bool = True
    done: int | None = None
    total: int | None = None
    bar: Any = None

    def report(self) -> None:
        """Say how far the step has come, in the bar if there is one."""
        _Shared.spoke = now = monotonic()
        if self.bar is not None:
            self.bar.refresh()
            return
        count = "" if self.done is None else f"{self.done:,}"
        count += f" of {self.total:,}" if self.total else ""
        state = ", ".join(filter(None, [count, f"{now - self.started:.0f} s"]))
        logger.info(f"{self.description}: {state}", extra={"beat_indent": self.indent})


class _Shared:
    """What the heartbeat's thread must see, and so no context variable can hold."""

    steps: ClassVar[list[_Step]] = []  # the open ones, with the innermost last
    spoke = -math.inf


def longest_silence() -> float:
    """The seconds between lines of progress: WEAKCCG_PROGRESS, where 0 is for no such lines."""
    setting = os.environ.get("WEAKCCG_PROGRESS", "")
    return (float(setting) or math.inf) if setting.isdecimal() else 4.0


@contextmanager
def _opened(description: str, **details: Any) -> Iterator[_Step]:
    # A worker thread has no indent of its own.
    indent = max([_indent.get(), *(outer.indent for outer in _Shared.steps[-1:])])
    _Shared.steps.append(opened := _Step(description, monotonic(), indent, **details))
    try:
        yield opened
    finally:
        _Shared.steps.remove(opened)


@contextmanager
def step(description: str, seconds_so_far: float = 0.0) -> Iterator[None]:
    """Name some work for the heartbeat. Nothing is said unless it takes long."""
    with _opened(description) as opened:
        opened.started -= seconds_so_far
        yield


@contextmanager
def section(title: str) -> Iterator[None]:
    """A heading for whatever is logged meanwhile."""
    logger.info(title)
    before = _indent.set(_indent.get() + "  ")
    try:
        with step(title):
            yield
    finally:
        _indent.reset(before)


def progress(items: Iterable[Item], description: str, total: int | None = None) -> Iterator[Item]:
    """The items, with a bar if standard error is a terminal, and else a line every few seconds."""
    total = len(items) if isinstance(items, Sized) else total
    silence = longest_silence()
    with (
        tqdm(items, description, total, leave=False, disable=None) as bar,
        _opened(description, may_wait=total is not None, done=0, total=total) as opened,
    ):
        opened.bar = None if bar.disable else bar
        for opened.done, item in enumerate(bar):
            if monotonic() - max(opened.started, _Shared.spoke) >= silence:
                opened.report()
            yield item


class Heartbeat:
    """While it is entered, a thread names the current step whenever nothing else is said."""

    def __init__(self, description: str) -> None:
        self._whole = _Step(description, monotonic(), "", may_wait=False)
        self._looked, self._used = self._whole.started, process_time()
        self._rested = self._whole.started
        self._stopped = Event()
        self._thread = Thread(target=self._run, name="weakccg-heartbeat", daemon=True)

    def __enter__(self) -> None:
        self._thread.start()

    def __exit__(self, *error: object) -> None:
        self._stopped.set()
        self._thread.join()

    def _run(self) -> None:
        while not self._stopped.wait(_TICK):
            self.look()

    def look(self) -> None:
        now, used, steps = monotonic(), process_time(), [self._whole, *_Shared.steps]
        if used - self._used < _IDLE * (now - self._looked) and not steps[-1].may_wait:
            self._rested = self._whole.started = now
        self._looked, self._used = now, used
        if now - max(self._rested, _Shared.spoke) >= longest_silence():
            # A line would break a bar, whose clock can show as well that work goes on.
            next((step for step in reversed(steps) if step.bar is not None), steps[-1]).report()


class Account(logging.StreamHandler):
    """Indents each section, and says nothing twice, though components read the same files."""

    def __init__(self) -> None:
        super().__init__()
        self.said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if not hasattr(record, "beat_indent"):
            if (message := record.getMessage()) in self.said:
                return
            self.said.add(message)
        _Shared.spoke = monotonic()
        with tqdm.external_write_mode(self.stream, nolock=True):
            super().emit(record)

    def format(self, record: logging.LogRecord) -> str:
        return textwrap.indent(record.getMessage(), getattr(record, "beat_indent", _indent.get()))
