"""Heads and labels for many trees at once, by Garrette's convention and by UD's."""

from itertools import product
from typing import NamedTuple

import numpy as np

from ..core.compute import inlined
from ..grammar.relations import (
    ADNOMINAL,
    ADVERBIAL,
    ALWAYS,
    IF_AUXILIARY,
    LABELS,
    UNLESS_VERB,
    UPOS,
    Relation,
    likely_pos,
    modifier_label,
    relation,
)
from ..grammar.rules import LEFT
from .decode import NO_STEP, Trees
from .grammar import Grammar

#: Saved `Readings` hold indices into this, so a change to it needs a new format.
_NAMES = (*LABELS, ADNOMINAL, ADVERBIAL)
#: Labels from here on are stand-ins, which `Readings.modifiers` resolves.
_MODIFIER = len(LABELS)
_CASE, _MARK, _COP, _AUX = map(_NAMES.index, ("case", "mark", "cop", "aux"))
_NSUBJ, _OBJ, _OBL, _NMOD = map(_NAMES.index, ("nsubj", "obj", "obl", "nmod"))
_CCOMP, _XCOMP, _ADVCL, _ADVMOD = map(_NAMES.index, ("ccomp", "xcomp", "advcl", "advmod"))
_CC, _CONJ, _FLAT, _PUNCT = map(_NAMES.index, ("cc", "conj", "flat", "punct"))
#: What marks a phrase, as `modifier_label` takes it. A later one outranks an earlier one.
_MARKERS = ("", "case", "mark")
_HAS_ADPOSITION, _IS_CLAUSE = map(_MARKERS.index, ("case", "mark"))
_PART_POS, _PROPN_POS = map(UPOS.index, ("PART", "PROPN"))
_AUX_POS, _VERB_POS, _PUNCT_POS, _CCONJ_POS = map(UPOS.index, ("AUX", "VERB", "PUNCT", "CCONJ"))
#: The dependents that show a clause to be finite, as bits.
_FINITE = 1 << _NSUBJ | 1 << _AUX


class Readings(NamedTuple):
    """`grammar.relations` as tables."""

    head_sides: np.ndarray  # int8[steps]
    relations: np.ndarray  # int8[steps, 3]: the fields of a Relation
    pos: np.ndarray  # int8[categories]
    modifiers: np.ndarray  # int8[2, UPOS, _MARKERS, 2]: the arguments of modifier_label

    @classmethod
    def of(cls, grammar: Grammar) -> "Readings":
        categories = grammar.categories
        found = [
            relation(rule, categories[left], categories[right]) if right >= 0 else Relation("dep")
            for left, right, _, rule in grammar.productions
        ] + 2 * [Relation("dep")]
        cases = product((ADNOMINAL, ADVERBIAL), UPOS, _MARKERS, (False, True))
        modifiers = [_NAMES.index(modifier_label(*case)) for case in cases]
        return cls(
            grammar.head_sides,
            np.array([(_NAMES.index(a), b, _NAMES.index(c)) for a, b, c in found], np.int8),
            np.array([UPOS.index(likely_pos(category)) for category in categories], np.int8),
            np.array(modifiers, np.int8).reshape(2, len(UPOS), len(_MARKERS), 2),
        )

    def with_subjects_before_verbs(self) -> "Readings":
        """For a language in which S/NP is a verb that lacks its subject, and takes an object."""
        relations = self.relations.copy()
        relations[(relations[:, 0] == _NSUBJ) & (self.head_sides == LEFT), 0] = _OBJ
        return self._replace(relations=relations)


def content_sides(readings: Readings) -> np.ndarray:
    """For each step, the child with UD's head, as far as its categories show."""
    _, when, function = readings.relations.T
    gives_way = (when >= UNLESS_VERB) | ((when == IF_AUXILIARY) & (function == _AUX))
    gives_way |= (function == _COP) & (readings.relations[:, 0] == _XCOMP)
    return np.where(gives_way, 1 - readings.head_sides, readings.head_sides).astype(np.int8)


class Dependencies(NamedTuple):
    """Arrays over tokens. Heads count from the start of the batch, and a root gives its own."""

    categories: np.ndarray
    ccg_heads: np.ndarray
    heads: np.ndarray
    labels: np.ndarray  # indices into LABELS


def dependencies(trees: Trees, readings: Readings, pos: np.ndarray, ud: bool) -> Dependencies:
    """`pos` has indices into UPOS, or -1 to go by the category. Without `ud`, heads are CCG's."""
    found = Dependencies(*np.zeros((4, trees.starts[-1]), np.int64))
    pos = pos.astype(np.int64)
    _attach(trees.steps, readings, pos, ud, found, np.zeros((6, len(found.heads)), np.int64))
    if ud:
        _relabel(found.heads, found.labels, pos, np.zeros_like(found.heads))
        _lift_final_punctuation(found, trees.starts)
    return found


