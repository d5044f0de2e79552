"""What CCG itself says of which categories are likely, alone and side by side (Garrette §3.2)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Protocol, runtime_checkable

import numpy as np

from .category import (
    BACKWARD,
    CONJ,
    FORWARD,
    NP,
    Atom,
    Category,
    Conjunct,
    Functor,
    N,
    atoms,
    is_modifier,
    is_punctuation,
    parts,
    skeleton,
    spine,
)
from .rules import COMBINATORS, LEFT, RIGHT


@runtime_checkable  # a config checks a setting that may be a prior or null
class CategoryPrior(Protocol):
    def __call__(
        self, categories: Sequence[Category], counts: Iterable[float]
    ) -> Callable[[Category], float]:
        """The weight of any category, given rough corpus counts of the dictionary's."""


@dataclass(frozen=True)
class UniformCategories:
    """All categories are alike."""

    def __call__(
        self, categories: Sequence[Category], counts: Iterable[float]
    ) -> Callable[[Category], float]:
        return lambda category: 1 / len(categories)


@dataclass(frozen=True)
class Complexity:
    """Baldridge's (2008) prior: inversely as the number of a category's parts."""

    def __call__(
        self, categories: Sequence[Category], counts: Iterable[float]
    ) -> Callable[[Category], float]:
        def weight(category: Category) -> float:
            return 1 / sum(1 for _ in parts(category))

        total = sum(map(weight, categories))
        return lambda category: weight(category) / total


@dataclass(frozen=True)
class CategoryGrammar:
    """Garrette's distribution over all categories (§3.2.2).

    p_terminal: The chance that a category is an atom. Above one half, the total is 1.
    p_modifier: The share of functors set aside for modifiers.
    p_forward: The chance that a slash leans forward.
    p_punctuation: The chance of a punctuation mark, if the dictionary has any.
    smoothing: What is added to the count of every atom.
    """

    p_terminal: float = 0.7
    p_modifier: float = 0.2
    p_forward: float = 0.5
    p_punctuation: float = 0.1
    smoothing: float = 1.0

    def __call__(
        self, categories: Sequence[Category], counts: Iterable[float]
    ) -> Callable[[Category], float]:
        seen: dict[Atom, float] = defaultdict(lambda: self.smoothing)
        for category, count in zip(categories, counts):
            for atom, times in Counter(atoms(category)).items():
                seen[atom] += times * float(count)
        totals = [sum(n for a, n in seen.items() if is_punctuation(a) == p) for p in (False, True)]
        p_punctuation = self.p_punctuation if totals[True] else 0.0

        def p_atom(atom: Atom) -> float:
            return seen.get(atom, self.smoothing) / (totals[is_punctuation(atom)] or 1.0)

        @cache
        def p_phrase(category: Category) -> float:
            if isinstance(category, Atom):
                return self.p_terminal * p_atom(category)
            if isinstance(category, Conjunct):  # the paper writes X[conj] as X\X
                return p_phrase(Functor(category.category, BACKWARD, category.category))
            result, slash, argument = category
            p_parts = (1 - self.p_modifier) * p_phrase(result) * p_phrase(argument)
            if is_modifier(category):
                p_parts += self.p_modifier * p_phrase(result)
            p_slash = self.p_forward if slash == FORWARD else 1 - self.p_forward
            return (1 - self.p_terminal) * p_slash * p_parts

        def probability(category: Category) -> float:
            if isinstance(category, Atom) and is_punctuation(category):
                return self.p_punctuation * p_atom(category)
            return (1 - p_punctuation) * p_phrase(category)

        return probability


def combinability(lefts: Sequence[Category], rights: Sequence[Category]) -> np.ndarray:
    """Which categories can combine with which on their right (Garrette §3.2.3, table 3.1).

    Returns bool[len(lefts) + 1, len(rights) + 1]. The last row is the start of the sentence and
    the last column its end. Punctuation and `conj` combine with anything.
    """
    table = np.zeros((len(lefts) + 1, len(rights) + 1), dtype=bool)
    left_forms, right_forms = _forms(lefts, BACKWARD), _forms(rights, FORWARD)
    for name in (">", "<", ">B", ">B2", "<B", "<Bx", "<Bx2"):
        rule = COMBINATORS[name]
        by_key = defaultdict(list)
        for right in right_forms:
            by_key[rule.key(right, RIGHT)].append(right)
        for left, rows in left_forms.items():
            key = rule.key(left, LEFT)
            if key is None or (rule.slash == BACKWARD and rule.degree and key in (N, NP)):
                continue
            for right in by_key[key]:
                if rule(left, right) is not None:
                    table[np.ix_(rows, right_forms[right])] = True
    table[-1, :-1] = [not _seeks(category, BACKWARD) for category in rights]
    table[:-1, -1] = [not _seeks(category, FORWARD) for category in lefts]
    table[[i for i, category in enumerate(lefts) if _is_free(category)], :] = True
    table[:, [i for i, category in enumerate(rights) if _is_free(category)]] = True
    return table


def _forms(categories: Sequence[Category], far_side: str) -> dict[Category, list[int]]:
    """What the categories can become by taking arguments on their far side, or by N => NP."""
    forms = defaultdict(list)
    for index, category in enumerate(categories):
        for stage in spine(category):
            forms[stage].append(index)
            if skeleton(stage) == N:
                forms[NP].append(index)
            if not isinstance(stage, Functor) or stage.slash != far_side:
                break
    return forms


def _seeks(category: Category, slash: str) -> bool:
    """Whether the category needs a word on that side. What a modifier passes on does not count."""
    for stage in spine(category):
        if isinstance(stage, Functor) and stage.slash == slash:
            return True
        if is_modifier(stage):
            return False
    return isinstance(category, Conjunct) and slash == BACKWARD


def _is_free(category: Category) -> bool:
    return is_punctuation(category) or category == CONJ
