"""Weighted greedy model minimisation (Garrette §2.6.2).

Each sentence is a lattice with a vertex for each tag of each token, between two boundary tokens.
Gap `p` lies between the tokens `p` and `p + 1`. Choosing a bigram adds its edges in every gap.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...core.compute import inlined, kernel
from ...core.table import Table, offsets_of
from ...errors import WeakCCGError
from ...lexicon.evidence import Evidence
from ...tagging.hmm import Start

#: Weights are whole multiples of one over this, so that a gain returns to exactly zero.
_UNIT = 1 << 20
_NEVER = np.iinfo(np.int64).max


@dataclass(frozen=True)
class MinGreedy:
    """Chooses tag bigrams, heaviest first, and tags each sentence as soon as they allow it a path.

    candidates: How many of a token's likeliest tags it considers.
    """

    candidates: int = 8

    def __post_init__(self) -> None:
        if self.candidates < 1:
            raise WeakCCGError("MinGreedy needs at least 1 for `candidates`.")

    def __call__(self, evidence: Evidence, beliefs: Table, rng: np.random.Generator) -> Start:
        tokens = beliefs.pruned(0, self.candidates).normalised()
        tags = minimise(tokens, evidence.text.starts, len(evidence.tags))
        return Start(tokens=Table.from_tags(tags))


class _Graph(NamedTuple):
    offsets: np.ndarray  # int64[tokens + 1]: each token's vertices
    tags: np.ndarray  # int32[vertices]
    weights: np.ndarray  # int64[vertices]
    starts: np.ndarray  # int64[sentences + 1]
    #: int32[T + 1, T + 1]: a number for each pair of tags that is an edge somewhere.
    bigrams: np.ndarray


class _Search(NamedTuple):
    chosen_at: np.ndarray  # int64[bigrams]: the step, or _NEVER
    #: int64[2, bigrams]: the weight of the tokens that it would cover, and of the holes it fills.
    gains: np.ndarray
    covered: np.ndarray  # bool[tokens]
    entered: np.ndarray  # bool[vertices]: a chosen edge leads here
    left: np.ndarray  # bool[vertices]: a chosen edge leads on
    reached: np.ndarray  # bool[vertices]: chosen edges lead here from the sentence's start


def minimise(tokens: Table, starts: np.ndarray, tag_count: int) -> np.ndarray:
    """A tag for each row of `tokens`, none of which is empty."""
    boundaries = np.repeat(starts, 2)[1:-1]
    rows = np.insert(np.arange(tokens.height), boundaries, tokens.height)
    padded = Table.stack([tokens, Table.from_tags(np.array([tag_count]))]).take(rows)
    starts = starts + 2 * np.arange(len(starts))
    weights = np.ceil(padded.weights * _UNIT).astype(np.int64).clip(1)
    bigrams = np.zeros((tag_count + 1, tag_count + 1), np.int32)
    graph = _Graph(padded.offsets, padded.tags, weights, starts, bigrams)

    counts = _count_edges(graph)
    bigrams[counts > 0] = np.arange(np.count_nonzero(counts))
    firsts = offsets_of(counts[counts > 0])
    opening, closing = np.zeros((2, len(weights)), bool)
    opening[padded.offsets[starts[:-1]]] = closing[padded.offsets[starts[1:] - 1]] = True
    search = _Search(
        chosen_at=np.full(len(firsts) - 1, _NEVER),
        gains=np.zeros((2, len(firsts) - 1), np.int64),
        covered=np.zeros(len(rows), bool),
        entered=opening.copy(),
        left=closing,
        reached=opening,
    )
    finished_at = _choose(graph, search, firsts, _list_gaps(graph, firsts))
    return _best_paths(graph, search.chosen_at, finished_at)[rows < tokens.height]


@kernel
def _count_edges(graph: _Graph) -> np.ndarray:
    """int64[T + 1, T + 1]: in how many gaps each pair of tags is an edge."""
    offsets, tags, _, starts, bigrams = graph
    counts = np.zeros(bigrams.shape, np.int64)
    for s in range(len(starts) - 1):
        for p in range(starts[s], starts[s + 1] - 1):
            for u in range(offsets[p], offsets[p + 1]):
                for v in range(offsets[p + 1], offsets[p + 2]):
                    counts[tags[u], tags[v]] += 1
    return counts


@kernel
def _list_gaps(graph: _Graph, firsts: np.ndarray) -> np.ndarray:
    """int32[edges]: the gaps of bigram `b` are at `firsts[b]:firsts[b + 1]`."""
    offsets, tags, _, starts, bigrams = graph
    gaps, free = np.empty(firsts[-1], np.int32), firsts.copy()
    for s in range(len(starts) - 1):
        for p in range(starts[s], starts[s + 1] - 1):
            for u in range(offsets[p], offsets[p + 1]):
                for v in range(offsets[p + 1], offsets[p + 2]):
                    bigram = bigrams[tags[u], tags[v]]
                    gaps[free[bigram]] = p
                    free[bigram] += 1
    return gaps


@kernel
def _choose(graph: _Graph, search: _Search, firsts: np.ndarray, gaps: np.ndarray) -> np.ndarray:
    """Both phases of §2.6.2. int64[sentences]: the step at which each first had a path.

    Once all its tokens are covered, a sentence without a path always has a hole, so this ends.
    """
    starts, gains = graph.starts, search.gains
    sentence_of = np.repeat(np.arange(len(starts) - 1), starts[1:] - starts[:-1])
    finished_at = np.full(len(starts) - 1, _NEVER)
    for s in range(len(finished_at)):
        _tally(graph, search, starts[s], starts[s + 1] - 1, 1)
    phase = 0
    for step in range(len(search.chosen_at)):
        if phase == 0 and gains[0].max() == 0:
            phase = 1
        bigram = int(gains[phase].argmax())
        if gains[phase, bigram] == 0:
            break
        search.chosen_at[bigram] = step
        gains[:, bigram] = 0
        for gap in gaps[firsts[bigram] : firsts[bigram + 1]]:
            s = int(sentence_of[gap])
            if finished_at[s] == _NEVER:
                begin, end = starts[s], starts[s + 1] - 1
                _add_edge(graph, search, bigram, gap, begin, end)
                if _extend(graph, search, gap, end):
                    finished_at[s] = step
                    _tally(graph, search, begin, end, -1)
    return finished_at


@inlined
def _tally(graph: _Graph, search: _Search, first: int, last: int, sign: int) -> None:
    """Add to the gains, or take from them, what the gaps from `first` up to `last` offer."""
    offsets, tags, weights, _, bigrams = graph
    chosen_at, gains, covered, entered, left, _ = search
    for p in range(first, last):
        for u in range(offsets[p], offsets[p + 1]):
            for v in range(offsets[p + 1], offsets[p + 2]):
                bigram = bigrams[tags[u], tags[v]]
                if chosen_at[bigram] == _NEVER:
                    new = weights[u] * (not covered[p]) + weights[v] * (not covered[p + 1])
                    gains[0, bigram] += sign * new
                    gains[1, bigram] += sign * (weights[u] + weights[v]) * (entered[u] & left[v])


@inlined
def _add_edge(graph: _Graph, search: _Search, bigram: int, gap: int, begin: int, end: int) -> None:
    """Mark the ends of a bigram's edge, and correct the gains of the gaps that they touch."""
    offsets, tags, _, _, bigrams = graph
    for u in range(offsets[gap], offsets[gap + 1]):
        for v in range(offsets[gap + 1], offsets[gap + 2]):
            if bigrams[tags[u], tags[v]] == bigram and not (search.left[u] and search.entered[v]):
                first, last = max(gap - 1, begin), min(gap + 2, end)
                _tally(graph, search, first, last, -1)
                search.covered[gap] = search.covered[gap + 1] = True
                search.left[u] = search.entered[v] = True
                _tally(graph, search, first, last, 1)


