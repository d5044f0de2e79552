"""The rule behind a node of a treebank's derivation, told from its categories."""

from collections.abc import Sequence

from .category import Category, is_punctuation, skeleton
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
