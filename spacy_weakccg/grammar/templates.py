r"""The categories that an induced lexicon draws on, for any word order.

There are four kinds of phrase: S, NP, N, and AP for adjectives, adverbs and whatever else. With
`|` for either slash, and X and Y for kinds:

    verb          S|A|A|A, with up to three arguments, each NP or S[dcl]
    copula        the same, with a first argument NP[pred] or AP[pred]
    determiner    NP|N
    adposition    (X|X)|Y, as are conjunctions
    modifier      X|X. A longer phrase becomes one by the type-changing rule Y => X|X.
"""

from collections.abc import Iterable
from itertools import product

from .category import BACKWARD, FORWARD, NP, Atom, Category, Functor, N, S, atoms
from .rules import COMBINATORS, RuleSet

AP, PUNCTUATION = Atom("AP"), Atom(".")
KINDS = (S, NP, N, AP)
#: Indexed by the side that a functor's argument is on.
SLASHES = (BACKWARD, FORWARD)
ARGUMENTS = (NP, Atom("S", "dcl"), Atom("NP", "pred"), Atom("AP", "pred"))
MOST_ARGUMENTS = 3

_MODIFIERS = [Functor(kind, slash, kind) for kind in KINDS for slash in SLASHES]
INDUCED_RULES = RuleSet(
    binary=(*COMBINATORS, "lp", "rp", "conj", "&"),
    unary=("bare-noun", *(f"{kind} => {modifier}" for kind in KINDS for modifier in _MODIFIERS)),
    roots=[str(kind) for kind in KINDS],
)


def inventory() -> list[Category]:
    markers = [Functor(*parts) for parts in product(_MODIFIERS, SLASHES, KINDS)]
    clauses: list[Category] = [S]
    for _ in range(MOST_ARGUMENTS):
        longer = (Functor(*parts) for parts in product(clauses, SLASHES, ARGUMENTS[:2]))
        copulas = [Functor(*parts) for parts in product(clauses, SLASHES, ARGUMENTS[2:])]
        clauses = list(dict.fromkeys([*clauses, *filter(_is_in_order, longer)]))
    determiners = [Functor(NP, slash, N) for slash in SLASHES]
    verbs = [*clauses[1:], *copulas]
    return [*KINDS, PUNCTUATION, *determiners, *_MODIFIERS, *markers, *verbs]


def _is_in_order(verb: Functor) -> bool:
    """Arguments on the right are taken first."""
    rest = verb.result
    return verb.slash == FORWARD or not isinstance(rest, Functor) or rest.slash == BACKWARD


def are_induced(categories: Iterable[Category]) -> bool:
    """Whether these come from an induced dictionary: no other has AP or [pred]."""
    return any(a.name == AP.name or a.feature == "pred" for c in categories for a in atoms(c))
