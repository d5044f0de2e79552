"""Extensions that are worked out when something first looks at a Doc's `user_data`.

A getter would not do: its values would be lost to DocBin, `n_process` and `Span.as_doc`. All of
those go through `user_data`, so it is that dictionary which puts the work off.
"""

from collections.abc import Callable, Collection, Sequence
from threading import RLock
from typing import Any
from weakref import ref

from spacy.tokens import Doc

from ..core.collector import uncollected

Store = dict[Any, Any]
#: Sets extensions by `dict.__setitem__`. It is told, for an extension's name, each Doc's store.
Write = Callable[[Callable[[str], list[Store]]], None]

_LOCK = RLock()


class _Settled(Store):
    """With no work left, as fast as any dictionary; and it is copied and pickled as one."""

    #: For each extension that is yet to be written, what will write it.
    work: dict[str, "_Work"]

    def __reduce__(self) -> tuple[type, tuple[Store]]:
        return dict, (self.copy(),)


class _Unsettled(_Settled):
    """Each of a dictionary's methods first does the work."""


def _settling(name: str) -> Callable[..., Any]:
    def method(self: _Unsettled, *args: Any, **kwargs: Any) -> Any:
        for store in (self, *args):  # as in `a == b`
            settle(store)
        return getattr(dict, name)(self, *args, **kwargs)

    return method


for _name in (
    *("clear", "copy", "get", "items", "keys", "pop", "popitem", "setdefault", "update", "values"),
    *("__contains__", "__delitem__", "__getitem__", "__setitem__", "__iter__", "__reversed__"),
    *("__eq__", "__ne__", "__len__", "__repr__", "__or__", "__ror__", "__ior__"),
):
    setattr(_Unsettled, _name, _settling(_name))


class _Work:
    """For a whole batch. It holds no Doc, so each is freed as soon as its user drops it."""

    def __init__(self, stores: list[_Settled], write: Write, preview: Any) -> None:
        self.stores = [ref(store) for store in stores]
        self.write, self.preview = write, preview

    @uncollected()
    def run(self) -> None:
        stores = [own() for own in self.stores]

        def awaiting(name: str) -> list[Store]:
            """But not that of a Doc that is gone, or in which a later component sets it."""
            return [s if s is not None and s.work.get(name) is self else {} for s in stores]

        self.write(awaiting)
        for store in (store for store in stores if store is not None):
            store.work = {name: work for name, work in store.work.items() if work is not self}
            store.__class__ = _Unsettled if store.work else _Settled


def defer(docs: Sequence[Doc], names: Collection[str], write: Write, preview: Any = None) -> None:
    """`preview` is for a later component that can do without the written form."""
    with _LOCK:
        for doc in docs:
            if not isinstance(doc.user_data, _Settled):
                doc.user_data = _Settled(doc.user_data)
                doc.user_data.work = {}
        stores = [doc.user_data for doc in docs]
        work = dict.fromkeys(names, _Work(stores, write, preview))
        for store in stores:
            store.work |= work
            store.__class__ = _Unsettled


def settle(store: object, name: str | None = None) -> None:
    """Do the work that a store awaits: all of it, or that of one extension."""
    if isinstance(store, _Unsettled):
        with _LOCK:
            for own in [*store.work] if name is None else [name]:
                if work := store.work.get(own):
                    work.run()


def preview_of(docs: Sequence[Doc], names: Collection[str]) -> Any:
    """If one component has deferred these extensions for just this batch, its preview; else None.

    Nobody has then read or set any of them since.
    """
    stores = [doc.user_data for doc in docs]
    if not all(isinstance(store, _Unsettled) for store in stores):
        return None
    work, *others = {store.work.get(name) for store in stores for name in names}
    is_same = work and not others and [id(own()) for own in work.stores] == [*map(id, stores)]
    return work.preview if is_same else None
