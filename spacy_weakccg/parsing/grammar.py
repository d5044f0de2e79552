"""A rule set and an inventory of categories, compiled to integer tables."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..core.table import offsets_of
from ..errors import WeakCCGError
from ..grammar.category import (
    BACKWARD,
    FORWARD,
    Atom,
    Category,
    Functor,
    is_modifier,
    is_punctuation,
    parse_category,
    parts,
    skeleton,
    spell,
)
from ..grammar.rules import (
    BINARY_RULES,
    CHANGE,
    COMBINATORS,
    GLUE_LEFT,
    GLUE_RIGHT,
    LEFT,
    RAISE,
    RIGHT,
    RuleSet,
    head_child,
)
from ..grammar.templates import INDUCED_RULES, are_induced

#: The most categories, lexical and derived, in a grammar. The table of pairs grows as its square.
MAX_CATEGORIES = 12_000
#: The most pairs of categories to try under `composition="all"`, where they multiply for minutes.
MAX_PAIRS = 5_000_000

#: How a constituent was made. Normal form and the order of unary rules depend on it.
PLAIN, COMPOSED_FORWARD, COMPOSED_BACKWARD, CHANGED, RAISED = range(5)
STATES = 5


class Production(NamedTuple):
    """`parent -> left right` by the index of each category. A unary one has -1 on the right."""

    left: int
    right: int
    parent: int
    rule: str


class Tables(NamedTuple):
    """What the chart needs of C categories and P productions."""

    binary: np.ndarray  # int32[C, C]: the first production of a pair of children, or -1
    unary: np.ndarray  # int32[C]: the first production of a single child, or -1
    last: np.ndarray  # bool[P]: no further production has these children
    parent: np.ndarray  # int32[P]
    state: np.ndarray  # int8[P]: the parent's
    barred: np.ndarray  # int8[P, 2]: a bit for each state that a child may not be in


class Grammar:
    """Categories and productions. The lexical categories come first, in the order given.

    A tree is an array of steps, children before parents: a production's index, or `~category` for
    a leaf. The two indices after the productions are glue, by the side of its head.
    """

    def __init__(
        self,
        categories: Sequence[Category],
        productions: Sequence[Production],
        roots: np.ndarray,
        normal_form: bool,
    ) -> None:
        self.categories, self.productions = list(categories), list(productions)
        self.roots, self.normal_form = roots, normal_form
        self.index = {category: i for i, category in enumerate(categories)}
        self.rules = [p.rule for p in productions] + [GLUE_LEFT, GLUE_RIGHT]
        columns = np.array([p[:3] for p in productions], np.int32).reshape(-1, 3).T
        self.left, self.right, self.parent = np.ascontiguousarray(columns)

    @classmethod
    def compile(cls, categories: Iterable[Category], rules: RuleSet) -> "Grammar":
        """Close the categories under the rules."""
        seeds = list(categories)
        if are_induced(seeds):  # such a dictionary means nothing without its type-changing rules
            rules = replace(rules, unary=[*rules.unary, *INDUCED_RULES.unary])
        if rules.modifiers:
            phrases = [category for category in seeds if not is_punctuation(category)]
            seeds += [Functor(c, slash, c) for c in phrases for slash in (FORWARD, BACKWARD)]
        closure = _Closure(list(dict.fromkeys(seeds)), rules)
        roots = np.array([rules.is_root(category) for category in closure.categories])
        return cls(closure.categories, sorted(closure.productions), roots, rules.normal_form)

    @cached_property
    def tables(self) -> Tables:
        size = len(self.categories)
        children = self.left.astype(np.int64) * (size + 1) + self.right
        first = np.flatnonzero(np.diff(children, prepend=-2))
        # Column -1, the last, takes the unary productions.
        table = np.full((size, size + 1), -1, np.int32)
        table[self.left[first], self.right[first]] = first
        kinds = {rule: self._normal_form(rule) for rule in set(self.rules)}
        columns = np.array([kinds[p.rule] for p in self.productions], np.int8).reshape(-1, 3)
        return Tables(
            table,
            table[:, -1].copy(),
            np.diff(children, append=-2) != 0,
            self.parent,
            columns[:, 0].copy(),
            columns[:, 1:].copy(),
        )

    def _normal_form(self, rule: str) -> tuple[int, int, int]:
        """The state that a rule gives, and the states that it bars on the left and the right."""
        if rule in (CHANGE, RAISE):
            return CHANGED if rule == CHANGE else RAISED, 0, 0
        combinator = COMBINATORS.get(rule)
        if not self.normal_form:
            return PLAIN, 0, 0
        if not combinator:  # what was raised is there to compose
            return PLAIN, 1 << RAISED, 1 << RAISED
        side = combinator.functor_side
        composed = (COMPOSED_FORWARD, COMPOSED_BACKWARD)[side]
        barred = [1 << RAISED, 1 << RAISED]
        barred[side] = 1 << composed | (0 if combinator.degree else 1 << RAISED)
        return composed if combinator.degree else PLAIN, barred[LEFT], barred[RIGHT]

    @cached_property
    def head_sides(self) -> np.ndarray:
        """For each step that is no leaf, the child with Garrette's head; -1 if it is unary."""
        categories = self.categories
        sides = [
            head_child(rule, categories[left], categories[right]) if right >= 0 else -1
            for left, right, _, rule in self.productions
        ]
        return np.array([*sides, LEFT, RIGHT], np.int8)

    def to_state(self) -> dict[str, Any]:
        return {
            "categories": [spell(category) for category in self.categories],
            "productions": [self.left, self.right, self.parent, self.rules[:-2]],
            "roots": self.roots,
            "normal_form": self.normal_form,
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> "Grammar":
        *columns, rules = state["productions"]
        productions = list(map(Production, *(column.tolist() for column in columns), rules))
        categories = [parse_category(text) for text in state["categories"]]
        return cls(categories, productions, state["roots"], state["normal_form"])


class _Closure:
    """Every category and production that the rules give, found by an agenda.

    Composition alone could go on for ever, so its result must have the shape of a category that
    some other one contains. Everything else makes parts of what it is given, or one of a fixed few.
    """

    def __init__(self, categories: list[Category], rules: RuleSet) -> None:
        self.rules, self.categories = rules, categories
        self.index = {category: i for i, category in enumerate(categories)}
        self.productions: set[Production] = set()
        self.pairs = 0
        seeds = [*categories, *rules.unary_sources]
        seeds += [result for source in rules.unary_sources for _, result in rules.rewrite(source)]
        self.shapes = {skeleton(part) for seed in seeds for part in parts(seed)}
        self.sought = self._sought(seeds)
        waiting: dict[tuple[str, int, Hashable], list[int]] = defaultdict(list)
        for new, category in enumerate(self.categories):  # the list grows as the loop runs
            for rule, result in rules.rewrite(category):
                self._add(new, -1, result, rule)
            for name in rules.binary:
                for side in (LEFT, RIGHT):
                    if (key := BINARY_RULES[name].key(category, side)) is not None:
                        waiting[name, side, key].append(new)
                        for old in waiting[name, 1 - side, key]:
                            self._combine(name, *((new, old) if side == LEFT else (old, new)))

    def _sought(self, seeds: list[Category]) -> set[Category]:
        """The atoms that can be extracted: NP, if some category takes an S/NP."""
        functors = [p for seed in seeds for p in parts(seed) if isinstance(p, Functor)]
        wanted = [f.argument for f in functors if not is_modifier(f)] + self.rules.unary_sources
        return {
            skeleton(gapped.argument)
            for gapped in wanted
            if isinstance(gapped, Functor)
            and gapped.slash == FORWARD
            and isinstance(gapped.argument, Atom)
        }

    def _combine(self, name: str, left: int, right: int) -> None:
        self.pairs += 1
        if self.pairs > MAX_PAIRS and self.rules.composition == "all":
            raise WeakCCGError(
                f'With composition="all", over {MAX_PAIRS:,} pairs of these categories may '
                'combine, which is the limit. Use "needed", or drop the rarest categories.'
            )
        children = self.categories[left], self.categories[right]
        if (result := BINARY_RULES[name](*children)) is None:
            return
        combinator = COMBINATORS.get(name)
        if combinator and combinator.degree and isinstance(result, Functor):
            if skeleton(result) not in self.shapes:
                return
            if self.rules.composition == "needed":
                functor = children[combinator.functor_side]
                passes_modifier = result.slash != combinator.slash
                extracts = name == ">B" and skeleton(result.argument) in self.sought
                if not (passes_modifier if is_modifier(functor) else extracts):
                    return
        self._add(left, right, result, name)

    def _add(self, left: int, right: int, result: Category, rule: str) -> None:
        if result not in self.index:
            if len(self.categories) >= MAX_CATEGORIES:
                raise WeakCCGError(
                    f"The dictionary and the rules give more than {MAX_CATEGORIES:,} categories, "
                    "which is the limit. Drop the rarest categories, or use fewer rules."
                )
            self.index[result] = len(self.categories)
            self.categories.append(result)
        self.productions.add(Production(left, right, self.index[result], rule))


def square_offsets(starts: np.ndarray) -> np.ndarray:
    """Where each sentence's matrix of (length + 1)² cells starts in a flat array."""
    return offsets_of((starts[1:] - starts[:-1] + 1) ** 2)
