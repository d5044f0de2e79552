"""From a dependency tree over parts of speech to the CCG derivation that gives it back.

Each head gathers its dependents from the inside out; `grammar.templates` says as what.
"""

from typing import NamedTuple

import numpy as np

from ...core.compute import inlined, kernel
from ...grammar.category import Functor
from ...grammar.templates import ARGUMENTS, KINDS, MOST_ARGUMENTS, PUNCTUATION, SLASHES
from ...parsing.chart import NODE
from ...parsing.decode import Trees, write_steps
from ...parsing.forest import STEPS_PER_TOKEN
from ...parsing.grammar import Grammar, Tables
from .word_order import numbers

#: Indices into ATOMS.
_ATOMS = (*KINDS, *ARGUMENTS[1:], PUNCTUATION)
_S, _NP, _N, _AP, _CLAUSE, _NP_PREDICATE, _AP_PREDICATE, _MARK = range(len(_ATOMS))
_VERB, _AUX, _DET, _PRON, _PUNCT, _CCONJ = numbers("VERB AUX DET PRON PUNCT CCONJ")
_IS_NOUN = sum(1 << tag for tag in numbers("NOUN PROPN NUM SYM X"))
_IS_MARKER = sum(1 << tag for tag in numbers("ADP SCONJ CCONJ"))
_LEFT, _RIGHT = range(2)


class Builder(NamedTuple):
    """The grammar's categories by their parts."""

    atoms: np.ndarray  # int32[_ATOMS]
    functors: np.ndarray  # int32[result, the argument's side, index into _ATOMS]; -1 for none

    @classmethod
    def of(cls, grammar: Grammar) -> "Builder":
        index = grammar.index
        functors = [
            [[index.get(Functor(result, slash, atom), -1) for atom in _ATOMS] for slash in SLASHES]
            for result in grammar.categories
        ]
        atoms = [index.get(atom, -1) for atom in _ATOMS]
        return cls(np.array(atoms, np.int32), np.array(functors, np.int32))


#: A word with its dependents. Its `marker`, and the punctuation outside that, wait for its head.
_PHRASE = np.dtype(
    [("node", "i4"), ("kind", "i4"), ("marker", "i4"), ("size", "i4"), ("marks", "i4", 2)]
)


class _Work(NamedTuple):
    tables: Tables
    builder: Builder
    nodes: np.ndarray  # NODE
    used: np.ndarray  # int64[1]


def derive(
    heads: np.ndarray, pos: np.ndarray, trees: Trees, tables: Tables, builder: Builder
) -> None:
    """Fill the steps of `trees`. `heads` must be projective, and count from the text's start."""
    longest = int(np.diff(trees.starts).max(initial=0))
    work = _Work(
        tables, builder, np.empty((STEPS_PER_TOKEN + 1) * longest, NODE), np.zeros(1, np.int64)
    )
    _derive(work, heads, pos, trees, np.empty(longest, _PHRASE))


@kernel
def _derive(
    work: _Work, heads: np.ndarray, pos: np.ndarray, trees: Trees, phrases: np.ndarray
) -> None:
    depths, order = np.empty(len(phrases), np.int64), np.empty((2, len(phrases)), np.int64)
    for s in range(len(trees.starts) - 1):
        begin, n = trees.starts[s], trees.starts[s + 1] - trees.starts[s]
        own, work.used[0] = heads[begin : begin + n] - begin, 0
        for word in range(n):
            above, depths[word] = word, 0
            while own[above] != above:
                above, depths[word] = own[above], depths[word] - 1
        deepest_first = np.argsort(depths[:n])
        for word in deepest_first:
            _gather(work, word, own, pos[begin : begin + n], phrases, order)
        steps = trees.steps[STEPS_PER_TOKEN * begin : STEPS_PER_TOKEN * (begin + n)]
        write_steps(work.nodes, phrases[deepest_first[-1]].node, steps, 0)


