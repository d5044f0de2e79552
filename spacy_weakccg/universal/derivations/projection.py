"""The categories between one head word and its whole phrase.

The phrase's category is given from above. Dependents are taken off it from the outside in, and
what is left in the end is the word's own category.
"""

from functools import cache
from typing import NamedTuple

from ...grammar.category import (
    BACKWARD,
    CONJ,
    FORWARD,
    NP,
    Atom,
    Category,
    Conjunct,
    Functor,
    N,
    S,
    is_modifier,
    spine,
)
from ...grammar.templates import AP, MOST_ARGUMENTS, PUNCTUATION
from .phrases import ARGUMENTS, CLAUSAL, Gap, Kind, Role
from .summaries import Inside, Phrase

VP, PREDICATE = Functor(S, BACKWARD, NP), Functor(AP, BACKWARD, NP)
#: Only the category that seeks a phrase has a feature. That keeps it from looking like a modifier
#: or a coordinator, and a verb has the same category wherever its clause stands.
_CLAUSE, _VERB_FORM = Atom("S", "dcl"), Functor(Atom("S", "b"), BACKWARD, NP)
CONTROLLED = Functor(Atom("S", "inf"), BACKWARD, NP)
_SOUGHT: dict[Category, Category] = {
    NP: Atom("NP", "pred"),
    AP: Atom("AP", "pred"),
    PREDICATE: Functor(Atom("AP", "pred"), BACKWARD, NP),
}
_RAISED = Functor(S, FORWARD, VP)
_EXPLETIVE, _COMMA = Atom("NP", "expl"), Atom(",")


class Stage(NamedTuple):
    """A head with the dependents that are yet to be taken off it."""

    #: None for a whole sentence, whose head decides.
    category: Category | None
    #: Whether its outermost argument is an extracted object.
    has_gap: bool
    is_clause: bool
    #: Whether the category is still the one that was given from above.
    is_goal: bool


class Join(NamedTuple):
    """The outermost dependent, taken off."""

    rule: str
    category: Category
    is_leaf: bool
    has_gap: bool
    #: What it is raised to, if it is.
    raised: Category | None


def settle(stage: Stage, head: Phrase, inside: Inside) -> tuple[list[Category], Stage]:
    """What comes before the next join: the results of unary rules from the top down."""
    projection = _Projection(stage, head, inside)
    if isinstance(projection.category, Conjunct) and not inside.opens_conjunct:
        projection.change_from(projection.category.category)
        projection.has_gap = stage.has_gap
    if not (inside.opens_conjunct or projection.absorbs(inside.is_at_mark)):
        projection.settle()
    return projection.changes, projection.stage


def join(
    stage: Stage, head: Phrase, inside: Inside, dependent: Phrase, is_left: bool
) -> tuple[Join, Stage]:
    projection = _Projection(stage, head, inside)
    taken = projection.take(dependent, FORWARD if is_left else BACKWARD)
    is_leaf = dependent.is_word and (taken.category != NP or dependent.kind == Kind.PRONOUN)
    is_leaf &= not isinstance(taken.category, Conjunct)
    return taken._replace(is_leaf=is_leaf), projection.stage


def _plain_category(own: Phrase) -> Category:
    if own.is_clause:
        return S
    return NP if own.kind in (Kind.NOUN, Kind.PRONOUN) or own.has_determiner else AP


@cache
def _modified(category: Category) -> Category:
    """What a modifier of this category takes. It composes past any further arguments."""
    if is_modifier(category):
        return category
    stages = spine(category)
    return VP if VP in stages else stages[-1]


@cache
def _combinator(slash: str, core: Category, category: Category) -> str:
    """The rule by which a functor over `core` takes `category`, which may have more arguments."""
    stages = spine(category)
    degree = stages.index(core)
    arrow = ">" if slash == FORWARD else "<"
    if not degree:
        return arrow
    innermost = stages[degree - 1]
    assert isinstance(innermost, Functor)
    return f"{arrow}B{'x' * (innermost.slash != slash)}{degree if degree > 1 else ''}"


