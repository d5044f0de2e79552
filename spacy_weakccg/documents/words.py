"""The extensions of a batch's words, read and written a name at a time."""

import builtins
from collections import deque
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from itertools import accumulate, chain, repeat
from typing import Any

from .extensions import PREDICTED, STORED, keys
from .stores import LENGTH, Places, Predictions, Record, Stores

UserData = dict[Any, Any]


class Extensions:
    """As for the getters, a value that was set on a token hides the one in its record."""

    def __init__(self, user_data: Sequence[UserData], places: Places) -> None:
        self._of_docs, self._places = user_data, places
        self._batch = self._own_batch()

    def get(self, name: str, default: Any = None) -> list[Any]:
        found = self.predicted(name)
        if name in self._set_names:
            places = keys(name, self._places.offsets)
            found = list(map(dict.get, self._of_words, places, found or repeat(None)))
        if found is None:
            return [default] * len(self._places.offsets)
        return found.copy() if default is None else [default if v is None else v for v in found]

    def predicted(self, name: str) -> list[Any] | None:
        if self._batch:
            return self._batch.column(name)
        return [record and record.get(name) for record in self._records] or None

    def set(self, name: str, values: Iterable[Any]) -> None:
        self._set_names.add(name)
        self._write(name, values)

    def defer(
        self, names: Collection[str], write: Callable[[Stores], None], preview: Any = None
    ) -> None:
        """Have `write` give these extensions once they are wanted. It must not hold the Docs."""
        for name in self._set_names.intersection(names):
            places = keys(name, self._places.offsets)
            deque(map(dict.pop, self._of_words, places, repeat(None)), maxlen=0)
            self._set_names.remove(name)
        if not self._batch:
            self._batch = Predictions(self._places, self._records)
            words = range(len(self._places.offsets))
            self._write(PREDICTED, map(Record, repeat(self._batch), words))
        self._batch.add(names, Stores(self._places, write, preview))

    def preview(self, names: Collection[str]) -> Any:
        """What was deferred with these extensions, if nobody has set one since; otherwise None."""
        is_untouched = self._set_names.isdisjoint(names)
        return self._batch.preview(names) if self._batch and is_untouched else None

    def _write(self, name: str, values: Iterable[Any]) -> None:
        places = keys(name, self._places.offsets)
        deque(map(dict.__setitem__, self._of_words, places, values), maxlen=0)

    @cached_property
    def _of_words(self) -> list[UserData]:
        return list(chain.from_iterable(map(repeat, self._of_docs, self._places.counts)))

    @cached_property
    def _set_names(self) -> "builtins.set[str]":
        """The extensions that some token may have a value for."""
        words, entries = len(self._places.offsets), sum(map(len, self._of_docs))
        if self._batch and entries == words:
            return set()
        if entries > 20 * words:  # a span of a long Doc
            return {*STORED}
        every = chain.from_iterable(self._of_docs)
        return {key[1] for key in every if isinstance(key, tuple) and len(key) == 4}

    @cached_property
    def _records(self) -> list[Any]:
        """Each word's, but for a word that was retokenised; or none at all."""
        if PREDICTED not in self._set_names:
            return []
        records = map(dict.get, self._of_words, keys(PREDICTED, self._places.offsets))
        pairs = zip(records, self._places.lengths)
        return [own if own and own.get(LENGTH) == length else None for own, length in pairs]

    def _own_batch(self) -> Predictions | None:
        """That of an earlier component which was given just these words."""
        counts, offsets, lengths, _ = self._places
        batch = None
        for data, first, count in zip(self._of_docs, accumulate(counts, initial=0), counts):
            if count:
                record = data.get(("._.", PREDICTED, offsets[first], None))
                if not isinstance(record, Record) or record.word != first:
                    return None
                if record.batch is not (batch := batch or record.batch):
                    return None
        return batch if batch and batch.places[:3] == (counts, offsets, lengths) else None
