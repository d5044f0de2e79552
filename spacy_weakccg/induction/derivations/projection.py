"""The categories between one head word and its whole phrase.

The phrase's category is given from above. Dependents are taken off it from the outside in, and
what is left in the end is the word's own category.
"""

from functools import cache, lru_cache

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
    parse_category,
    spine,
)
from ...grammar.rules import CHANGE, RAISE
from ...grammar.templates import AP, MOST_ARGUMENTS, PUNCTUATION
from .order import outside_in
from .phrases import ARGUMENTS, CLAUSAL, FUNCTION_WORDS, Gap, Kind, Phrase, Role, unpack
from .steps import Step, binary, combinator, leaf, opposite, phrase, unary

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
#: Stands for the head among the indices of its dependents.
HEAD = -1

#: A step, and for a leaf or a phrase the index of its dependent.
Instruction = tuple[Step, int]


@lru_cache(maxsize=1 << 16)
def project(
    category: str, has_gap: bool, head: int, before: int, *dependents: int
) -> tuple[Instruction, ...]:
    """The steps of a phrase, last first. The first `before` dependents are left of the head.

    Words are as `phrases.pack` gives them. With no `category`, the phrase is a whole sentence.
    """
    own = unpack(head)
    goal = parse_category(category) if category else _plain_category(own)
    return _Projection(goal, has_gap, own, list(map(unpack, dependents)), before).steps()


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