class _Projection:
    def __init__(self, stage: Stage, head: Phrase, inside: Inside) -> None:
        category, self.has_gap, self.is_clause, self.is_goal = stage
        self.category = category or _plain_category(head)
        self.head, self.inside, self.changes = head, inside, list[Category]()

    @property
    def stage(self) -> Stage:
        return Stage(self.category, self.has_gap, self.is_clause, self.is_goal)

    def absorbs(self, is_mark: bool) -> bool:
        return is_mark and self.category != CONJ

    def take(self, dependent: Phrase, slash: str) -> Join:
        """`slash` leans from the dependent to the head."""
        is_mark = dependent.role == Role.PUNCTUATION
        if isinstance(self.category, Conjunct):
            rule, word = ("comma", _COMMA) if is_mark else ("conj", CONJ)
            return self._take_off(rule, word, self.category.category)
        if self.absorbs(is_mark):
            return self._take_off("lp" if slash == FORWARD else "rp", PUNCTUATION, self.category)
        return self._attach(dependent, slash)

    def _take_off(
        self, rule: str, category: Category, rest: Category, has_gap: bool = False
    ) -> Join:
        """The outermost dependent has `category`, and leaves `rest`."""
        self.is_goal &= rest is self.category
        self.category = rest
        return Join(rule, category, False, has_gap, None)

    def change_from(self, source: Category) -> None:
        self.changes.append(self.category)
        self.category, self.has_gap, self.is_goal = source, False, False

    def settle(self) -> None:
        """Change type, if the head and the dependents that are left cannot make the category."""
        category = self.category
        if is_modifier(category):
            if not self._stays_modifier():
                self.change_from(self._content()[0])
                self.has_gap = self._has_object_gap(self.category)
        elif self.head.is_function_word and self.is_goal:
            if self.inside.anything:
                self.change_from(_plain_category(self.head))
        elif spine(category)[-1] != S:
            if self.is_clause and self.inside.argument and category in (N, NP):
                self.change_from(S)
        elif not self.is_clause and self.inside.determiner:
            self.change_from(NP)
        is_bare = self.category == NP and self.head.kind != Kind.PRONOUN
        if is_bare and not (self.inside.determiner or self.inside.conjunct):
            self.change_from(N)

    def _stays_modifier(self) -> bool:
        """Whether a marker will make the modifier, or the word itself can be one."""
        assert isinstance(self.category, Functor)
        if is_modifier(self.category.result):  # or else categories would double with each level
            return not self.inside.anything
        if self.inside.marker:
            return True
        if self.is_clause:
            return not self.inside.anything and self.head.gap == Gap.NONE
        return not self.inside.phrase

    def _content(self) -> tuple[Category, Category]:
        """What the modifier is made from, and as what a marker seeks that."""
        assert isinstance(self.category, Functor)
        modified, gap = self.category.result, self.head.gap
        if not self.is_clause:
            return (_plain_category(self.head),) * 2
        if modified in (N, NP) and gap != Gap.NONE:
            # A clause before its noun ends in its verb, so its object would be on the left.
            is_forward = gap == Gap.OBJECT and self.category.slash == BACKWARD
            slash = FORWARD if is_forward else BACKWARD
            return Functor(S, slash, NP), Functor(_CLAUSE, slash, NP)
        return (VP, _VERB_FORM) if modified == VP and not self.head.has_subject else (S, _CLAUSE)

    def _has_object_gap(self, content: Category) -> bool:
        return self.head.gap == Gap.OBJECT and isinstance(content, Functor)

    def _attach(self, dependent: Phrase, slash: str) -> Join:
        category, role = self.category, dependent.role
        apply = ">" if slash == FORWARD else "<"
        modified = _modified(category)
        if role == Role.CONJUNCT:
            return self._take_off("&", Conjunct(category), category, has_gap=self.has_gap)
        if role == Role.MARKER and is_modifier(category):
            content, sought = self._content()
            self.has_gap = self._has_object_gap(content)
            return self._take_off(apply, Functor(category, slash, sought), content)
        if role == Role.DETERMINER and category == NP and not self.inside.determiner:
            return self._take_off(apply, Functor(NP, slash, N), N)
        if role in ARGUMENTS and self._has_room(role):
            return self._take_argument(dependent, BACKWARD if slash == FORWARD else FORWARD)
        if role == Role.COPULA and modified in (S, VP) and self._is_predicate():
            self.is_clause = self.has_gap = False
            predicate = self._predicate(self.head, passes_subject=category == VP)
            return self._take_off(apply, Functor(category, slash, _SOUGHT[predicate]), predicate)
        is_auxiliary = role in (Role.AUXILIARY, Role.COPULA) and modified == VP
        functor = Functor(modified, slash, _VERB_FORM if is_auxiliary else modified)
        return self._take_off(_combinator(slash, modified, category), functor, category)

    def _has_room(self, role: Role) -> bool:
        stages = spine(self.category)
        takes_it = stages[-1] in ((S, AP, N) if role in CLAUSAL else (S, AP))
        return takes_it and not is_modifier(self.category) and len(stages) <= MOST_ARGUMENTS

    def _is_predicate(self) -> bool:
        """Whether all that is inside the copula is the predicate."""
        return self.head.kind != Kind.VERB and not self.inside.subject_or_auxiliary

    @staticmethod
    def _predicate(own: Phrase, passes_subject: bool) -> Category:
        if own.kind in (Kind.NOUN, Kind.PRONOUN) or own.has_determiner:
            return NP
        return PREDICATE if passes_subject else AP

    def _take_argument(self, dependent: Phrase, slash: str) -> Join:
        """`slash` leans from the head to the dependent."""
        category, role = self.category, dependent.role
        own: Category
        sought: Category
        if dependent.is_clause:
            is_controlled = role == Role.CONTROLLED and not dependent.has_subject
            own, sought = (VP, CONTROLLED) if is_controlled else (S, _CLAUSE)
        elif role == Role.CONTROLLED:
            own = self._predicate(dependent, passes_subject=True)
            sought = _SOUGHT[own]
        else:
            own, sought = NP, _EXPLETIVE if role == Role.EXPLETIVE else NP
        has_gap, self.has_gap = self.has_gap, False
        if has_gap and isinstance(category, Functor):
            if role == Role.SUBJECT and (category.result, slash, own) == (S, BACKWARD, NP):
                verb = Functor(VP, category.slash, NP)
                self.has_gap = True
                taken = self._take_off(_combinator(FORWARD, VP, verb), NP, verb)
                return taken._replace(raised=_RAISED)
            lacks_object = dependent.kind == Kind.VERB and not dependent.has_object
            if role in CLAUSAL and lacks_object and slash == category.slash:
                gapped = Functor(own, slash, NP)
                verb = Functor(category.result, slash, sought)
                return self._take_off(_combinator(slash, own, gapped), gapped, verb, has_gap=True)
        return self._take_off(
            ">" if slash == FORWARD else "<", own, Functor(category, slash, sought)
        )
