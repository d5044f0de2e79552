"""Deriving a batch of trees from the top down, by the table of steps."""

from itertools import pairwise

import numpy as np

from ...core.compute import inlined
from .phrases import Dependents, Phrases
from .steps import (
    AFTER,
    DEPENDENT,
    IS_CLAUSE,
    IS_GOAL,
    IS_HEAD,
    IS_LEAF,
    JOIN_LEFT,
    JOIN_RIGHT,
    RAISING,
    SETTLE,
    STAGE_BITS,
    TEXT,
    key_of,
    shared_steps,
)
from .summaries import SHARED, Summaries

#: The columns of a word's progress: its stage, the place of its next dependent, whether it has
#: settled for that one, and where what is left of its phrase ends.
_STAGE, _PLACE, _IS_SETTLED, _END = range(4)
#: The columns of a node: its text and its end; for a join, the two words and `IS_HEAD`.
_NODE_TEXT, _NODE_END, _WORD, _OTHER, _OTHER_IS_HEAD = range(5)


def walk(
    phrases: Phrases, dependents: Dependents, starts: np.ndarray
) -> tuple[list[str], np.ndarray, list[str]]:
    """The fields of `Derived`. Each head's `dependents` are from the outside in."""
    size, steps, summaries = len(phrases.heads), shared_steps(), Summaries.of(phrases)
    progress, inside = np.zeros((size, 4), np.int64), np.zeros(size + 1, np.int64)
    edges = np.stack([np.arange(size), np.arange(size) + 1])
    _prepare(phrases.heads, *dependents, summaries.shown, edges, inside)
    progress[:, _STAGE] = IS_GOAL + IS_CLAUSE * summaries.is_clause
    progress[:, _PLACE], progress[:, _END] = dependents.offsets[:-1], edges[1]
    roots = np.flatnonzero(phrases.heads == np.arange(size))
    agenda, lacking = np.zeros((2, size), np.int64)
    agenda[: len(roots)] = roots
    nodes, waiting, count = np.zeros((4 * size, 5), np.int64), len(roots), 0
    with steps.lock:
        while waiting:
            tree = (*dependents, inside, edges[0], summaries)
            waiting, count = _descend(
                *tree, steps.keys, steps.rows, progress, agenda, waiting, lacking, nodes, count
            )
            if waiting:
                steps.learn(np.unique(lacking[:waiting]))
        texts, spellings = np.array([*steps.texts], object), np.array(steps.spellings, object)
        leaves = np.array(steps.leaves)
    nodes, categories = nodes[:count][::-1].copy(), progress[:, _STAGE] >> STAGE_BITS
    ccg_heads = np.arange(size)
    _ascend(nodes, np.arange(size), ccg_heads)
    # Children come first: by their ends, and among those that end together, the last that was made.
    ends = np.concatenate([np.arange(size) + 1, nodes[:, _NODE_END]])
    order = np.argsort(ends, kind="stable")
    parts = texts[np.concatenate([leaves[categories], nodes[:, _NODE_TEXT]])[order]].tolist()
    bounds = pairwise(np.searchsorted(ends[order], starts, side="right").tolist())
    return spellings[categories].tolist(), ccg_heads, ["".join(parts[a:b]) for a, b in bounds]


@inlined
def _prepare(
    heads: np.ndarray,
    words: np.ndarray,
    offsets: np.ndarray,
    shown: np.ndarray,
    edges: np.ndarray,
    inside: np.ndarray,
) -> None:
    """Widen `edges` to each word's phrase, and give each place in `words` its `Inside`."""
    for word in range(len(heads)):
        mirrored, seen = len(heads) - 1 - word, 0
        edges[0, heads[word]] = min(edges[0, heads[word]], edges[0, word])
        edges[1, heads[mirrored]] = max(edges[1, heads[mirrored]], edges[1, mirrored])
        for place in range(offsets[word + 1] - 1, offsets[word] - 1, -1):
            seen = seen & SHARED | shown[words[place]]
            inside[place] = seen


@inlined
def _descend(
    words: np.ndarray,
    offsets: np.ndarray,
    inside: np.ndarray,
    lefts: np.ndarray,
    own: Summaries,
    keys: np.ndarray,
    rows: np.ndarray,
    progress: np.ndarray,
    agenda: np.ndarray,
    waiting: int,
    lacking: np.ndarray,
    nodes: np.ndarray,
    count: int,
) -> tuple[int, int]:
    """Take each phrase of the agenda apart, adding to `nodes`, until the table lacks a step.

    The phrases that are stuck so are left on the agenda, with their keys in `lacking`. The result
    is their number, and that of the nodes.
    """
    taken = stuck = 0
    while taken < waiting:
        word, taken = agenda[taken], taken + 1
        now, last = progress[word], offsets[word + 1]
        while now[_PLACE] < last or not now[_IS_SETTLED]:
            place, other = now[_PLACE], word
            if now[_IS_SETTLED]:
                other = words[place]
                head = own.as_head[word] & own.head_mask[other]
                rest = inside[place + 1] & own.inside_mask[other] if place + 1 < last else 0
                kind = JOIN_LEFT if other < word else JOIN_RIGHT
                key = key_of(kind, now[_STAGE], head, rest, own.as_dependent[other])
            else:
                rest = inside[place] if place < last else 0
                key = key_of(SETTLE, now[_STAGE], own.as_head[word], rest, 0)
            found = _first_from(keys, key)
            if keys[found] != key:
                agenda[stuck], lacking[stuck], stuck = word, key, stuck + 1
                break
            step = rows[found]
            count = _add(nodes, count, step[TEXT], now[_END], word, other, step[IS_HEAD])
            now[_STAGE], now[_IS_SETTLED] = step[AFTER], other == word
            if other != word:
                count = _add(nodes, count, step[RAISING], progress[other, _END], other, other, 0)
                progress[other, _STAGE] = step[DEPENDENT] | IS_CLAUSE * own.is_clause[other]
                now[_PLACE], now[_END] = place + 1, lefts[other] if other > word else now[_END]
                if not step[IS_LEAF]:
                    agenda[waiting], waiting = other, waiting + 1
    return stuck, count


@inlined
def _first_from(keys: np.ndarray, key: int) -> int:
    low, size = 0, len(keys)
    while size > 1:
        half = size // 2
        low, size = low + half * (keys[low + half - 1] < key), size - half
    return low


@inlined
def _add(
    nodes: np.ndarray, count: int, text: int, end: int, word: int, other: int, other_is_head: int
) -> int:
    """A node with no text is not kept."""
    node = nodes[count]
    node[_NODE_TEXT], node[_NODE_END], node[_WORD], node[_OTHER] = text, end, word, other
    node[_OTHER_IS_HEAD] = other_is_head
    return count + (text != 0)


@inlined
def _ascend(nodes: np.ndarray, tops: np.ndarray, ccg_heads: np.ndarray) -> None:
    """`nodes` are from the bottom up. `tops` has the CCG head of each word's phrase so far."""
    for n in range(len(nodes)):
        word, other = nodes[n, _WORD], nodes[n, _OTHER]
        if word != other:
            above, below = (other, word) if nodes[n, _OTHER_IS_HEAD] else (word, other)
            ccg_heads[tops[below]] = tops[above]
            tops[word] = tops[above]
