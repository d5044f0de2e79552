"""Collapsed Gibbs sampling of two layers of tags, a token at a time (Ramanujam §4.5).

A model is three factors, each a family of multinomials whose Dirichlet priors are integrated out.
Their counts share one hash table, so memory follows the text and not the product of the tag sets.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ...core.compute import choose, inlined, kernel, random_streams, uniform
from ...core.table import Table
from ...tagging.lattice import Lattice


class Variable(IntEnum):
    """What a factor can see: the states of two neighbouring tokens, end to end."""

    LAST_SECOND = 0
    LAST_TAG = 1
    LAST_WORD = 2
    SECOND = 3
    TAG = 4
    WORD = 5


class Structure(NamedTuple):
    """What each of a token's three variables depends on."""

    second: tuple[Variable, ...]
    tag: tuple[Variable, ...]
    word: tuple[Variable, ...]


class Pairs(NamedTuple):
    """The pairs of tags that each token may take, as `tag * second_count + second`."""

    lattice: Lattice
    #: The word of each row of the lattice's table.
    words: np.ndarray
    tag_count: int
    second_count: int
    word_count: int

    @property
    def tags(self) -> np.ndarray:
        return self.lattice.table.tags // self.second_count

    @property
    def seconds(self) -> np.ndarray:
        return self.lattice.table.tags % self.second_count


class _Model(NamedTuple):
    strides: np.ndarray  # int64[3, 2, 6]: from the variables to the keys of a context and an event
    choices: np.ndarray  # int64[entries, 3]: the state that each entry stands for
    transition_priors: np.ndarray  # float64[2, 2]: pseudo-counts of a context and an event
    emission_priors: np.ndarray  # float64[tags, 2]: likewise, for each tag


class Chain:
    """`path` has an entry of the lattice for each token, and `sweep` draws the next one.

    transition_prior: The pseudo-count of every transition in either layer.
    emission_counts: For each tag, the pseudo-count of every word of the vocabulary.
    """

    def __init__(
        self,
        structure: Structure,
        pairs: Pairs,
        transition_prior: float,
        emission_counts: np.ndarray,
        path: np.ndarray,
        rng: np.random.Generator,
    ) -> None:
        self.lattice, self.path, self.streams = pairs.lattice, path, random_streams(rng, 1)
        table, rows, starts = pairs.lattice
        choices = np.c_[pairs.seconds, pairs.tags, pairs.words[table.rows]].astype(np.int64)
        edge = np.array([pairs.second_count, pairs.tag_count, pairs.word_count])
        strides = _strides(structure, np.tile(edge + 1, 2))
        self.model = _Model(
            strides,
            choices,
            transition_prior * np.c_[edge[:2] + 1, np.ones(2)],
            np.outer(emission_counts, [pairs.word_count, 1.0]),
        )
        self.states = np.insert(choices[path], starts, edge, axis=0)
        edges_before = np.repeat(np.arange(1, len(starts)), np.diff(starts))
        self.positions = np.arange(len(rows)) + edges_before
        # A position brings 6 keys to a sweep and can add 10, so the table never fills.
        self.counts = np.empty((1 << (16 * len(self.states)).bit_length(), 2), np.int64)

    def sweep(self, temperature: float = 1.0) -> np.ndarray:
        model, states, positions, counts = self.model, self.states, self.positions, self.counts
        _recount(model.strides, states, positions, counts)
        power = 1 / temperature
        _sweep(model, self.lattice, states, positions, counts, self.path, power, self.streams)
        return self.path


def draw(table: Table, rng: np.random.Generator) -> np.ndarray:
    """For each row, the place in it of an entry drawn by weight."""
    race = table.weights / rng.standard_exponential(len(table.tags))
    places = np.arange(len(race)) - table.offsets[table.rows]
    return Table(table.offsets, places, race).best()


def _strides(structure: Structure, sizes: np.ndarray) -> np.ndarray:
    """Number each factor's contexts, and its events, with their variables as digits."""
    strides = np.zeros((3, 2, len(Variable)), np.int64)
    for factor, parents in enumerate(structure):
        digits = [*parents, Variable.SECOND + factor]
        strides[factor, :, digits] = np.cumprod([1, *sizes[digits[:-1]]])[:, None]
        strides[factor, 0, digits[-1]] = 0
    return strides


