"""Weighted tags for each word or token: the one sparse structure that all models exchange."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np


def offsets_of(lengths: Iterable[int] | np.ndarray) -> np.ndarray:
    """Where each of a run of items starts, and where the last one ends."""
    sizes = lengths if isinstance(lengths, np.ndarray) else np.fromiter(lengths, np.int64)
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets


def ranges(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The ranges [start, start + length), end to end."""
    offsets = offsets_of(lengths)
    return np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], lengths)


def owners_of(offsets: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """The item that each position lies in, such as the sentence of a token."""
    return np.searchsorted(offsets, positions, side="right") - 1


class Table(NamedTuple):
    """Row `r` holds the entries `offsets[r]:offsets[r + 1]`, in rising order of tag."""

    offsets: np.ndarray  # int64[rows + 1]
    tags: np.ndarray  # int32[entries]
    weights: np.ndarray  # float32[entries]

    @classmethod
    def from_dense(cls, matrix: np.ndarray) -> "Table":
        present = matrix != 0
        tags = np.nonzero(present)[1].astype(np.int32)
        return cls(offsets_of(present.sum(axis=1)), tags, matrix[present].astype(np.float32))

    @classmethod
    def from_rows(cls, rows: Iterable[Mapping[int, float]]) -> "Table":
        entries = [sorted(row.items()) for row in rows]
        return cls(
            offsets_of(map(len, entries)),
            np.array([tag for row in entries for tag, _ in row], np.int32),
            np.array([weight for row in entries for _, weight in row], np.float32),
        )

    @classmethod
    def from_entries(
        cls, height: int, rows: np.ndarray, tags: np.ndarray, weights: np.ndarray
    ) -> "Table":
        """From entries in any order. The weights of those that repeat are added up."""
        # Asked for an index too, numpy sorts by merging, and entries mostly come in rising runs.
        keys, _, entry = np.unique(rows.astype(np.int64) << 32 | tags, True, True)
        return cls(
            offsets_of(np.bincount(keys >> 32, minlength=height)),
            (keys & 0xFFFFFFFF).astype(np.int32),
            np.bincount(entry, weights, len(keys)).astype(np.float32),
        )

    @classmethod
    def from_tags(cls, tags: np.ndarray) -> "Table":
        """One certain tag a row. A negative tag leaves its row empty."""
        known = tags >= 0
        return cls(offsets_of(known), tags[known].astype(np.int32), np.ones(known.sum(), "f"))

    @classmethod
    def stack(cls, tables: Sequence["Table"]) -> "Table":
        return cls(
            offsets_of(np.concatenate([table.lengths for table in tables])),
            np.concatenate([table.tags for table in tables]),
            np.concatenate([table.weights for table in tables]),
        )

    @property
    def height(self) -> int:
        return len(self.offsets) - 1

    @property
    def lengths(self) -> np.ndarray:
        return self.offsets[1:] - self.offsets[:-1]

    @property
    def rows(self) -> np.ndarray:
        """The row of each entry."""
        return np.repeat(np.arange(self.height), self.lengths)

    def row(self, index: int) -> dict[int, float]:
        entries = slice(self.offsets[index], self.offsets[index + 1])
        return dict(zip(self.tags[entries].tolist(), self.weights[entries].tolist()))

    def entries_of(self, rows: np.ndarray) -> np.ndarray:
        """The entries that `take(rows)` is made of."""
        return ranges(self.offsets[rows], self.offsets[rows + 1] - self.offsets[rows])

    def take(self, rows: np.ndarray) -> "Table":
        lengths = self.offsets[rows + 1] - self.offsets[rows]
        return self._of_entries(offsets_of(lengths), self.entries_of(rows))

    def keep(self, wanted: np.ndarray) -> "Table":
        """Only the entries that the mask marks."""
        return self._of_entries(offsets_of(wanted)[self.offsets], np.flatnonzero(wanted))

    def _of_entries(self, offsets: np.ndarray, entries: np.ndarray) -> "Table":
        return Table(offsets, self.tags.take(entries), self.weights.take(entries))

    def reweighted(self, weights: np.ndarray) -> "Table":
        return Table(self.offsets, self.tags, weights.astype(np.float32, copy=False))

    def in_equal_shares(self) -> "Table":
        """The entries of each row weigh the same, and sum to 1."""
        return self.reweighted(np.ones(len(self.tags))).normalised()

    def plus(self, other: "Table", scale: float = 1.0) -> "Table":
        return Table.from_entries(
            self.height,
            np.concatenate([self.rows, other.rows]),
            np.concatenate([self.tags, other.tags]),
            np.concatenate([self.weights, scale * other.weights]),
        )

    def overridden(self, other: "Table") -> "Table":
        """With the rows of `other` in place of ours, wherever they are not empty."""
        rows = np.arange(self.height) + self.height * (other.lengths > 0)
        return Table.stack([self, other]).take(rows)

    def find(self, rows: np.ndarray, tags: np.ndarray) -> np.ndarray:
        """The entry for each pair of row and tag; -1 where there is none."""
        keys = np.append(self.rows << 32 | self.tags, np.iinfo(np.int64).max)
        wanted = rows.astype(np.int64) << 32 | tags
        entries = np.searchsorted(keys, wanted)
        return np.where(keys[entries] == wanted, entries, -1)

    def lookup(self, rows: np.ndarray, tags: np.ndarray) -> np.ndarray:
        """The weight of each pair of row and tag; 0 where there is no entry."""
        return np.append(self.weights, np.float32(0))[self.find(rows, tags)]

    def _spread(self, reduce: np.ufunc) -> np.ndarray:
        """For each entry, the reduction of the weights in its row."""
        lengths = self.lengths
        filled = lengths > 0
        return np.repeat(reduce.reduceat(self.weights, self.offsets[:-1][filled]), lengths[filled])

    def _divided(self, reduce: np.ufunc) -> "Table":
        return self.reweighted(self.weights / np.maximum(self._spread(reduce), 1e-37))

    def normalised(self) -> "Table":
        """Each row sums to 1."""
        return self._divided(np.add)

    def rescaled(self) -> "Table":
        """The best entry of each row weighs 1."""
        return self._divided(np.maximum)

    def pruned(self, ratio: float, most: int | None = None) -> "Table":
        """The entries that weigh `ratio` of their row's best or more; `most` of them at most."""
        table = self.keep(self.weights >= ratio * self._spread(np.maximum))
        if most is None or table.lengths.max(initial=0) <= most:
            return table
        rows = table.rows
        crowded = np.flatnonzero(table.lengths[rows] > most)
        # Weights sort as their bits do, and one plain sort is far faster than one by two keys.
        keys = rows[crowded] << 32 | 0x7FFFFFFF - table.weights[crowded].astype("f4").view("i4")
        firsts = np.arange(len(crowded)) - (crowded - table.offsets[rows[crowded]])
        ranked = np.sort(keys)
        last = ranked[firsts + most - 1]
        ties = offsets_of(keys == last)
        room = firsts + most - np.searchsorted(ranked, last)
        wanted = np.ones(len(rows), bool)
        wanted[crowded] = (keys < last) | ((keys == last) & (ties[:-1] - ties[firsts] < room))
        return table.keep(wanted)

    def best_entries(self) -> np.ndarray:
        """The heaviest entry of each row, the first among equals; -1 for an empty row."""
        is_top = self.weights == self._spread(np.maximum)
        tops = np.append(np.flatnonzero(is_top), -1)
        return np.where(self.lengths > 0, tops[offsets_of(is_top)[self.offsets[:-1]]], -1)

    def best(self) -> np.ndarray:
        """The tag of each of `best_entries`."""
        return np.append(self.tags, -1)[self.best_entries()]

    def dense(self, width: int) -> np.ndarray:
        matrix = np.zeros((self.height, width), np.float32)
        matrix[self.rows, self.tags] = self.weights
        return matrix
