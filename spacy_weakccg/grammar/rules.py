r"""The combinatory rules, and the choice of them that makes a grammar.

>>> from spacy_weakccg.grammar.category import parse_category as category
>>> print(BINARY_RULES["<Bx"](category(r"(S[dcl]\NP)/NP"), category(r"(S\NP)\(S\NP)")))
(S[dcl]\NP)/NP
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol

from ..errors import WeakCCGError
from .category import (
    BACKWARD,
    CONJ,
    FORWARD,
    VARIABLE,
    Atom,
    Category,
    Conjunct,
    Functor,
    atoms,
    bind,
    is_modifier,
    is_punctuation,
    parse_category,
    skeleton,
    unify,
)

LEFT, RIGHT = 0, 1
#: The names of the unary rules.
CHANGE, RAISE = "lex", "T"
#: Not rules of CCG: they join the parts of a sentence that has no parse, under the part named.
GLUE_LEFT, GLUE_RIGHT = "glue<", "glue>"


class BinaryRule(Protocol):
    def __call__(self, left: Category, right: Category) -> Category | None:
        """What the two categories make, or None."""

    def key(self, category: Category, side: int) -> Hashable | None:
        """Equal for a left and a right category that may combine; None for one that never does."""


@dataclass(frozen=True)
class Combinator:
    """X/Y Y|Z... => X|Z... and its mirror image. Degree 0 is application."""

    slash: str
    degree: int = 0
    crossed: bool = False

    @property
    def functor_side(self) -> int:
        return LEFT if self.slash == FORWARD else RIGHT

    def __call__(self, left: Category, right: Category) -> Category | None:
        functor, other = (left, right) if self.slash == FORWARD else (right, left)
        if not isinstance(functor, Functor) or functor.slash != self.slash:
            return None
        if not (split := self._split(other)):
            return None
        core, passed_on = split
        if not (bound := unify(functor.argument, core)):
            return None
        # A modifier gives back what it was given, so S\S keeps the [dcl] of S[dcl].
        result = bind(core, bound[1]) if is_modifier(functor) else bind(functor.result, bound[0])
        for stage in reversed(passed_on):
            result = Functor(result, stage.slash, bind(stage.argument, bound[1]))
        return result

    def key(self, category: Category, side: int) -> Hashable | None:
        if side != self.functor_side:
            split = self._split(category)
            return skeleton(split[0]) if split else None
        if isinstance(category, Functor) and category.slash == self.slash:
            return skeleton(category.argument)
        return None

    def _split(self, category: Category) -> tuple[Category, list[Functor]] | None:
        """Y, and the stages of Y|Z... whose arguments the result inherits."""
        passed_on: list[Functor] = []
        for _ in range(self.degree):
            if not isinstance(category, Functor):
                return None
            passed_on.append(category)
            category = category.result
        if passed_on and (passed_on[-1].slash != self.slash) != self.crossed:
            return None
        return category, passed_on


def _is_phrase(category: Category) -> bool:
    return not (is_punctuation(category) or category == CONJ or isinstance(category, Conjunct))


@dataclass(frozen=True)
class Absorption:
    """X . => X, or . X => X."""

    punctuation_side: int

    def __call__(self, left: Category, right: Category) -> Category | None:
        if self.key(left, LEFT) and self.key(right, RIGHT):
            return right if self.punctuation_side == LEFT else left
        return None

    def key(self, category: Category, side: int) -> Hashable | None:
        if side == self.punctuation_side:
            return is_punctuation(category) or None
        # The comma of ", and" goes to the conjunct on its left; one derivation is enough.
        return _is_phrase(category) or None


@dataclass(frozen=True)
class Conjunction:
    """conj X => X[conj], for any of `words` as the conjunction."""

    words: tuple[Atom, ...]

    def __call__(self, left: Category, right: Category) -> Category | None:
        return Conjunct(right) if left in self.words and _is_phrase(right) else None

    def key(self, category: Category, side: int) -> Hashable | None:
        return (category in self.words if side == LEFT else _is_phrase(category)) or None


class Coordination:
    """X X[conj] => X."""

    def __call__(self, left: Category, right: Category) -> Category | None:
        return left if isinstance(right, Conjunct) and unify(left, right.category) else None

    def key(self, category: Category, side: int) -> Hashable | None:
        if side == LEFT:
            return skeleton(category)
        return skeleton(category.category) if isinstance(category, Conjunct) else None


class Merge:
    """X X => X."""

    def __call__(self, left: Category, right: Category) -> Category | None:
        return right if left == right and _is_phrase(right) else None

    def key(self, category: Category, side: int) -> Hashable | None:
        return category


COMBINATORS = {
    arrow + suffix: Combinator(slash, degree, crossed)
    for arrow, slash in ((">", FORWARD), ("<", BACKWARD))
    for suffix, degree, crossed in (
        ("", 0, False),
        ("B", 1, False),
        ("Bx", 1, True),
        ("B2", 2, False),
        ("Bx2", 2, True),
        ("B3", 3, False),
        ("Bx3", 3, True),
    )
}
BINARY_RULES: dict[str, BinaryRule] = {
    **COMBINATORS,
    "lp": Absorption(LEFT),
    "rp": Absorption(RIGHT),
    "conj": Conjunction((CONJ,)),
    "comma": Conjunction((Atom(","), Atom(";"))),
    "&": Coordination(),
    "merge": Merge(),
}


def head_child(rule: str, left: Category, right: Category) -> int:
    r"""Which child holds the head, LEFT or RIGHT (Garrette §4.2.3).

    The functor does, unless it is a modifier; `conj` acts as (X\X)/X. A type-raised argument stays
    a dependent, as it is in the derivation without raising.
    """
    if combinator := COMBINATORS.get(rule):
        side = combinator.functor_side
        functor = (left, right)[side]
        raised = is_raised(functor) and (combinator.degree or atoms(functor)[0].feature == VARIABLE)
        return 1 - side if raised or is_modifier(functor) else side
    return LEFT if rule in ("rp", "conj", "&", GLUE_LEFT) else RIGHT


def is_raised(category: Category) -> bool:
    r"""Whether the category has the shape T/(T\X) or T\(T/X)."""
    return (
        isinstance(category, Functor)
        and isinstance(category.argument, Functor)
        and category.argument.result == category.result
        and category.argument.slash != category.slash
        and not is_modifier(category.argument)
    )


def combine(left: Category, right: Category) -> Iterator[tuple[str, Category]]:
    """Every rule that joins the two categories, with its result."""
    for name, rule in BINARY_RULES.items():
        if (result := rule(left, right)) is not None:
            yield name, result


_REDUCED = [rf"S[{feature}]\NP" for feature in ("pss", "ng", "adj", "to")]
#: Named sets of unary rules. They are here because a .cfg file cannot hold a backslash.
UNARY_RULES: dict[str, list[str]] = {
    "bare-noun": ["N => NP"],
    "reduced-relative": [
        *(rf"{phrase} => NP\NP" for phrase in _REDUCED),
        r"S[to]\NP => N\N",
        r"S[dcl]/NP => NP\NP",
    ],
    "reduced-relative-noun": [
        *(rf"{phrase} => N\N" for phrase in _REDUCED),
        r"S[dcl]/NP => N\N",
        r"(S[to]\NP)/NP => N\N",
    ],
    "sentence-modifier": [rf"S[{feature}]\NP => S/S" for feature in ("pss", "ng", "to")],
    "verb-modifier": [rf"S[{feature}]\NP => (S\NP)\(S\NP)" for feature in ("ng", "to")],
    "raise-subject": [r"NP => S[X]/(S[X]\NP)"],
    "raise-object": [
        r"NP => (S[X]\NP)\((S[X]\NP)/NP)",
        r"PP => (S[X]\NP)\((S[X]\NP)/PP)",
    ],
    "raise-any-order": [
        r"NP => S[X]\(S[X]/NP)",
        r"NP => (S[X]\NP)/((S[X]\NP)\NP)",
        r"PP => (S[X]\NP)/((S[X]\NP)\PP)",
    ],
}


@dataclass(frozen=True)
class RuleSet:
    """The rules that a parser may use.

    binary: Names from `BINARY_RULES`.
    unary: Names from `UNARY_RULES`, or single rules written `N => NP`.
    composition: "needed" composes only where application cannot do the same work: to pass a
        modifier that stands between a functor and its argument, or to build a category that
        another one seeks. "all" composes wherever the result has the shape of a known category.
    normal_form: Whether to rule out the derivations that differ only in the order of composition
        (Eisner 1996), and type-raising that application would undo.
    roots: The categories that a sentence may have. `S` covers S with any feature, and `|` stands
        for either slash.
    modifiers: Whether every lexical category X also gets X/X and X\\X, for `Search.neighbours`.
    """

    binary: Sequence[str] = (
        *(">", "<", ">B", "<B", ">Bx", "<Bx", ">B2", "<B2", ">Bx2", "<Bx2"),
        *("lp", "rp", "conj", "comma", "&"),
    )
    unary: Sequence[str] = (
        *("bare-noun", "reduced-relative", "reduced-relative-noun"),
        *("sentence-modifier", "verb-modifier", "raise-subject"),
    )
    composition: Literal["needed", "all"] = "needed"
    normal_form: bool = True
    roots: Sequence[str] = ("S", "NP", "S[b]|NP")
    modifiers: bool = False

    def __post_init__(self) -> None:
        for names, known in (
            (self.binary, BINARY_RULES),
            ([name for name in self.unary if "=>" not in name], UNARY_RULES),
        ):
            if unknown := [name for name in names if name not in known]:
                raise WeakCCGError(f"'{unknown[0]}' is no rule. Choose from: {' '.join(known)}")

    @cached_property
    def _rewrites(self) -> list[tuple[Category, Category]]:
        rules = (rule for name in self.unary for rule in UNARY_RULES.get(name, [name]))
        sides = (rule.split("=>", 1) for rule in rules)
        return list(dict.fromkeys((parse_category(a), parse_category(b)) for a, b in sides))

    @property
    def unary_sources(self) -> list[Category]:
        return [source for source, _ in self._rewrites]

    def is_root(self, category: Category) -> bool:
        return any(
            unify(parse_category(root.replace("|", slash)), category)
            for root in self.roots
            for slash in (FORWARD, BACKWARD)
        )

    def rewrite(self, category: Category) -> Iterator[tuple[str, Category]]:
        """Every unary rule that applies to the category, with its result."""
        for source, result in self._rewrites:
            if bound := unify(source, category):
                yield (RAISE if is_raised(result) else CHANGE), bind(result, bound[0])
