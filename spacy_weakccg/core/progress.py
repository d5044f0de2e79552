"""How training reports: a log of what it found, and bars when a person is watching."""

import logging
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from tqdm import tqdm

Item = TypeVar("Item")

#: A child of spaCy's logger, so that `spacy train --verbose` shows it.
logger = logging.getLogger("spacy.weakccg")
_indent = ContextVar("indent", default="")


@contextmanager
def section(title: str) -> Iterator[None]:
    """A heading for whatever is logged meanwhile."""
    logger.info(title)
    before = _indent.set(_indent.get() + "  ")
    try:
        yield
    finally:
        _indent.reset(before)


class Account(logging.StreamHandler):
    """Indents each section, and says nothing twice, though components read the same files."""

    def __init__(self) -> None:
        super().__init__()
        self.said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (message := record.getMessage()) not in self.said:
            self.said.add(message)
            super().emit(record)

    def format(self, record: logging.LogRecord) -> str:
        return textwrap.indent(record.getMessage(), _indent.get())


def progress(items: Iterable[Item], description: str) -> Iterable[Item]:
    """The items, with a bar on standard error if that is a terminal."""
    return tqdm(items, desc=description, leave=False, disable=None)