@inlined
def _extend(graph: _Graph, search: _Search, gap: int, end: int) -> bool:
    """Follow chosen edges from `gap` while they reach new vertices. True if they get to `end`."""
    offsets, tags, _, _, bigrams = graph
    reached = search.reached
    for p in range(gap, end):
        advanced = False
        for u in range(offsets[p], offsets[p + 1]):
            if reached[u]:
                for v in range(offsets[p + 1], offsets[p + 2]):
                    if not reached[v] and search.chosen_at[bigrams[tags[u], tags[v]]] != _NEVER:
                        reached[v] = advanced = True
        if not advanced:
            return False
    return True


@kernel
def _best_paths(graph: _Graph, chosen_at: np.ndarray, finished_at: np.ndarray) -> np.ndarray:
    """int32[tokens]: each sentence's Viterbi path over the bigrams chosen when it was finished."""
    offsets, tags, weights, starts, bigrams = graph
    best, back = np.full(len(tags), -np.inf), np.zeros(len(tags), np.int64)
    path = np.empty(len(offsets) - 1, np.int32)
    for s in range(len(starts) - 1):
        best[offsets[starts[s]]] = 0
        for p in range(starts[s], starts[s + 1] - 1):
            for v in range(offsets[p + 1], offsets[p + 2]):
                for u in range(offsets[p], offsets[p + 1]):
                    if chosen_at[bigrams[tags[u], tags[v]]] <= finished_at[s] and best[u] > best[v]:
                        best[v], back[v] = best[u], u
                best[v] += np.log(weights[v])
        vertex = offsets[starts[s + 1] - 1]
        for p in range(starts[s + 1] - 1, starts[s] - 1, -1):
            path[p], vertex = tags[vertex], back[vertex]
    return path
