"""The labels that the network can give, and the structural rules of UD that they keep to."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from ..core.compute import inlined
from ..grammar.relations import LABELS, UPOS

#: The shipped weights have an output for each of these, in this order.
RELATIONS = (
    *LABELS,
    *("clf", "dislocated", "expl", "fixed", "goeswith", "list", "orphan", "reparandum", "vocative"),
)
#: Only a person can tell these, so they are given only if the user's trees have them.
_UNGUESSED = "goeswith list orphan reparandum"
_RIGHTWARD = "appos conj fixed flat goeswith"
#: Function words, and the dependents that they may have all the same.
_LEAVES, _UNDER_LEAVES = "aux case cc cop det fixed goeswith mark punct", "cc conj fixed punct"
#: A head has one dependent at most from each of these.
_UNIQUE = ("nsubj csubj", "obj", "cop")
#: The tags that a relation needs, and those that it excludes, as UD's validator has them.
_NEEDS = {
    "advmod": "ADJ ADV CCONJ DET PART SYM",
    "aux": "AUX",
    "cop": "AUX DET PRON SYM",
    "det": "DET PRON",
    "expl": "DET PART PRON",
    "nummod": "NOUN NUM SYM",
    "punct": "PUNCT",
}
_EXCLUDES = {
    "case": "ADJ AUX DET NUM PRON PROPN",
    "cc": "ADJ AUX DET INTJ NOUN NUM PRON PROPN VERB",
    "mark": "ADJ AUX DET INTJ NOUN NUM PRON PROPN",
}
#: A rule is lifted for a relation if more than this share of the user's arcs with it break it.
_TOLERANCE = 0.05
#: A noun with one of these, and no subject or copula, is no predicate, and so takes no `obl`.
_NOMINAL_RELATIONS = "dislocated expl iobj nmod nsubj obj obl vocative"
_IS_NOMINAL = np.isin(UPOS, ("NOUN", "PRON", "PROPN"))
_DEP, _PROPN = RELATIONS.index("dep"), UPOS.index("PROPN")


class Rules(NamedTuple):
    #: bool[UPOS, the head is on the right, relations]
    allowed: np.ndarray
    is_leaf: np.ndarray  # bool[relations]
    suits_leaf: np.ndarray  # bool[relations]
    #: int64[relations]: a bit for its set in `_UNIQUE`, or 0.
    slots: np.ndarray

    @classmethod
    def of(cls, relations: Sequence[str]) -> "Rules":
        def among(names: str, choices: Sequence[str] = relations) -> np.ndarray:
            return np.isin(choices, names.split())

        allowed = np.ones((len(UPOS), 2, len(relations)), bool)
        for name, tags in _NEEDS.items():
            allowed[~among(tags, UPOS), :, relations.index(name)] = False
        for name, tags in _EXCLUDES.items():
            allowed[among(tags, UPOS), :, relations.index(name)] = False
        allowed[UPOS.index("PUNCT")] = among("punct")
        allowed[:, 1, among(_RIGHTWARD)] = False
        allowed[:, :, among(f"ROOT {_UNGUESSED}")] = False
        slots = sum(among(names) << bit for bit, names in enumerate(_UNIQUE))
        return cls(allowed, among(_LEAVES), among(_UNDER_LEAVES), np.array(slots, np.int64))

    def yielding_to(self, heads: np.ndarray, labels: np.ndarray, tags: np.ndarray) -> "Rules":
        """The user's own conventions outrank UD's. A label of -1 is unknown."""
        words, size = np.flatnonzero(labels > 0), len(self.slots)
        own, above = labels[words], heads[words]
        least = _TOLERANCE * np.bincount(own, minlength=size)
        seen = np.zeros(self.allowed.shape)
        np.add.at(seen, (tags[words], (above > words).astype(int), own), 1)
        parents = labels[np.unique(above[~self.suits_leaf[own]])]
        has_children = np.bincount(parents[parents > 0], minlength=size) > least
        _, first = np.unique(above * size + own, return_index=True)
        repeats = np.bincount(np.delete(own, first), minlength=size) > least
        allowed = self.allowed | (seen > least)
        return Rules(allowed, self.is_leaf & ~has_children, self.suits_leaf, self.slots * ~repeats)


@dataclass(frozen=True)
class LabelSet:
    """The labeller's outputs: the relations, and then the user's subtypes of them.

    A relation that the user gives both with subtypes and bare has a subtype `relation:`.
    """

    relations: list[str]
    subtypes: list[str]

    @classmethod
    def of(cls, given: Sequence[str | None] = ()) -> "LabelSet":
        full = sorted({label for label in given if label and label.lower() != "root"})
        bases = [label.partition(":")[0] for label in full]
        divided = {base for base, label in zip(bases, full) if base != label}
        subtypes = [_subtype(label) for base, label in zip(bases, full) if base in divided]
        return cls(list(dict.fromkeys([*RELATIONS, *bases])), subtypes)

    @cached_property
    def names(self) -> list[str]:
        return [*self.relations, *(name for name in self.subtypes if name[-1] != ":")]

    @cached_property
    def rivals(self) -> np.ndarray:
        """For each output, -1 if it is a relation, or else the relation that it divides."""
        bases = [self.relations.index(name.partition(":")[0]) for name in self.subtypes]
        return np.array([-1] * len(self.relations) + bases)

    def outputs(self, given: Sequence[str | None]) -> np.ndarray:
        """int64[labels, 2]: the output of each one's relation and of its subtype, or -1."""
        index = {name: i for i, name in enumerate([*self.relations, *self.subtypes]) if i}
        names = ((label or "").partition(":")[0] for label in given)
        pairs = [(index.get(a, -1), index.get(_subtype(b or ""), -1)) for a, b in zip(names, given)]
        return np.array(pairs, np.int64).reshape(-1, 2)

    def with_subtypes(self, relations: np.ndarray, scores: np.ndarray) -> np.ndarray:
        """Indices into `names`, from each token's relation and its scores for all outputs."""
        if not self.subtypes:
            return relations
        divided, labels = np.flatnonzero(np.isin(relations, self.rivals)), relations.copy()
        is_own = self.rivals == relations[divided, None]
        outputs = [*self.relations, *self.subtypes]
        numbers = np.array([self.names.index(name.removesuffix(":")) for name in outputs])
        labels[divided] = numbers[np.where(is_own, scores[divided], -np.inf).argmax(axis=1)]
        return labels


