"""Punctuation, taken out before parsing and put back into the trees."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...core.constraints import Constraints
from ...core.table import offsets_of
from ...core.text import Text
from ...grammar.category import Atom
from ...grammar.relations import UPOS
from ...parsing.decode import Trees
from ...parsing.forest import STEPS_PER_TOKEN
from ...parsing.grammar import Grammar, Production

MARK, MARK_TAG = Atom("."), UPOS.index("PUNCT")


def with_absorption(grammar: Grammar) -> Grammar:
    """The grammar in which any category, even a conjunction, absorbs a `MARK` on either side."""
    mark, categories = grammar.index[MARK], range(len(grammar.categories))
    productions = [p for p in grammar.productions if mark not in (p.left, p.right)]
    productions += [Production(c, mark, c, "rp") for c in categories]
    productions += [Production(mark, c, c, "lp") for c in categories if c != mark]
    return Grammar(grammar.categories, sorted(productions), grammar.roots, grammar.normal_form)


@dataclass(frozen=True)
class Unpunctuated:
    """`text` is the `tokens` of `whole`. A sentence of nothing but marks keeps its first."""

    whole: Text
    tokens: np.ndarray
    text: Text

    @classmethod
    def of(cls, whole: Text) -> "Unpunctuated":
        kept, firsts = whole.upos != MARK_TAG, whole.starts[:-1]
        kept[firsts] |= np.diff(offsets_of(kept)[whole.starts]) == 0
        starts = offsets_of(kept)[whole.starts]
        pos = Text(UPOS, whole.upos[kept], starts)
        text = replace(whole, words=whole.words[kept], starts=starts, pos=pos)
        return cls(whole, np.flatnonzero(kept), text)

    def brackets(self, constraints: Constraints) -> Constraints:
        brackets = np.searchsorted(self.tokens, constraints.brackets)
        return Constraints(brackets[brackets[:, 1] - brackets[:, 0] > 1])

    def restored(self, trees: Trees, grammar: Grammar) -> Trees:
        """A mark joins the largest phrase that ends before it, or else the whole sentence."""
        mark, binary = grammar.index[MARK], grammar.tables.binary
        found = Trees.empty(self.whole.starts)._replace(confidence=trees.confidence)
        for s, (start, end) in enumerate(pairwise(self.whole.starts)):
            words = self.tokens[self.text.starts[s] : self.text.starts[s + 1]]
            gaps = iter(np.diff(words, prepend=words[0] - 1, append=end) - 1)
            steps = [~mark] * (words[0] - start)
            stack: list[int] = []
            for step in trees.of(s).tolist():
                if step < 0 and (gap := next(gaps)):
                    steps += [~mark, binary[stack[-1], mark]] * gap
                steps.append(step)
                _apply(step, stack, grammar)
            steps += [binary[mark, stack[-1]]] * (words[0] - start)
            steps += [~mark, binary[stack[-1], mark]] * next(gaps)
            found.steps[STEPS_PER_TOKEN * start :][: len(steps)] = steps
        return found


def _apply(step: int, stack: list[int], grammar: Grammar) -> None:
    """Keep on `stack` the categories of the phrases that the steps so far have made."""
    if step < 0:
        stack.append(~step)
    elif step >= len(grammar.productions):  # glue has the category of its head
        stack[-2:] = [stack[grammar.head_sides[step] - 2]]
    else:
        _, right, parent, _ = grammar.productions[step]
        stack[-1 if right < 0 else -2 :] = [parent]
