"""The stored extensions of a batch's words, read and written a name at a time."""

from collections import deque
from collections.abc import Callable, Iterable
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np

from .deferred import Store
from .extensions import keys


class Places(NamedTuple):
    """Where a batch's words are."""

    #: How many words each Doc has.
    counts: np.ndarray
    #: Each word's character offset in its Doc.
    offsets: list[int]
    #: The first word of each sentence.
    firsts: np.ndarray


class Stores:
    """It goes by `dict`'s own methods, and so sets off no deferred work."""

    def __init__(self, places: Places, of_docs: Callable[[str], list[Store]]) -> None:
        """`of_docs` gives each Doc's store, for the name of an extension."""
        self._places, self._of_docs = places, of_docs

    def get(self, name: str, default: Any = None) -> list[Any]:
        offsets = self._places.offsets
        if _all_lack(self._of_docs(name), name, len(offsets)):
            return [default] * len(offsets)
        stores = self._of_words(name).tolist()
        return list(map(dict.get, stores, keys(name, offsets), repeat(default)))

    def set(self, name: str, values: Iterable[Any]) -> None:
        _store(self._of_words(name).tolist(), keys(name, self._places.offsets), values)

    def set_on_sentences(self, name: str, values: Iterable[Any]) -> None:
        """On the first word of each."""
        _, offsets, firsts = self._places
        places = keys(name, map(offsets.__getitem__, firsts.tolist()))
        _store(self._of_words(name)[firsts].tolist(), places, values)

    def _of_words(self, name: str) -> np.ndarray:
        counts = self._places.counts
        return np.fromiter(self._of_docs(name), object, len(counts)).repeat(counts)


def _all_lack(stores: list[Store], name: str, words: int) -> bool:
    """False if there are so many keys that it is quicker to look up each word."""
    if 2 * sum(map(dict.__len__, stores)) > words:
        return False
    every = chain.from_iterable(map(dict.keys, stores))
    return not any(isinstance(key, tuple) and name in key for key in every)


def _store(stores: list[Store], places: Iterable[Any], values: Iterable[Any]) -> None:
    deque(map(dict.__setitem__, stores, places, values), maxlen=0)
