"""How training reports: a log of what it found, and bars when a person is watching."""

import logging
from collections.abc import Iterable
from typing import TypeVar

from tqdm import tqdm

Item = TypeVar("Item")

#: A child of spaCy's logger, so that `spacy train --verbose` shows it.
logger = logging.getLogger("spacy.weakccg")


def progress(items: Iterable[Item], description: str) -> Iterable[Item]:
    """The items, with a bar on standard error if that is a terminal."""
    return tqdm(items, desc=description, leave=False, disable=None)
