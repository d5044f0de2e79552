"""The rule behind a node of a treebank's derivation, told from its categories."""

from collections.abc import Sequence

from .category import BACKWARD, Category, Conjunct, Functor, is_punctuation, skeleton
from .derivation import Derivation
from .rules import CHANGE, RAISE, combine, is_raised

#: Stands for a treebank's binary rule that is none of ours. The right child is the head.
OTHER = "other"


def infer_rule(parent: Category, children: Sequence[Derivation]) -> str:
    """Features only break ties, since treebanks pass them on in ways of their own."""
    if len(children) == 1:
        return RAISE if is_raised(parent) else CHANGE
    left, right = (child.category for child in children)
    for rule, result in combine(left, right):
        if result == parent:
            return rule
    for rule, result in combine(skeleton(left), skeleton(right)):
        if result == skeleton(parent):
            return rule
    return "rp" if is_punctuation(right) else "lp" if is_punctuation(left) else OTHER


def as_conjunct(parent: Category, children: Sequence[Derivation]) -> Category:
    r"""X[conj] for the X\X that parsers such as EasyCCG write for it. Any other stays as it is."""
    if len(children) != 2 or not isinstance(parent, Functor) or parent.slash != BACKWARD:
        return parent
    left, right = (child.category for child in children)
    made = [result for _, result in combine(skeleton(left), skeleton(right))]
    # A conjunct that takes in punctuation is still one.
    made += [skeleton(a) for a, b in ((left, right), (right, left)) if is_punctuation(b)]
    joined = skeleton(parent.argument)
    is_conjunct = skeleton(parent.result) == joined and Conjunct(joined) in made
    return Conjunct(parent.argument) if is_conjunct else parent