class _Projection:
    def __init__(
        self, goal: Category, has_gap: bool, head: Phrase, dependents: list[Phrase], before: int
    ) -> None:
        self.category, self.has_gap, self.head = goal, has_gap, head
        self.dependents, self.before = dependents, before
        #: Those that are yet to be taken off, the outermost last.
        self.inside = outside_in(head, dependents, before)[::-1]
        self.goal, self.is_clause = goal, head.is_clause
        #: What comes before the head's leaf, in order; and what comes after it, last first.
        self.opening: list[Instruction] = []
        self.closing: list[Instruction] = []

    def steps(self) -> tuple[Instruction, ...]:
        if isinstance(self.category, Conjunct):
            self._open_conjunct(self.category.category)
        while self.inside:
            index = self.inside[-1]
            role = self.dependents[index].role
            if role == Role.PUNCTUATION and self.category != CONJ:
                rule = "lp" if index < self.before else "rp"
                self._take_off(rule, PUNCTUATION, self.category)
            else:
                self._settle()
                self._attach(self.dependents[index], FORWARD if index < self.before else BACKWARD)
        self._settle()
        return (*self.closing, (leaf(self.category), HEAD), *self.opening[::-1])

    def _remains(self, *roles: Role) -> bool:
        return any(self.dependents[index].role in roles for index in self.inside)

    def _take_off(
        self,
        rule: str,
        category: Category,
        rest: Category,
        has_gap: bool = False,
        is_raised: bool = False,
    ) -> None:
        """The outermost dependent has `category`, and leaves `rest`."""
        index = self.inside.pop()
        dependent = self.dependents[index]
        is_leaf = dependent.is_word and (category != NP or dependent.kind == Kind.PRONOUN)
        is_leaf &= not isinstance(category, Conjunct)
        first = leaf(category) if is_leaf else phrase(category, has_gap)
        own, joined = [(first, index)], category
        if is_raised:
            own, joined = [*own, (unary(RAISE, _RAISED), index)], _RAISED
        if index < self.before:
            self.closing.append((binary(rule, joined, rest, self.category), HEAD))
            self.opening += own
        else:
            self.closing += [(binary(rule, rest, joined, self.category), HEAD), *own[::-1]]
        self.category = rest

    def _change_from(self, source: Category) -> None:
        self.closing.append((unary(CHANGE, self.category), HEAD))
        self.category, self.has_gap = source, False

    def _open_conjunct(self, category: Category) -> None:
        role = self.dependents[0].role if self.before else None
        if role in (Role.COORDINATOR, Role.PUNCTUATION):
            self.inside.remove(0)
            self.inside.append(0)
            rule, word = ("conj", CONJ) if role == Role.COORDINATOR else ("comma", _COMMA)
            self._take_off(rule, word, category)
        else:
            has_gap = self.has_gap
            self._change_from(category)
            self.has_gap = has_gap

    def _settle(self) -> None:
        """Change type, if the head and the dependents that are left cannot make the category."""
        category = self.category
        if is_modifier(category):
            if not self._stays_modifier():
                self._change_from(self._content()[0])
                self.has_gap = self._has_object_gap(self.category)
        elif self.head.role in FUNCTION_WORDS and category is self.goal:
            if self.inside:
                self._change_from(_plain_category(self.head))
        elif spine(category)[-1] != S:
            if self.is_clause and self._remains(*ARGUMENTS) and category in (N, NP):
                self._change_from(S)
        elif not self.is_clause and self._remains(Role.DETERMINER):
            self._change_from(NP)
        is_bare = self.category == NP and self.head.kind != Kind.PRONOUN
        if is_bare and not self._remains(Role.DETERMINER, Role.CONJUNCT):
            self._change_from(N)

    def _stays_modifier(self) -> bool:
        """Whether a marker will make the modifier, or the word itself can be one."""
        assert isinstance(self.category, Functor)
        if is_modifier(self.category.result):  # or else categories would double with each level
            return not self.inside
        if self._remains(Role.MARKER):
            return True
        if self.is_clause:
            return not self.inside and self.head.gap == Gap.NONE
        return all(
            phrase.role == Role.CONJUNCT or (phrase.is_word and phrase.role != Role.DETERMINER)
            for phrase in map(self.dependents.__getitem__, self.inside)
        )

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

    def _attach(self, dependent: Phrase, slash: str) -> None:
        """`slash` leans from the dependent to the head."""
        category, role = self.category, dependent.role
        apply = ">" if slash == FORWARD else "<"
        modified = _modified(category)
        if role == Role.CONJUNCT:
            self._take_off("&", Conjunct(category), category, has_gap=self.has_gap)
        elif role == Role.MARKER and is_modifier(category):
            content, sought = self._content()
            self._take_off(apply, Functor(category, slash, sought), content)
            self.has_gap = self._has_object_gap(content)
        elif role == Role.DETERMINER and category == NP and self._is_last(role):
            self._take_off(apply, Functor(NP, slash, N), N)
        elif role in ARGUMENTS and self._has_room(role):
            self._take_argument(dependent, opposite(slash))
        elif role == Role.COPULA and modified in (S, VP) and self._is_predicate():
            self.is_clause = self.has_gap = False
            predicate = self._predicate(self.head, passes_subject=category == VP)
            self._take_off(apply, Functor(category, slash, _SOUGHT[predicate]), predicate)
        else:
            is_auxiliary = role in (Role.AUXILIARY, Role.COPULA) and modified == VP
            functor = Functor(modified, slash, _VERB_FORM if is_auxiliary else modified)
            self._take_off(combinator(slash, modified, category), functor, category)

    def _is_last(self, role: Role) -> bool:
        return all(self.dependents[index].role != role for index in self.inside[:-1])

    def _has_room(self, role: Role) -> bool:
        stages = spine(self.category)
        takes_it = stages[-1] in ((S, AP, N) if role in CLAUSAL else (S, AP))
        return takes_it and not is_modifier(self.category) and len(stages) <= MOST_ARGUMENTS

    def _is_predicate(self) -> bool:
        """Whether all that is inside the copula is the predicate."""
        return self.head.kind != Kind.VERB and not self._remains(Role.SUBJECT, Role.AUXILIARY)

    @staticmethod
    def _predicate(own: Phrase, passes_subject: bool) -> Category:
        if own.kind in (Kind.NOUN, Kind.PRONOUN) or own.has_determiner:
            return NP
        return PREDICATE if passes_subject else AP

    def _take_argument(self, dependent: Phrase, slash: str) -> None:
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
                self._take_off(combinator(FORWARD, VP, verb), NP, verb, is_raised=True)
                self.has_gap = True
                return
            lacks_object = dependent.kind == Kind.VERB and not dependent.has_object
            if role in CLAUSAL and lacks_object and slash == category.slash:
                gapped = Functor(own, slash, NP)
                verb = Functor(category.result, slash, sought)
                self._take_off(combinator(slash, own, gapped), gapped, verb, has_gap=True)
                return
        self._take_off(">" if slash == FORWARD else "<", own, Functor(category, slash, sought))
