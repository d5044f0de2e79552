"""The base measure of the infinite model, listed from its likeliest productions down."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count, islice

import numpy as np

from ....grammar.category import (
    BACKWARD,
    CONJ,
    FORWARD,
    VARIABLE,
    Atom,
    Category,
    Functor,
    atoms,
    is_punctuation,
)
from ....grammar.rules import RAISE, RuleSet
from ....parsing.grammar import Grammar, Production

Prior = Callable[[Category], float]


def likeliest_functors(basis: list[Atom], prior: Prior) -> Iterator[Functor]:
    """Every functor over these atoms, in falling order of a category grammar's probability.

    A functor is less likely than its parts, and the less likely the rarer they are. So it need not
    be queued before its parts, and the functor of the next likelier argument, are out.
    """
    found: list[Category] = []
    queue: list[tuple[float, int, Category, int, int]] = []
    arrivals = count()
    waiting: list[tuple[int, str]] = []

    def push(category: Category, result: int = -1, argument: int = -1) -> None:
        heappush(queue, (-prior(category), next(arrivals), category, result, argument))

    def push_row(result: int, slash: str, argument: int) -> None:
        argument += argument == result  # a modifier is likelier than its row, and is queued apart
        if argument < len(found):
            push(Functor(found[result], slash, found[argument]), result, argument)
        else:
            waiting.append((result, slash))

    for atom in basis:
        push(atom)
    while queue:
        _, _, category, result, argument = heappop(queue)
        newest, resumed, waiting = len(found), waiting, []
        found.append(category)
        for row in resumed:
            push_row(*row, newest)
        for slash in (FORWARD, BACKWARD):
            push(Functor(category, slash, category))
            push_row(newest, slash, 0)
        if isinstance(category, Functor):
            if result >= 0:
                push_row(result, category.slash, argument + 1)
            yield category


@dataclass(frozen=True)
class Productions:
    """P productions over C categories. The grammar's categories come first, in its order.

    Parent C is the start symbol, which rewrites as a root. A unary production has -1 on the right,
    and stands after those that make its child.
    """

    categories: list[Category]
    rules: np.ndarray  # int64[P, 3]: parent, left and right
    pseudo_counts: np.ndarray  # float64[P]
    #: float64[C + 1]: the sum of a parent's pseudo-counts, with those of the unlisted tail.
    totals: np.ndarray
    #: int64[P]: 0 for the grammar's own, or else the functor's place in the prior's order, from 1.
    ranks: np.ndarray

    @classmethod
    def of(
        cls,
        grammar: Grammar,
        rules: RuleSet,
        prior: Prior,
        concentration: float,
        novelty: float,
        functors: int,
    ) -> "Productions":
        r"""Each X shares `concentration` among the grammar's productions, by their children.

        It shares `novelty` among X/Y Y and Y X\Y for every category Y, by the prior of Y. Of these,
        the first `functors` are listed.
        """
        index = dict(grammar.index)
        basis = dict.fromkeys(atom for known in index for atom in atoms(known) if _is_free(atom))
        ranks: dict[tuple[int, int, int], int] = {}
        masses: dict[tuple[int, int, int], float] = defaultdict(float)
        for rank, functor in enumerate(islice(likeliest_functors([*basis], prior), functors), 1):
            parent, whole, argument = (
                index.setdefault(part, len(index))
                for part in (functor.result, functor, functor.argument)
            )
            if functor.slash == FORWARD and ">" in rules.binary:
                rule = parent, whole, argument
            elif functor.slash == BACKWARD and "<" in rules.binary:
                rule = parent, argument, whole
            else:
                continue
            ranks[rule], masses[rule] = rank, novelty * prior(functor.argument) / 2

        start = len(index)
        own = [(p.parent, p.left, p.right) for p in _without_cycles(grammar.productions)]
        own += [(start, i, -1) for category, i in index.items() if rules.is_root(category)]
        own = list(dict.fromkeys(own))
        parents, left, right = np.array(own, np.int64).reshape(-1, 3).T
        # The root tempers the prior, which would leave next to nothing for a pair of functors.
        likely = np.sqrt([*map(prior, index), 1.0])
        shares = likely[left] * likely[right]
        shares *= concentration / np.bincount(parents, shares)[parents]
        for rule, share in zip(own, shares.tolist()):
            ranks[rule] = 0
            masses[rule] += share
        totals = np.bincount(parents, shares, start + 1) + np.append(np.full(start, novelty), 0)
        return cls(
            list(index),
            np.array(list(masses), np.int64).reshape(-1, 3),
            np.array(list(masses.values())),
            totals,
            np.array([ranks[rule] for rule in masses], np.int64),
        )


def _is_free(atom: Atom) -> bool:
    """Whether the atom may be part of an invented category."""
    return not is_punctuation(atom) and atom != CONJ and atom.feature != VARIABLE


def _without_cycles(productions: list[Production]) -> Iterator[Production]:
    """With type-raising last, and no unary production whose parent an earlier one has rewritten."""
    rewritten: set[int] = set()
    for production in sorted(productions, key=lambda production: production.rule == RAISE):
        if production.right < 0:
            if production.parent in rewritten or production.parent == production.left:
                continue
            rewritten.add(production.left)
        yield production
