"""The pieces that derivations are put together from. Each is made once."""

from functools import cache
from typing import NamedTuple

from ...grammar.category import BACKWARD, FORWARD, Category, Functor, spell, spine
from ...grammar.rules import head_child

#: What a `Step` does. LEFT and RIGHT of `grammar.rules` join two phrases under that one's head.
LEAF, UNARY, PHRASE = 2, 3, 4


class Step(NamedTuple):
    """A node of a derivation, or a whole PHRASE that is yet to be derived."""

    action: int
    #: As `derivation.from_steps` reads it.
    text: str = ""
    category: str = ""
    #: Whether a PHRASE's outermost argument is an extracted object.
    has_gap: bool = False


@cache
def leaf(category: Category) -> Step:
    return Step(LEAF, f"\t {spell(category)}", spell(category))


@cache
def phrase(category: Category, has_gap: bool = False) -> Step:
    return Step(PHRASE, "", spell(category), has_gap)


@cache
def unary(rule: str, result: Category) -> Step:
    return Step(UNARY, f"\t{rule} {spell(result)}")


@cache
def binary(rule: str, left: Category, right: Category, result: Category) -> Step:
    return Step(head_child(rule, left, right), f"\t{rule} {spell(result)}")


@cache
def combinator(slash: str, core: Category, category: Category) -> str:
    """The rule by which a functor over `core` takes `category`, which may have more arguments."""
    stages = spine(category)
    degree = stages.index(core)
    arrow = ">" if slash == FORWARD else "<"
    if not degree:
        return arrow
    innermost = stages[degree - 1]
    assert isinstance(innermost, Functor)
    return f"{arrow}B{'x' * (innermost.slash != slash)}{degree if degree > 1 else ''}"


def opposite(slash: str) -> str:
    return BACKWARD if slash == FORWARD else FORWARD
