"""Keeping Python's cycle collector out of work that makes many objects and few cycles."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache


@contextmanager
def uncollected() -> Iterator[None]:
    """The new objects would set off walks through all the old ones, of which spaCy has many."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@cache
def skip_last_collection() -> None:
    """At exit Python walks all objects several times, which takes spaCy and numba half a second.

    Cycles are then left to the operating system, so a file must not wait for one to be closed.
    """
    atexit.register(gc.freeze)