@inlined
def _gather(
    work: _Work,
    head: int,
    heads: np.ndarray,
    pos: np.ndarray,
    phrases: np.ndarray,
    order: np.ndarray,
) -> None:
    """Build the phrase of a word whose dependents have theirs."""
    atoms, phrase = work.builder.atoms, phrases[head]
    phrase.size, phrase.marker = 1, -1
    counts = phrase.marks  # first the dependents on each side, which `order` has nearest first
    for side in (_LEFT, _RIGHT):
        counts[side] = 0
        for word in range(head + 1, len(heads)) if side else range(head - 1, -1, -1):
            if heads[word] == head:
                order[side, counts[side]] = word
                counts[side] += 1
                phrase.size += phrases[word].size
    lefts, rights = counts[_LEFT], counts[_RIGHT]
    counts[:] = 0
    for side in (_LEFT, _RIGHT):
        last = (rights if side else lefts) - 1
        while last >= 0 and _is_word(order[side, last], _PUNCT, pos, phrases):
            last -= 1
        if last >= 0 and phrase.marker < 0 and heads[head] != head:
            word = order[side, last]
            if phrases[word].size == 1 and _IS_MARKER >> pos[word] & 1:
                phrase.marker, counts[side] = word, (rights if side else lefts) - 1 - last
                lefts, rights = (lefts, last) if side else (last, rights)
    left, right = order[_LEFT, :lefts], order[_RIGHT, :rights]

    if pos[head] == _VERB:
        phrase.node, phrase.kind = _clause(work, left, right, -1, _LEFT, pos, phrases), _S
        return
    kind = _NP if pos[head] == _PRON else _N if _IS_NOUN >> pos[head] & 1 else _AP
    node = _leaf(work, atoms[kind])
    # A copula takes the phrase as far as it has come, and then the words beyond itself.
    outer, copula = _find(left, right, _AUX, pos, phrases)
    if copula < 0:
        outer, _ = _find(left, right, _DET, pos, phrases)
    for side in (1 - outer, outer):
        words = right if side else left
        for word in words[:copula] if side == outer and copula >= 0 else words:
            if kind == _N and _is_word(word, _DET, pos, phrases):
                article = _leaf(work, work.builder.functors[atoms[_NP], 1 - side, _N])
                node, kind = _join(work, node, article, side, atoms[_NP]), _NP
            else:
                node = _modify(work, node, kind, side, word, pos, phrases)
    if copula >= 0:
        node = _change(work, node, atoms[_NP]) if kind == _N else node
        left, right = (left[:0], right[copula + 1 :]) if outer else (left[copula + 1 :], right[:0])
        node, kind = _clause(work, left, right, node, 1 - outer, pos, phrases), _S
    phrase.node, phrase.kind = node, kind


@inlined
def _clause(
    work: _Work,
    left: np.ndarray,
    right: np.ndarray,
    predicate: int,
    predicate_side: int,
    pos: np.ndarray,
    phrases: np.ndarray,
) -> int:
    """A verb with its dependents; or a copula, if there is the node of a `predicate`."""
    atoms, functors = work.builder
    # The nearest bare noun phrases and clauses are arguments, the one on the left first.
    room, lefts, rights = MOST_ARGUMENTS - (predicate >= 0), 0, 0
    for turn in range(max(len(left), len(right))):
        if turn < len(left) and room and _argument(left[turn], pos, phrases) >= 0:
            room, lefts = room - 1, turn + 1
        if turn < len(right) and room and _argument(right[turn], pos, phrases) >= 0:
            room, rights = room - 1, turn + 1
    category = atoms[_S]
    for side in (_LEFT, _RIGHT):
        for word in (right[:rights] if side else left[:lefts])[::-1]:
            if _argument(word, pos, phrases) >= 0:
                category = functors[category, side, _argument(word, pos, phrases)]
    if predicate >= 0:
        is_nominal = work.nodes[predicate].category == atoms[_NP]
        taken = _NP_PREDICATE if is_nominal else _AP_PREDICATE
        copula = _leaf(work, functors[category, predicate_side, taken])
        node = _join(work, copula, predicate, predicate_side, category)
    else:
        node = _leaf(work, category)
    # A modifier composes only across an argument on its own side, so the last ones come last.
    for part in range(3):
        side = _LEFT if part == 1 else _RIGHT
        words = left if part == 1 else right[rights:] if part else right[:rights]
        for turn in range(len(words)):
            word = words[turn]
            if (
                part < 2
                and turn < (rights if side else lefts)
                and _argument(word, pos, phrases) >= 0
            ):
                argument = phrases[word].node
                if phrases[word].kind == _N:
                    argument = _change(work, argument, atoms[_NP])
                node = _join(work, node, argument, side, -1)
            else:
                node = _modify(work, node, _S, side, word, pos, phrases)
    return node


