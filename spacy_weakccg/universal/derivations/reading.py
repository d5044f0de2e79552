"""The derivations of a batch of labelled trees."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.table import owners_of
from ...grammar.relations import UPOS
from .order import outside_in
from .phrases import Dependents, Phrases, Role, roles_of
from .relatives import find_gaps
from .walk import walk

_PRON = UPOS.index("PRON")


class LabelledTrees(NamedTuple):
    """A projective tree for each sentence. Heads count from the start, and a root gives its own."""

    starts: np.ndarray
    #: Indices into UPOS.
    upos: np.ndarray
    heads: np.ndarray
    #: Indices into `names`.
    labels: np.ndarray
    names: Sequence[str]


class Derived(NamedTuple):
    supertags: list[str]
    ccg_heads: np.ndarray
    #: For each sentence, what `derivation.from_steps` reads after the confidence.
    steps: list[str]


def derive(
    trees: LabelledTrees, brackets: np.ndarray | None = None, personal: np.ndarray | None = None
) -> Derived:
    r"""A derivation for each tree, whatever its labels.

    No constituent crosses one of `brackets` that is a word with some of its dependents' phrases.
    `personal` marks the pronouns that are not relative; see `relatives.personal_pronouns`.

    >>> upos = np.array([UPOS.index("PRON"), UPOS.index("VERB")])
    >>> heads, labels = np.array([1, 1]), np.array([1, 0])
    >>> derive(LabelledTrees(np.array([0, 2]), upos, heads, labels, ["ROOT", "nsubj"])).supertags
    ['NP', 'S\\NP']
    """
    size = len(trees.heads)
    heads, upos = trees.heads.astype(np.int64), trees.upos
    roles = roles_of(trees.names, trees.labels, heads)
    _lift_commas(heads, roles)
    dependents = Dependents.in_order(heads)

    def labelled(name: str) -> np.ndarray:
        return np.array([own == name for own in trees.names], bool)[trees.labels]

    roles[labelled("nmod:poss") & (upos == _PRON) & (roles == Role.MODIFIER)] = Role.DETERMINER
    personal = np.zeros(size, bool) if personal is None else personal
    complete = labelled("acl") & ("acl:relcl" in trees.names)
    gaps = find_gaps(roles, upos, heads, dependents, personal, complete)
    phrases = Phrases.of(heads, roles, upos, gaps, dependents)
    ordered = outside_in(phrases, dependents, _levels(trees.starts, heads, brackets))
    return Derived(*walk(phrases, ordered, trees.starts))


def _lift_commas(heads: np.ndarray, roles: np.ndarray) -> None:
    """No rule joins a mark to `conj X`, so the comma of ", and" goes to the conjunct before it."""
    words = np.flatnonzero((roles == Role.COORDINATOR) & (roles[heads] == Role.CONJUNCT))
    if not len(words):
        return
    first = np.arange(len(heads))  # each word's first dependent that is no mark, or itself
    others = np.flatnonzero(roles != Role.PUNCTUATION)
    np.minimum.at(first, heads[others], others)
    opens_with_coordinator = np.isin(first, words) & (first != np.arange(len(heads)))
    marks = (roles == Role.PUNCTUATION) & opens_with_coordinator[heads]
    marks &= np.arange(len(heads)) < first[heads]
    heads[marks] = heads[heads[marks]]


def _levels(starts: np.ndarray, heads: np.ndarray, brackets: np.ndarray | None) -> np.ndarray:
    """For each word, how many brackets hold its head and not itself."""
    levels = np.zeros(len(heads), np.int64)
    for start, end in () if brackets is None else brackets[brackets[:, 0] < len(heads)]:
        sentence = owners_of(starts, start)
        words = np.arange(starts[sentence], starts[sentence + 1])
        is_outside = (words < start) | (words >= end)
        levels[words] += is_outside & (start <= heads[words]) & (heads[words] < end)
    return levels