@inlined
def _key(strides: np.ndarray, factor: int, kind: int, states: np.ndarray, position: int) -> int:
    """The key, never 0, of a factor's context (`kind` 0) or event (1) at a position."""
    key = 0
    for v in range(3):
        key += strides[factor, kind, v] * states[position - 1, v]
        key += strides[factor, kind, v + 3] * states[position, v]
    return 8 * key + 2 * factor + kind + 1


@inlined
def _slot(counts: np.ndarray, key: int) -> int:
    """The row of `counts` that holds the key, or else the empty one where it would go."""
    last = len(counts) - 1
    slot = ((key * 0x2545F4914F6CDD1D) >> 32) & last
    while counts[slot, 0] != key and counts[slot, 0] != 0:
        slot = (slot + 1) & last
    return slot


@inlined
def _count(
    strides: np.ndarray, factor: int, states: np.ndarray, position: int, counts: np.ndarray, by: int
) -> None:
    for kind in range(2):
        key = _key(strides, factor, kind, states, position)
        slot = _slot(counts, key)
        counts[slot, 0] = key
        counts[slot, 1] += by


@inlined
def _count_blanket(
    strides: np.ndarray, states: np.ndarray, position: int, counts: np.ndarray, by: int
) -> None:
    """Count the five events that a token's tags are part of."""
    for factor in range(2):
        _count(strides, factor, states, position, counts, by)
        _count(strides, factor, states, position + 1, counts, by)
    _count(strides, 2, states, position, counts, by)


@kernel
def _recount(
    strides: np.ndarray, states: np.ndarray, positions: np.ndarray, counts: np.ndarray
) -> None:
    """Fill `counts`, int64[slots, 2], afresh, which rids it of keys that have fallen to zero."""
    counts[:] = 0
    for position in range(1, len(states)):
        _count(strides, 0, states, position, counts, 1)
        _count(strides, 1, states, position, counts, 1)
    for position in positions:
        _count(strides, 2, states, position, counts, 1)


@inlined
def _weight(model: _Model, states: np.ndarray, position: int, counts: np.ndarray) -> float:
    """The chance of the five events at a position, given all others (equations 4.2 and 4.3)."""
    contexts = events = 1.0
    for kind in range(2):
        key = _key(model.strides, 2, kind, states, position)
        product = counts[_slot(counts, key), 1] + model.emission_priors[states[position, 1], kind]
        for factor in range(2):
            prior = model.transition_priors[factor, kind]
            into = _key(model.strides, factor, kind, states, position)
            out = _key(model.strides, factor, kind, states, position + 1)
            product *= counts[_slot(counts, into), 1] + prior
            # The step out of a token is drawn after the step into it, which may be its twin.
            product *= counts[_slot(counts, out), 1] + prior + (into == out)
        if kind:
            events = product
        else:
            contexts = product
    return events / contexts


@kernel
def _sweep(
    model: _Model,
    lattice: Lattice,
    states: np.ndarray,
    positions: np.ndarray,
    counts: np.ndarray,
    path: np.ndarray,
    power: float,
    streams: np.ndarray,
) -> None:
    """Redraw both tags of each token at once, from their conditional to the `power` (§4.5.2).

    `states` is int64[tokens + sentences + 1, 3]: second tag, tag and word, with an edge around each
    sentence. `positions` and `path`, int64[tokens], give each token's row in it and its entry.
    """
    offsets = lattice.table.offsets
    workspace = np.empty(np.diff(offsets).max())
    for token, position in enumerate(positions):
        first = offsets[lattice.rows[token]]
        size = offsets[lattice.rows[token] + 1] - first
        if size == 1:
            continue
        _count_blanket(model.strides, states, position, counts, -1)
        weights = workspace[:size]
        for k in range(size):
            for v in range(2):
                states[position, v] = model.choices[first + k, v]
            weights[k] = _weight(model, states, position, counts)
        best = weights.max()
        for k in range(size):
            weights[k] = (weights[k] / best) ** power
        path[token] = first + choose(weights, uniform(streams, 0))
        for v in range(2):
            states[position, v] = model.choices[path[token], v]
        _count_blanket(model.strides, states, position, counts, 1)
