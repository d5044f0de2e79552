"""Checks on the Python objects that `fit` is given."""

from collections.abc import Collection, Iterable, Mapping
from math import inf
from numbers import Integral, Real
from os import PathLike
from typing import Any

from ..errors import WeakCCGError
from ..formats.text import is_unicode

_PATHS = "To read files, give their paths to `initialize`."


def refusal(name: str, expected: str, value: object) -> WeakCCGError:
    advice = f" {_PATHS}" if isinstance(value, PathLike) else ""
    return WeakCCGError(f"{name} must be {expected}, not {value!a:.60}.{advice}")


def check_strings(name: str, values: Iterable[object]) -> None:
    for value in values:
        if not isinstance(value, str) or not is_unicode(value):
            raise refusal(name, "a string of valid Unicode", value)


def check_items(name: str, value: object) -> None:
    if isinstance(value, str | bytes | Mapping) or not is_iterable(value):
        raise refusal(name, "a list", value)


def is_iterable(value: object) -> bool:
    return isinstance(value, Iterable) or hasattr(value, "__getitem__")


def check_mapping(name: str, mapping: Any) -> None:
    """From strings to a string, to several, or to a count for each; or None."""
    if mapping is None:
        return
    if not isinstance(mapping, Mapping):
        raise refusal(name, "a mapping such as {'dog': ['NOUN']}", mapping)
    check_strings(f"Each key of {name}", mapping)
    for key, entry in mapping.items():
        is_several = isinstance(entry, Collection) and not isinstance(entry, str)
        check_strings(f"Each value of {name}[{key!r}]", entry if is_several else [entry])
        for count in entry.values() if isinstance(entry, Mapping) else ():
            if not isinstance(count, Real) or not 0 <= float(count) < inf:
                raise refusal(f"Each count of {name}[{key!r}]", "a number from 0 up", count)


def check_seed(seed: object) -> None:
    if seed is not None and not (isinstance(seed, Integral) and int(seed) >= 0):
        raise refusal("The seed", "a whole number from 0 up", seed)