@inlined
def _argument(word: int, pos: np.ndarray, phrases: np.ndarray) -> int:
    """As what a verb would take this phrase; -1 if it is a modifier."""
    phrase = phrases[word]
    if phrase.marker >= 0 or phrase.kind == _AP:
        return -1
    return _CLAUSE if phrase.kind == _S else _NP


@inlined
def _modify(
    work: _Work, node: int, kind: int, side: int, word: int, pos: np.ndarray, phrases: np.ndarray
) -> int:
    """Attach the phrase of `word`, on that `side`, to a node of that `kind`."""
    (atoms, functors), phrase = work.builder, phrases[word]
    modifier, other = functors[atoms[kind], 1 - side, kind], phrase.node
    if phrase.size == 1:  # its leaf is made already, but may be of any category
        leaf = work.nodes[other]
        leaf.category = atoms[_MARK] if pos[word] == _PUNCT else modifier
    elif phrase.marker < 0:
        other = _change(work, other, modifier)
    else:
        phrase_side, taken = int(phrase.marker < word), phrase.kind
        if taken == _N and not (kind == _N and pos[phrase.marker] == _CCONJ):
            other, taken = _change(work, other, atoms[_NP]), _NP
        marker = _leaf(work, functors[modifier, phrase_side, taken])
        other = _join(work, marker, other, phrase_side, modifier)
        for _ in range(phrase.marks[1 - phrase_side]):
            other = _join(work, other, _leaf(work, atoms[_MARK]), 1 - phrase_side, modifier)
    return _join(work, node, other, side, work.nodes[node].category)


@inlined
def _is_word(word: int, tag: int, pos: np.ndarray, phrases: np.ndarray) -> bool:
    return pos[word] == tag and phrases[word].size == 1


@inlined
def _find(
    left: np.ndarray, right: np.ndarray, tag: int, pos: np.ndarray, phrases: np.ndarray
) -> tuple[int, int]:
    """The side and the place of the nearest lone word with this tag; the place is -1 for none."""
    for side in (_LEFT, _RIGHT):
        words = right if side else left
        for place in range(len(words)):
            if _is_word(words[place], tag, pos, phrases):
                return side, place
    return _LEFT, -1


@inlined
def _node(work: _Work, category: int, item: int, left: int, right: int) -> int:
    node = work.nodes[work.used[0]]
    node.category, node.item, node.left, node.right = category, item, left, right
    work.used[0] += 1
    return work.used[0] - 1


@inlined
def _leaf(work: _Work, category: int) -> int:
    return _node(work, category, -1, -1, -1)


@inlined
def _change(work: _Work, child: int, category: int) -> int:
    p = work.tables.unary[work.nodes[child].category]
    while work.tables.parent[p] != category:
        p += 1
    return _node(work, category, p, child, -1)


@inlined
def _join(work: _Work, head: int, other: int, side: int, category: int) -> int:
    """With `other` on that `side`, by the first production that gives `category`, or any if -1."""
    left, right = (head, other) if side else (other, head)
    p = work.tables.binary[work.nodes[left].category, work.nodes[right].category]
    while category >= 0 and work.tables.parent[p] != category:
        p += 1
    return _node(work, work.tables.parent[p], p, left, right)
