"""Derivations and the heads that they give (Garrette §4.2.3)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ..drawing.derivation_svg import derivation_svg
from ..drawing.derivation_text import derivation_text
from .category import Category, Notation, notation_of, parse_category, spell
from .rules import CHANGE, GLUE_LEFT, GLUE_RIGHT, RAISE, head_child


@dataclass(frozen=True, eq=False, repr=False)
class Derivation:
    """A node of a CCG derivation: a word with its category, or a rule over one or two children.

    `rule` is a name from `grammar.rules`, and empty in a leaf. No method recurses, so a derivation
    may be as deep as its sentence is long.
    """

    category: Category
    rule: str = ""
    children: tuple["Derivation", ...] = ()
    word: str = ""
    #: The notation that `label` is written in.
    notation: Notation = field(default="ccgbank", kw_only=True)
    #: Set on the root of a tree that the parser made by a fallback.
    forced: bool = field(default=False, kw_only=True)

    @property
    def label(self) -> str:
        return spell(self.category, self.notation)

    @property
    def is_glue(self) -> bool:
        return self.rule in (GLUE_LEFT, GLUE_RIGHT)

    @property
    def is_fallback(self) -> bool:
        """Whether words were glued on, or given new categories, because there was no parse."""
        return self.forced or any(node.is_glue for node in self)

    def __iter__(self) -> Iterator["Derivation"]:
        """Every node, children before their parent."""
        nodes, pending = [], [self]
        while pending:
            nodes.append(pending.pop())
            pending.extend(nodes[-1].children)
        return reversed(nodes)

    def leaves(self) -> list["Derivation"]:
        return [node for node in self if not node.children]

    def spans(self) -> Iterator[tuple["Derivation", int, int]]:
        """Every node with the start and end of the words under it, children first."""
        starts: list[int] = []
        end = 0
        for node in self:
            if not node.children:
                starts.append(end)
                end += 1
            elif len(node.children) == 2:
                starts.pop()
            yield node, starts[-1], end

    def heads(self) -> list[int]:
        """The index of each word's head. The root gives its own."""
        heads: list[int] = []
        stack: list[int] = []
        for node in self:
            if not node.children:
                stack.append(len(heads))
                heads.append(len(heads))
            elif len(node.children) == 2:
                left, right = node.children
                side = head_child(node.rule, left.category, right.category)
                pair = stack[-2:]
                heads[pair[1 - side]] = pair[side]
                stack[-2:] = [pair[side]]
        return heads

    def _key(self) -> list[tuple[Category, str, int, str]]:
        return [(node.category, node.rule, len(node.children), node.word) for node in self]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Derivation) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(tuple(self._key()))

    def __repr__(self) -> str:
        stack: list[str] = []
        for node in self:
            first = len(stack) - len(node.children)
            stack[first:] = [f"({node.label} {' '.join(stack[first:]) or node.word})"]
        return stack[0]

    def __str__(self) -> str:
        """The textbook layout, where `repr` gives brackets on one line."""
        return derivation_text(self)

    def _repr_svg_(self) -> str:
        """What a notebook shows."""
        return derivation_svg(self)


def from_steps(text: str, words: Sequence[str]) -> Derivation:
    """Read a confidence and then `rule category` steps, children first, with tabs between.

    A leaf has an empty rule. Glue has an empty category, and takes that of its head. A confidence
    of 0 marks a fallback.
    """
    confidence, *steps = text.split("\t")
    pairs = [step.split(" ", 1) for step in steps]
    notation = notation_of(label for _, label in pairs)
    remaining = iter(words)
    stack: list[Derivation] = []
    for rule, label in pairs:
        first = len(stack) - (0 if not rule else 1 if rule in (CHANGE, RAISE) else 2)
        children = tuple(stack[first:])
        category = parse_category(label) if label else children[rule == GLUE_RIGHT].category
        word = "" if rule else next(remaining)
        stack[first:] = [Derivation(category, rule, children, word, notation=notation)]
    return replace(stack[0], forced=float(confidence) == 0)
