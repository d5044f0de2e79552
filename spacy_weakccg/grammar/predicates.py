"""The predicate-argument dependencies of a derivation (Clark et al. §2.1.3)."""

from typing import NamedTuple

from .category import Conjunct, skeleton
from .coindexation import Term, changed, coindexed, conjoin
from .derivation import Derivation
from .rules import COMBINATORS, RIGHT, Combinator, head_child


class Dependency(NamedTuple):
    """The word `argument` fills a slot in the category of the word `predicate`."""

    predicate: int
    category: str
    #: Slots count from 1, left to right in the category, so a verb's subject is its first.
    slot: int
    argument: int
    #: Whether the argument was handed on by extraction, control, an auxiliary or node raising.
    long_range: bool


def predicate_arguments(derivation: Derivation) -> list[Dependency]:
    """In order of predicate, slot and argument. Words count from 0."""
    stack: list[Term] = []
    words: list[tuple[str, list[Term]]] = []
    for node in derivation:
        if not node.children:
            term, slots = coindexed(node.category, Term(word=len(words)))
            words.append((node.label, slots))
        elif len(node.children) == 1:
            term = changed(stack.pop(), node.children[0].category, node.category)
        else:
            term = _joined(node, [stack.pop(-2), stack.pop()])
        stack.append(term)
    return [
        Dependency(predicate, label, number, argument, long_range)
        for predicate, (label, slots) in enumerate(words)
        for number, slot in enumerate(slots, 1)
        for argument, long_range in sorted(slot.heads().items())
        if argument != predicate
    ]


def _joined(node: Derivation, terms: list[Term]) -> Term:
    if combinator := COMBINATORS.get(node.rule):
        side = combinator.functor_side
        return _combined(combinator, terms[side], terms[1 - side])
    if node.rule == "&":
        whole = Term.of(node.category)
        conjoin(whole, node.category, *terms)
        return whole
    left, right = (child.category for child in node.children)
    side = RIGHT if node.rule == "conj" else head_child(node.rule, left, right)
    kept, made = (
        category.category if isinstance(category, Conjunct) else category
        for category in ((left, right)[side], node.category)
    )
    # A treebank may change a category as it takes in a comma.
    return terms[side] if skeleton(kept) == skeleton(made) else changed(terms[side], kept, made)


def _combined(combinator: Combinator, functor: Term, other: Term) -> Term:
    passed_on = []
    for _ in range(combinator.degree):
        passed_on.append(other.argument)
        other = other.result
    functor.argument.take(other)
    result = functor.result
    for argument in reversed(passed_on):
        result = Term((result, argument), [result])
    return result
