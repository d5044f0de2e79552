"""Forward-backward, sampling and Viterbi over sparse tag lattices (Garrette §2.3, §3.3).

With T tags, `transitions` is [T + 1, T + 1], and index T is the edge of the sentence. A row that
holds every tag takes a dense path, whose loops vectorise.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.compute import (
    choose,
    in_parallel_if_many,
    in_shards,
    inlined,
    kernel,
    slices,
    summed,
    uniform,
)
from ..core.table import Table

#: The least weight of a tag or a transition. It keeps float32 products clear of zero.
FLOOR = 1e-10


class Lattice(NamedTuple):
    """Token `i` may take the tags of `table`'s row `rows[i]`, which must not be empty.

    With a row for each word, counts of entries are emission counts. With a row for each token,
    they are marginals.
    """

    table: Table
    rows: np.ndarray  # int32[tokens]
    starts: np.ndarray  # int64[sentences + 1]

    @classmethod
    def of_tokens(cls, table: Table, starts: np.ndarray) -> "Lattice":
        return cls(table, np.arange(table.height, dtype=np.int32), starts)

    def reweighted(self, weights: np.ndarray) -> "Lattice":
        return self._replace(table=self.table.reweighted(weights))


class Counts(NamedTuple):
    transitions: np.ndarray  # [T + 1, T + 1]
    entries: np.ndarray  # one for each entry of the lattice's table


class _Room(NamedTuple):
    """A workspace for one sentence at a time, with a position more at each of its edges.

    Position p has `tags[at[p]:at[p + 1]]`, with P(tag | the words so far) in `alpha`, and
    `scales[p]` is what they were divided by.
    """

    alpha: np.ndarray
    beta: np.ndarray
    tags: np.ndarray
    at: np.ndarray
    scales: np.ndarray

    @classmethod
    def of(cls, lattice: Lattice, first: int, last: int) -> "_Room":
        tokens, size = _largest(lattice, first, last)
        alpha, beta = np.empty((2, size + 2), np.float32)
        tags, at = np.empty(size + 2, np.int32), np.empty(tokens + 3, np.int64)
        return cls(alpha, beta, tags, at, np.empty(tokens + 2, np.float32))


def expected_counts(lattice: Lattice, transitions: np.ndarray) -> tuple[Counts, float]:
    """The expected use of each transition and entry, and the log of the weight of all paths."""
    matrix, transposed = _matrices(transitions)

    def shard(first: int, last: int) -> tuple[np.ndarray, np.ndarray, float]:
        pairs = np.zeros((2, *matrix.shape), np.float32)
        entries = np.zeros(len(lattice.table.tags), np.float32)
        room = _Room.of(lattice, first, last)
        total = _forward_backward(lattice, first, last, matrix, transposed, room, pairs, entries)
        return pairs, entries, total

    pairs, entries, total = summed(in_shards(shard, lattice.starts))
    return Counts((pairs[0] + pairs[1].T) * matrix, entries), total


def marginals(lattice: Lattice, transitions: np.ndarray) -> Table:
    """The probability of each tag of each token."""
    tokens = Lattice.of_tokens(lattice.table.take(lattice.rows), lattice.starts)
    entries = np.zeros(len(tokens.table.tags), np.float32)
    no_pairs = np.zeros((2, 0, 0), np.float32)
    every = tokens, 0, len(tokens.starts) - 1
    _forward_backward(*every, *_matrices(transitions), _Room.of(*every), no_pairs, entries)
    return tokens.table.reweighted(entries)


def sample_paths(
    lattice: Lattice, transitions: np.ndarray, streams: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """An entry for each token, by forward filtering and backward sampling; and its tag."""
    matrices = _matrices(transitions)
    path, tags = np.empty(len(lattice.rows), np.int64), np.empty(len(lattice.rows), np.int32)

    def shard(first: int, last: int) -> None:
        room = _Room.of(lattice, first, last)
        _sample(lattice, first, last, *matrices, room, streams, path, tags)

    in_shards(shard, lattice.starts)
    return path, tags


def viterbi(lattice: Lattice, transitions: np.ndarray) -> np.ndarray:
    """An entry for each token: the heaviest path through each sentence."""
    path = np.empty(len(lattice.rows), np.int64)
    _viterbi(lattice, _matrices(transitions)[0], path)
    return path


@kernel
def count_transitions(tags: np.ndarray, starts: np.ndarray, tag_count: int) -> np.ndarray:
    """The tag bigrams of tagged sentences. Those with a negative tag are left out."""
    counts = np.zeros((tag_count + 1, tag_count + 1), np.int64)
    for s in range(len(starts) - 1):
        before = tag_count
        for i in range(starts[s], starts[s + 1]):
            if before >= 0 and tags[i] >= 0:
                counts[before, tags[i]] += 1
            before = tags[i]
        if before >= 0 and starts[s] < starts[s + 1]:
            counts[before, tag_count] += 1
    return counts


def emission_table(table: Table, entries: np.ndarray, weights: np.ndarray) -> Table:
    """The table with `weights[entries]`, each row scaled so that its best is 1."""
    result = table.reweighted(np.empty(len(entries), np.float32))
    cuts = [part.start for part in slices(len(entries))] + [len(entries)]
    rows = pairwise(np.searchsorted(table.offsets, cuts).tolist())
    in_parallel_if_many(
        lambda run: _gather_rows(result, *run, entries, weights), rows, len(entries)
    )
    return result


@inlined
def _gather_rows(
    table: Table, first: int, last: int, entries: np.ndarray, weights: np.ndarray
) -> None:
    for row in range(first, last):
        start, end, top = np.uint64(table.offsets[row]), np.uint64(table.offsets[row + 1]), 1e-300
        for e in range(start, end):
            top = max(top, weights[np.uint64(entries[e])])
        for e in range(start, end):
            table.weights[e] = max(weights[np.uint64(entries[e])] / top, FLOOR)


def _matrices(transitions: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    matrix = np.maximum(transitions, FLOOR, dtype=np.float32, order="C")
    return matrix, np.ascontiguousarray(matrix.T)


@inlined
def _largest(lattice: Lattice, first: int, last: int) -> tuple[int, int]:
    """The most tokens, and the most entries, in one of these sentences."""
    offsets = lattice.table.offsets
    tokens = entries = 0
    for s in range(first, last):
        size = 0
        for i in range(lattice.starts[s], lattice.starts[s + 1]):
            size += offsets[lattice.rows[i] + 1] - offsets[lattice.rows[i]]
        tokens = max(tokens, lattice.starts[s + 1] - lattice.starts[s])
        entries = max(entries, size)
    return tokens, entries


@inlined
def _step(
    source_tags: np.ndarray,
    source: np.ndarray,
    target_tags: np.ndarray,
    target: np.ndarray,
    matrix: np.ndarray,
    transposed: np.ndarray,
) -> None:
    """target[u] = sum over t of source[t] * matrix[source_tags[t], target_tags[u]]."""
    every = len(matrix) - 1
    if len(target) == every and every > 1:
        for u in range(every):
            target[u] = 0
        for t in range(len(source)):
            row, weight = np.uint32(source_tags[t]), source[t]
            for u in range(every):
                target[u] += weight * matrix[row, u]
        return
    for u in range(len(target)):
        row, total = np.uint32(target_tags[u]), np.float32(0)
        if len(source) == every and every > 1:
            for t in range(every):
                total += source[t] * transposed[row, t]
        else:
            for t in range(len(source)):
                total += source[t] * transposed[row, np.uint32(source_tags[t])]
        target[u] = total


@inlined
def _add_pairs(
    left_tags: np.ndarray,
    left: np.ndarray,
    right_tags: np.ndarray,
    right: np.ndarray,
    pairs: np.ndarray,
) -> None:
    """Add the outer product to pairs[0], or its transpose to pairs[1] where that is contiguous."""
    every = pairs.shape[1] - 1
    if len(right) == every and every > 1:
        for t in range(len(left)):
            row, weight = np.uint32(left_tags[t]), left[t]
            for u in range(every):
                pairs[0, row, u] += weight * right[u]
    elif len(left) == every and every > 1:
        for u in range(len(right)):
            row, weight = np.uint32(right_tags[u]), right[u]
            for t in range(every):
                pairs[1, row, t] += weight * left[t]
    else:
        for t in range(len(left)):
            row, weight = np.uint32(left_tags[t]), left[t]
            for u in range(len(right)):
                pairs[0, row, np.uint32(right_tags[u])] += weight * right[u]


@inlined
def _forward(
    lattice: Lattice, begin: int, end: int, matrix: np.ndarray, transposed: np.ndarray, room: _Room
) -> None:
    """Filter tokens `begin:end`."""
    alpha, _, tags, at, scales = room
    table, edge = lattice.table, len(matrix) - 1
    at[0], at[1], alpha[0], tags[0] = 0, 1, 1, edge
    for p in range(1, end - begin + 2):
        here, entry, size = at[p], -1, 1
        tags[here] = edge
        if begin + p <= end:
            entry = table.offsets[lattice.rows[begin + p - 1]]
            size = table.offsets[lattice.rows[begin + p - 1] + 1] - entry
            for k in range(size):
                tags[np.uint64(here + k)] = table.tags[np.uint64(entry + k)]
        at[p + 1] = here + size
        before, current = slice(at[p - 1], here), alpha[here : here + size]
        _step(tags[before], alpha[before], tags[here : here + size], current, matrix, transposed)
        if entry >= 0:
            for k in range(size):
                current[k] *= max(table.weights[np.uint64(entry + k)], np.float32(FLOOR))
        total = np.float32(0)
        for k in range(size):
            total += current[k]
        scales[p] = total
        inverse = np.float32(1) / total
        for k in range(size):
            current[k] *= inverse


@inlined
def _forward_backward(
    lattice: Lattice,
    first: int,
    last: int,
    matrix: np.ndarray,
    transposed: np.ndarray,
    room: _Room,
    pairs: np.ndarray,
    entries: np.ndarray,
) -> float:
    """Add sentences `first:last` to the counts. `pairs` lacks the factor `matrix`, or is empty."""
    table, (alpha, beta, tags, at, scales) = lattice.table, room
    log_total = 0.0
    for s in range(first, last):
        begin, end = lattice.starts[s], lattice.starts[s + 1]
        _forward(lattice, begin, end, matrix, transposed, room)
        beta[at[end - begin + 1]] = 1
        for p in range(end - begin + 1, 0, -1):
            before, here = slice(at[p - 1], at[p]), slice(at[p], at[p + 1])
            forward, backward = alpha[here], beta[here]
            inverse = np.float32(1) / scales[p]
            log_total += np.log(scales[p])
            if begin + p <= end:
                entry = table.offsets[lattice.rows[begin + p - 1]]
                for k in range(len(backward)):
                    e = np.uint64(entry + k)
                    entries[e] += forward[k] * backward[k]
                    backward[k] *= max(table.weights[e], np.float32(FLOOR)) * inverse
            else:
                backward[0] = inverse
            if pairs.size:
                _add_pairs(tags[before], alpha[before], tags[here], backward, pairs)
            _step(tags[here], backward, tags[before], beta[before], transposed, matrix)
    return log_total


@inlined
def _sample(
    lattice: Lattice,
    first: int,
    last: int,
    matrix: np.ndarray,
    transposed: np.ndarray,
    room: _Room,
    streams: np.ndarray,
    path: np.ndarray,
    path_tags: np.ndarray,
) -> None:
    alpha, _, tags, at, _ = room
    for s in range(first, last):
        begin, end = lattice.starts[s], lattice.starts[s + 1]
        _forward(lattice, begin, end, matrix, transposed, room)
        following = len(matrix) - 1
        for p in range(end - begin, 0, -1):
            for k in range(at[p], at[p + 1]):
                alpha[k] *= transposed[following, tags[k]]
            chosen = choose(alpha[at[p] : at[p + 1]], uniform(streams, s))
            path[begin + p - 1] = lattice.table.offsets[lattice.rows[begin + p - 1]] + chosen
            following = path_tags[begin + p - 1] = tags[at[p] + chosen]


@kernel
def _viterbi(lattice: Lattice, matrix: np.ndarray, path: np.ndarray) -> None:
    (offsets, tags, weights), edge = lattice.table, len(matrix) - 1
    _, size = _largest(lattice, 0, len(lattice.starts) - 1)
    best, back = np.empty(size + 1), np.empty(size + 1, np.int64)
    entry_at, tag_at = np.empty(size + 1, np.int64), np.empty(size + 1, np.int32)
    best[0], tag_at[0] = 1, edge
    for s in range(len(lattice.starts) - 1):
        low, high = 0, 1  # the previous token's part of the workspace
        for i in range(lattice.starts[s], lattice.starts[s + 1]):
            k = high
            for entry in range(offsets[lattice.rows[i]], offsets[lattice.rows[i] + 1]):
                entry_at[k], tag_at[k], best[k], back[k] = entry, tags[entry], 0.0, low
                for previous in range(low, high):
                    score = best[previous] * matrix[tag_at[previous], tag_at[k]]
                    if score > best[k]:
                        best[k], back[k] = score, previous
                best[k] *= max(weights[entry], FLOOR)
                k += 1
            low, high = high, k
            top = 0.0
            for k in range(low, high):
                top = max(top, best[k])
            for k in range(low, high):
                best[k] /= top
        k = low
        for other in range(low, high):
            if best[other] * matrix[tag_at[other], edge] > best[k] * matrix[tag_at[k], edge]:
                k = other
        for i in range(lattice.starts[s + 1] - 1, lattice.starts[s] - 1, -1):
            path[i], k = entry_at[k], back[k]