def _subtype(label: str) -> str:
    return label if ":" in label else f"{label}:"


def best_relations(
    probabilities: np.ndarray, heads: np.ndarray, tags: np.ndarray, rules: Rules
) -> np.ndarray:
    """Each token's likeliest relation that the rules leave it. A root has 0."""
    chosen = _bottom_up(probabilities, heads, tags, rules)
    while len(wrong := _misfits(chosen, heads, tags, rules)):
        probabilities = probabilities.copy()
        probabilities[wrong, chosen[wrong]] = -1
        chosen = _bottom_up(probabilities, heads, tags, rules)
    return chosen


def _misfits(chosen: np.ndarray, heads: np.ndarray, tags: np.ndarray, rules: Rules) -> np.ndarray:
    """The words whose relation breaks a rule that shows only once their head has its own."""

    def among(names: str) -> np.ndarray:
        return _relations_among(names, len(rules.slots))[chosen]

    is_clause = np.zeros(len(heads), bool)
    is_clause[heads[among("cop csubj nsubj")]] = True
    is_nominal = among(_NOMINAL_RELATIONS) & _IS_NOMINAL[tags] & ~is_clause
    is_leaf, is_cc, is_fixed = rules.is_leaf[chosen], among("cc"), among("fixed")
    wrong = among("obl") & is_nominal[heads]
    wrong |= is_cc & (is_leaf & (is_cc | is_fixed))[heads]
    wrong |= is_fixed & ((is_leaf & is_fixed)[heads] | (tags == _PROPN) | (tags[heads] == _PROPN))
    return np.flatnonzero(wrong)


@cache
def _relations_among(names: str, size: int) -> np.ndarray:
    return np.isin(np.arange(size), [RELATIONS.index(name) for name in names.split()])


def _bottom_up(
    probabilities: np.ndarray, heads: np.ndarray, tags: np.ndarray, rules: Rules
) -> np.ndarray:
    """A probability of -1 is never chosen.

    A word chooses after its dependents. If a sister has its unique relation, the surer keeps it.
    """
    size = len(heads)
    chosen, barred = np.zeros((2, size), np.int64)
    waiting, holders = np.bincount(heads, minlength=size), np.full((size, 1 << len(_UNIQUE)), -1)
    is_parent = np.zeros(size, bool)
    _choose(probabilities, heads, tags, rules, waiting, barred, is_parent, holders, chosen)
    return chosen


@inlined
def _choose(
    probabilities: np.ndarray,
    heads: np.ndarray,
    tags: np.ndarray,
    rules: Rules,
    waiting: np.ndarray,
    barred: np.ndarray,
    is_parent: np.ndarray,
    holders: np.ndarray,
    chosen: np.ndarray,
) -> None:
    for start in range(len(heads)):
        word = start
        while waiting[word] == 0:
            waiting[word], head, chooser = -1, heads[word], word
            while chooser >= 0:
                allowed, best, top = rules.allowed[tags[chooser], int(head > chooser)], _DEP, -1.0
                for label in range(len(allowed)):
                    is_barred = rules.slots[label] & barred[chooser]
                    is_barred |= rules.is_leaf[label] and is_parent[chooser]
                    if allowed[label] and not is_barred and probabilities[chooser, label] > top:
                        best, top = label, probabilities[chooser, label]
                chosen[chooser], slot = best, rules.slots[best]
                is_parent[head] |= not rules.suits_leaf[best]
                rival = holders[head, slot]
                if slot and (rival < 0 or top > probabilities[rival, chosen[rival]]):
                    holders[head, slot], chooser = chooser, rival
                elif not slot:
                    chooser = -1
                if chooser >= 0:
                    barred[chooser] |= slot
            waiting[head] -= 1
            word = head
