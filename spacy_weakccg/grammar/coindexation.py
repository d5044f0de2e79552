"""How heads pass between the parts of a category, told from its shape (Clark et al. §2.1.3)."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from .category import (
    BACKWARD,
    FORWARD,
    NP,
    Atom,
    Category,
    Conjunct,
    Functor,
    N,
    is_modifier,
    skeleton,
    spine,
)
from .rules import is_raised

_EXPLETIVES = ("expl", "thr")
_QUESTIONS = ("wq", "qem")


@dataclass(eq=False)
class Term:
    """One use of a category. It and each of its parts have the heads of their `sources`."""

    #: The result and the argument of a functor.
    parts: tuple["Term", ...] = ()
    sources: list["Term"] = field(default_factory=list)
    #: The index of the word that a chain of sources ends in.
    word: int | None = None
    #: Whether a head that passes through here has come from afar.
    is_gap: bool = False

    @classmethod
    def of(cls, category: Category) -> "Term":
        if isinstance(category, Conjunct):
            return cls.of(category.category)
        if isinstance(category, Functor):
            return cls((cls.of(category.result), cls.of(category.argument)))
        return cls()

    @property
    def result(self) -> "Term":
        return self.parts[0]

    @property
    def argument(self) -> "Term":
        return self.parts[1]

    def take(self, other: "Term") -> None:
        """Stand for `other`: have its heads, and hand it the arguments that arrive here."""
        self.sources.append(other)
        if self.parts and other.parts:
            self.result.take(other.result)
            other.argument.take(self.argument)

    def heads(self) -> dict[int, bool]:
        """Each head word, and whether it is reached only through a gap."""
        found: dict[int, bool] = {}
        seen, pending = set(), [(self, False)]
        while pending:
            term, is_far = state = pending.pop()
            if state not in seen:
                seen.add(state)
                if term.word is not None:
                    found[term.word] = is_far and found.get(term.word, True)
                pending += [(source, is_far or term.is_gap) for source in term.sources]
        return found


def coindexed(category: Category, head: Term) -> tuple[Term, list[Term]]:
    """The term of a word of this category, and its argument slots from left to right."""
    term, slots = Term.of(category), []
    if isinstance(category, Functor) and _is_coordinator(category):
        term.sources.append(head)
        conjoin(term.result.result, category.argument, term.result.argument, term.argument)
        return term, []
    last, stages = term, list(_stages(category, term))
    for index, (stage, part) in enumerate(stages):
        part.sources.append(head)
        slots.append(part.argument)
        last = part.result
        if is_modifier(stage):
            last.take(part.argument)
            break
        # What is taken earlier stands nearer: the object of "persuade" outranks its subject.
        earlier, later = stages[:index][::-1], stages[index + 1 :]
        if is_raised(stage):
            last.take(part.argument.result)
            part.argument.argument.take(_nominal(earlier) or head)
            break
        if isinstance(stage.argument, Functor):
            controller = _nominal(earlier + later) if _is_nominal(stage.argument.argument) else None
            _fill_gap(part.argument, controller or (head if _is_pronoun(category) else None))
        if _is_determiner(stage):
            last.sources.append(part.argument)
            break
    else:
        last.sources.append(head)
    return term, slots[::-1]


def changed(child: Term, source: Category, result: Category) -> Term:
    """The term that a unary rule makes. A reduced relative has its gap filled as by a pronoun."""
    if isinstance(result, Conjunct) and result.category == source:
        return child  # a conjunct without a conjunction
    term, _ = coindexed(result, child)
    if isinstance(source, Functor) and _is_nominal(source.argument) and not is_raised(result):
        _fill_gap(child, _nominal(list(_stages(result, term))))
    return term


def conjoin(whole: Term, category: Category, *conjuncts: Term) -> None:
    """Give `whole` the heads of all the conjuncts, and give them all its arguments."""
    for conjunct in conjuncts:
        whole.take(conjunct)
    if isinstance(category, Functor) and category.slash == FORWARD and not is_modifier(category):
        whole.argument.is_gap = True  # right node raising


def _stages(category: Category, term: Term) -> Iterator[tuple[Functor, Term]]:
    while isinstance(category, Functor):
        yield category, term
        category, term = category.result, term.result


def _fill_gap(clause: Term, filler: Term | None) -> None:
    if filler:
        clause.argument.sources.append(filler)
        clause.argument.is_gap = True


def _nominal(stages: list[tuple[Functor, Term]]) -> Term | None:
    """The first argument of these that can refer to something."""
    return next((part.argument for stage, part in stages if _is_nominal(stage.argument)), None)


def _is_nominal(category: Category) -> bool:
    return (
        isinstance(category, Atom)
        and category.name in ("N", "NP")
        and category.feature not in _EXPLETIVES
    )


def _is_pronoun(category: Category) -> bool:
    """Whether the word itself fills a gap, as "what" does in a question or a free relative."""
    target = spine(category)[-1]
    return isinstance(target, Atom) and (target.name == "NP" or target.feature in _QUESTIONS)


def _is_determiner(category: Functor) -> bool:
    return skeleton(category.result) == NP and skeleton(spine(category.argument)[-1]) == N


def _is_coordinator(category: Functor) -> bool:
    r"""Whether it is (X\X)/X. With NP for X, that is as likely a preposition."""
    return (
        category.slash == FORWARD
        and category.result == Functor(category.argument, BACKWARD, category.argument)
        and skeleton(category.argument) != NP
    )
