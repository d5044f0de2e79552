"""The steps of `projection` as integers. Each is worked out once, when a tree first needs it."""

from functools import cache
from threading import Lock

import numpy as np

from ...core.compute import inlined
from ...grammar.category import Category, spell
from ...grammar.rules import CHANGE, RAISE, head_child
from .projection import Stage, join, settle
from .summaries import INSIDE_BITS, PHRASE_BITS, inside_of, phrase_of

#: A stage's code is its category's number, and then these flags.
HAS_GAP, IS_CLAUSE, IS_GOAL, STAGE_BITS = 1, 2, 4, 3
SETTLE, JOIN_LEFT, JOIN_RIGHT = range(3)
#: A step's columns: the stage after it, and its text. For a join also the dependent's stage,
#: whether that is a leaf, the text of its raising, and whether CCG takes it for the head.
AFTER, TEXT, DEPENDENT, IS_LEAF, RAISING, IS_HEAD, _COLUMNS = range(7)


@inlined
def key_of(kind: int, stage: int, head: int, inside: int, dependent: int) -> int:
    return (
        ((stage << PHRASE_BITS | head) << INSIDE_BITS | inside) << PHRASE_BITS | dependent
    ) << 2 | kind


class Steps:
    def __init__(self) -> None:
        self.lock = Lock()
        #: The keys, rising and ending in one that nothing has; and a row for each.
        self.keys, self.rows = np.array([np.iinfo(np.int64).max]), np.zeros((1, _COLUMNS), np.int64)
        #: As `derivation.from_steps` reads them. Text 0 is empty.
        self.texts = {"": 0}
        #: For each category, its spelling and the number of its leaf's text. The first is None.
        self.spellings, self.leaves = [""], [0]
        self._categories: list[Category | None] = [None]
        self._numbers: dict[Category | None, int] = {None: 0}

    def learn(self, keys: np.ndarray) -> None:
        """`keys` are new, distinct and rising."""
        rows, places = [self._row(key) for key in keys.tolist()], np.searchsorted(self.keys, keys)
        self.keys, self.rows = (
            np.insert(self.keys, places, keys),
            np.insert(self.rows, places, rows, 0),
        )

    def _row(self, key: int) -> tuple[int, ...]:
        key, kind = divmod(key, 4)
        key, dependent = divmod(key, 1 << PHRASE_BITS)
        key, inside = divmod(key, 1 << INSIDE_BITS)
        code, head = divmod(key, 1 << PHRASE_BITS)
        whole = self._categories[code >> STAGE_BITS]
        stage = Stage(whole, bool(code & HAS_GAP), bool(code & IS_CLAUSE), bool(code & IS_GOAL))
        if kind == SETTLE:
            changes, after = settle(stage, phrase_of(head), inside_of(inside))
            text = "".join([self._step(CHANGE, result) for result in reversed(changes)])
            return self._code(after), self._text(text), 0, 0, 0, 0
        is_left = kind == JOIN_LEFT
        taken, after = join(
            stage, phrase_of(head), inside_of(inside), phrase_of(dependent), is_left
        )
        assert whole and after.category
        children = [taken.raised or taken.category, after.category][:: 1 if is_left else -1]
        return (
            self._code(after),
            self._text(self._step(taken.rule, whole)),
            self._code(Stage(taken.category, taken.has_gap, False, True)),
            taken.is_leaf,
            self._text(self._step(RAISE, taken.raised) if taken.raised else ""),
            head_child(taken.rule, *children) == (not is_left),
        )

    def _code(self, stage: Stage) -> int:
        flags = stage.has_gap * HAS_GAP + stage.is_clause * IS_CLAUSE + stage.is_goal * IS_GOAL
        assert stage.category
        return self._number(stage.category) << STAGE_BITS | flags

    def _number(self, category: Category) -> int:
        if (number := self._numbers.get(category)) is None:
            number = self._numbers[category] = len(self._categories)
            self._categories.append(category)
            self.spellings.append(spell(category))
            self.leaves.append(self._text(f"\t {self.spellings[-1]}"))
        return number

    def _step(self, rule: str, result: Category) -> str:
        return f"\t{rule} {self.spellings[self._number(result)]}"

    def _text(self, text: str) -> int:
        return self.texts.setdefault(text, len(self.texts))


@cache
def shared_steps() -> Steps:
    return Steps()