def _lift_final_punctuation(found: Dependencies, starts: np.ndarray) -> None:
    """Any phrase that ends a sentence can absorb its last mark, but UD gives it to the root."""
    roots = np.flatnonzero(found.heads == np.arange(len(found.heads)))
    last = starts[1:] - 1
    is_mark = found.labels[last] == _PUNCT
    found.heads[last[is_mark]] = roots[is_mark]


@inlined
def _attach(
    steps: np.ndarray,
    readings: Readings,
    pos: np.ndarray,
    ud: bool,
    found: Dependencies,
    notes: np.ndarray,
) -> None:
    categories, ccg_heads, heads, labels = found
    # For each phrase on the stack, its head in CCG and its content word.
    functors, contents = notes[0], notes[1]
    markers, gave_way, is_conjunct, has_subject = notes[2], notes[3], notes[4], notes[5]
    token = top = 0
    for step in steps:
        if step < 0:
            categories[token] = ~step
            ccg_heads[token] = heads[token] = functors[top] = contents[top] = token
            if pos[token] < 0:
                pos[token] = readings.pos[~step]
            token, top = token + 1, top + 1
        elif step != NO_STEP and readings.head_sides[step] >= 0:
            top -= 1
            own, other = top - 1 + readings.head_sides[step], top - readings.head_sides[step]
            functor, head, dependent = functors[own], contents[own], contents[other]
            ccg_heads[functors[other]] = functor
            label, when, function = readings.relations[step]
            if ud and _gives_way(when, pos[head], head == functor, pos[dependent]):
                gave_way[head] = head == functor
                head, dependent, label = dependent, head, function
            if pos[dependent] == _CCONJ_POS and dependent < head:
                label, is_conjunct[head] = _CC, label < _MODIFIER and label != _CC
            elif label >= _MODIFIER and is_conjunct[dependent] and dependent > head:
                label = _CONJ
            elif label == _NSUBJ and has_subject[head]:
                label = _OBJ
            elif label >= _MODIFIER:
                label = readings.modifiers[
                    label - _MODIFIER, pos[dependent], markers[dependent], int(dependent > head)
                ]
            elif label == _OBJ and markers[dependent] == _HAS_ADPOSITION:
                label = _OBL
            heads[dependent] = head
            has_subject[head] |= label == _NSUBJ
            labels[dependent] = _PUNCT if pos[dependent] == _PUNCT_POS else label
            if label in (_CASE, _MARK, _COP, _NSUBJ):
                marker = _HAS_ADPOSITION if label == _CASE else _IS_CLAUSE
                markers[head] = max(markers[head], marker)
            functors[top - 1], contents[top - 1] = functor, head
    for token in range(len(heads)):  # what depended on a function word depends on its content word
        while gave_way[heads[token]]:
            heads[token] = heads[heads[token]]


@inlined
def _relabel(heads: np.ndarray, labels: np.ndarray, pos: np.ndarray, below: np.ndarray) -> None:
    """Labels that depend on all of a word's dependents, which no single step sees.

    `below` gets a bit for the label of each dependent.
    """
    for word in range(len(heads)):
        below[heads[word]] |= 1 << labels[word]
    for word in range(len(heads)):
        head, label = heads[word], labels[word]
        if head == word or label == _PUNCT:
            continue
        is_verb, on_verb = pos[word] == _VERB_POS, pos[head] == _VERB_POS
        if below[word] >> _CC & 1 and word > head and is_verb == on_verb:
            labels[word] = _CONJ
        elif label == _CCOMP and is_verb and not below[word] & _FINITE:
            labels[word] = _XCOMP if word > head else _ADVCL
        elif label == _ADVMOD and pos[word] == _PART_POS and on_verb:
            if word < head != heads[head] and not below[head] & _FINITE:
                labels[word] = _MARK
        elif label == _NMOD and pos[word] == pos[head] == _PROPN_POS and word > head:
            labels[word] = _NMOD if below[word] >> _CASE & 1 else _FLAT


@inlined
def _gives_way(when: int, pos: int, is_functor: bool, dependent_pos: int) -> bool:
    if dependent_pos == _PUNCT_POS:
        return False
    if when == IF_AUXILIARY:
        return is_functor and pos == _AUX_POS
    return when == ALWAYS or (when == UNLESS_VERB and pos != _VERB_POS) or pos == _PUNCT_POS
