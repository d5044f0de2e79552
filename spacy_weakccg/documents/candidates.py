"""Each token's likely categories as the string that a Doc stores, a whole batch at a time."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import repeat

import numpy as np

from ..core.table import Table, offsets_of

#: Probabilities are stored to the nearest step of their logarithm: within half a percent.
_STEPS_PER_NAT = 100
#: Ends the string of a token whose supertag came with the Doc. No probability is written so.
GIVEN = " 1.0"
_LEVELS = 20 * _STEPS_PER_NAT


@cache
def _numerals() -> np.ndarray:
    numerals = [f"{p:.3g}" for p in np.exp(-np.arange(_LEVELS) / _STEPS_PER_NAT).tolist()]
    spaced = [[f" {numeral} ", f" {numeral}\n"] for numeral in numerals]
    return np.array(spaced, object)


@cache
def _values() -> np.ndarray:
    return np.array([float(numeral) for numeral, _ in _numerals()], np.float32)


def _rounded(candidates: Table) -> tuple[np.ndarray, np.ndarray]:
    """Each entry's tag and its index into `_numerals`, with each row's likeliest first."""
    order, first = np.arange(len(candidates.tags)), candidates.offsets[:-1]
    best = candidates.best_entries()
    order[first], order[best] = best, first
    levels = np.rint(-_STEPS_PER_NAT * np.log(np.maximum(candidates.weights[order], 1e-30)))
    return candidates.tags[order], np.clip(levels, 0, _LEVELS - 1).astype(np.int64)


def as_decoded(candidates: Table, names: Sequence[str], number: Callable[[str], int]) -> Table:
    """What `decode` would make of what `encode` gives, without the strings."""
    tags, levels = _rounded(candidates)
    numbers, used = np.zeros(len(names), np.int32), np.flatnonzero(np.bincount(tags))
    numbers[used] = [number(names[tag]) for tag in used.tolist()]
    return Table(candidates.offsets, numbers[tags], _values()[levels]).keep(numbers[tags] >= 0)


def encode(candidates: Table, names: Sequence[str]) -> list[str]:
    """A string for each row, none of which is empty, with the likeliest category first."""
    tags, levels = _rounded(candidates)
    ends_row = np.zeros(len(levels), np.int64)
    ends_row[candidates.offsets[1:] - 1] = 1
    fields = np.empty((len(levels), 2), object)
    fields[:, 0] = np.array(names, object)[tags]
    fields[:, 1] = _numerals()[levels, ends_row]
    return "".join(fields.ravel().tolist()).split("\n")[:-1]


def given(supertags: Sequence[str | None], strings: Sequence[str]) -> list[str | None]:
    """Each token's supertag if someone other than the supertagger has set it, and else None."""
    return [
        tag if tag and (not string.startswith(tag + " ") or string.endswith(GIVEN)) else None
        for tag, string in zip(supertags, strings)
    ]


def decode(strings: Sequence[str], number: Callable[[str], int]) -> Table:
    """A row for each string. Categories whose `number` is negative are left out."""
    fields = " ".join(strings).split()
    tags = np.fromiter(map(number, fields[::2]), np.int32)
    weights = np.fromiter(map(float, fields[1::2]), np.float32)
    lengths = (np.fromiter(map(str.count, strings, repeat(" ")), np.int64, len(strings)) + 1) // 2
    return Table(offsets_of(lengths), tags, weights).keep(tags >= 0)
