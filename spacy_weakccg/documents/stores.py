"""What the components predict for a batch, worked out a column at a time when it is first read.

Each word has one entry in `Doc.user_data`, its `Record`, which the extensions' getters consult. A
record that is copied, pickled or serialised becomes a plain dictionary. So its values survive
DocBin, `n_process`, `Doc.from_docs` and `Span.as_doc`.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from threading import RLock
from typing import Any, NamedTuple

import numpy as np
import srsly

from ..core.collector import uncollected

#: In a record, the length of its token. A token of another length has since been merged or split.
LENGTH = "length"
_LOCK = RLock()


class Places(NamedTuple):
    """Where a batch's words are."""

    #: How many words each Doc has.
    counts: list[int]
    #: Each word's character offset in its Doc, and its length.
    offsets: list[int]
    lengths: list[int]
    #: The first word of each sentence.
    firsts: list[int]


class Stores:
    """The columns that one component has put off."""

    def __init__(self, places: Places, write: Callable[["Stores"], None], preview: Any) -> None:
        self._places, self._columns = places, dict[str, list[Any]]()
        self._write: Callable[[Stores], None] | None = write
        #: For a later component that can do without the written form.
        self.preview = preview

    def get(self, name: str) -> list[Any] | None:
        if self._write is not None:
            with _LOCK, uncollected():
                if (write := self._write) is not None:  # another thread may have been first
                    write(self)
                    self._write = None
        return self._columns.get(name)

    def set(self, name: str, values: Iterable[Any]) -> None:
        self._columns[name] = list(values)

    def set_on_sentences(self, name: str, values: Iterable[Any]) -> None:
        """On the first word of each."""
        column = np.full(len(self._places.offsets), None, object)
        column[self._places.firsts] = list(values)
        self._columns[name] = column.tolist()


class Predictions:
    """Of all the components, for one batch. It holds no Doc, so each is freed once dropped."""

    def __init__(self, places: Places, earlier: Sequence[Any]) -> None:
        """`earlier` has each word's record from another batch, or nothing."""
        self.places = places
        self._earlier = [record and dict(record.items()) for record in earlier]
        self._stores: dict[str, Stores] = {}

    def add(self, names: Collection[str], stores: Stores) -> None:
        self._stores |= dict.fromkeys(names, stores)

    def preview(self, names: Collection[str]) -> Any:
        """That of the component which was the last to predict all of these, if one was."""
        stores, *others = {self._stores.get(name) for name in names}
        return stores.preview if stores and not others else None

    def column(self, name: str) -> list[Any] | None:
        if stores := self._stores.get(name):
            return stores.get(name)
        return [record and record.get(name) for record in self._earlier] or None

    def value(self, name: str, word: int) -> Any:
        if name == LENGTH:
            return self.places.lengths[word]
        if stores := self._stores.get(name):
            column = stores.get(name)
            return column and column[word]
        return (self._earlier[word] or {}).get(name) if self._earlier else None

    def items(self, word: int) -> list[tuple[str, Any]]:
        earlier = self._earlier and self._earlier[word]
        names = dict.fromkeys([LENGTH, *(earlier or ()), *self._stores])
        return [(name, value) for name in names if (value := self.value(name, word)) is not None]


class Record:
    """One word's predictions. It is read as the dictionary that it will become."""

    __slots__ = ("batch", "word")

    def __init__(self, batch: Predictions, word: int) -> None:
        self.batch, self.word = batch, word

    def get(self, name: str) -> Any:
        return self.batch.value(name, self.word)

    def items(self) -> list[tuple[str, Any]]:
        return self.batch.items(self.word)

    def __reduce__(self) -> tuple[type, tuple[list[tuple[str, Any]]]]:
        return dict, (self.items(),)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record | dict) and dict(self.items()) == dict(other.items())

    def __repr__(self) -> str:
        return repr(dict(self.items()))


def _encode(value: Any, chain: Callable[[Any], Any] | None = None) -> Any:
    if isinstance(value, Record):
        return dict(value.items())
    return chain(value) if chain else value


srsly.msgpack_encoders.register("weakccg_record", func=_encode)
