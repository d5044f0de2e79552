"""What a linguist says of words, endings, glosses, tags and word order, and where it applies."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from ..core.text import Text, normalise, reading
from ..errors import WeakCCGError
from .symbols import gloss_parts
from .word_order import ADVICE, head_sides

#: A key that starts so names a gloss or a tag. One in capitals, as `ACC` or `NOUN`, need not.
GLOSS, TAG = "gloss:", "tag:"
#: The relations of a word that marks another, to which `head_relations` then applies.
MARKERS = ("case", "mark")


class Hint(NamedTuple):
    """An empty cell is no opinion."""

    #: A word, a clitic (`=at`), an ending (`-ni`) or prefix (`ku-`), `gloss:ACC` or `tag:NOUN`.
    key: str
    #: UPOS tags, once the hint is part of `TrainingData`.
    tags: tuple[str, ...] = ()
    #: As the parser spells them (`ROOT`), and perhaps with a subtype (`nmod:poss`).
    relations: tuple[str, ...] = ()
    head_relations: tuple[str, ...] = ()
    #: Each as `Case=Acc`.
    features: tuple[str, ...] = ()
    #: Where its head is: "left", "right" or "".
    side: str = ""
    #: `path:line`, for messages.
    source: str = ""

    def over(self, other: "Hint") -> "Hint":
        """With its empty cells filled from the other. Features add up, unless they clash."""
        named = {feature.partition("=")[0] for feature in self.features}
        added = [f for f in other.features if f.partition("=")[0] not in named]
        cells: Any = (own or theirs for own, theirs in zip(self, other))
        return Hint(*cells)._replace(features=(*self.features, *added))

    def on_host(self) -> "Hint":
        """For a word that has it as an affix, and so is itself the word that it marks."""
        is_marker = bool(self.relations) and set(self.relations) <= set(MARKERS)
        own = self._replace(tags=(), relations=(), side="") if is_marker else self
        return own._replace(relations=own.relations or self.head_relations, head_relations=())


NO_HINT = Hint("")


def is_affix(key: str) -> bool:
    return key.startswith("-") != key.endswith("-") and any(map(str.isalpha, key))


def order_hints(statements: str, source: str = "") -> list[Hint]:
    """From `SOV, postpositions`: one for each relation, whose key is the statement."""
    found = []
    for statement in filter(None, map(str.strip, statements.replace(";", ",").split(","))):
        if not (sides := head_sides(statement)):
            raise WeakCCGError(f"'{statement}' is no word order; {ADVICE}")
        found += [Hint(statement, (), (r,), side=side, source=source) for r, side in sides.items()]
    return found


@dataclass(frozen=True)
class Hints:
    """Of rows with one key, or of statements on one relation, the later overrides the earlier."""

    rows: tuple[Hint, ...] = ()
    #: The word order. Each has one relation, and the side of its head.
    order: tuple[Hint, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.rows or self.order)

    def __add__(self, later: "Hints") -> "Hints":
        """A hint that both have counts once, as the later's."""
        new = {hint[:-1] for hint in later.rows + later.order}
        rows, order = ([h for h in own if h[:-1] not in new] for own in (self.rows, self.order))
        return Hints((*rows, *later.rows), (*order, *later.order))

    @property
    def sides(self) -> dict[str, str]:
        """Where the head of a word with each relation is: `{"obj": "right"}` for SOV."""
        return {hint.relations[0]: hint.side for hint in self.order}

    def matching(
        self, word: str, gloss: str = "", tags: Iterable[str] = (), opens_sentence: bool = False
    ) -> Iterator[Hint]:
        """Its word's or clitic's, its affixes' (the longest first), its gloss's and its tags'."""
        keyed = self._keyed
        if not is_affix(word) and (hint := keyed.get(reading(word, keyed, opens_sentence))):
            yield hint
        if self._longest_affix and not (word.startswith("=") or word.endswith("=")):
            lower = normalise(word).lower()
            for size in range(min(self._longest_affix, len(lower) - 1), 0, -1):
                for key in (f"-{lower[-size:]}", f"{lower[:size]}-"):
                    if key in keyed:
                        yield keyed[key].on_host()
        if gloss:
            stems, labels = gloss_parts(gloss)
            for part in dict.fromkeys((gloss, *stems, *reversed(labels))):
                if hint := self._named(GLOSS, part):
                    yield hint.on_host() if stems and part in labels else hint
        yield from filter(None, (self._named(TAG, tag) for tag in dict.fromkeys(tags)))

    def of_word(
        self, word: str, gloss: str = "", tags: Iterable[str] = (), opens_sentence: bool = False
    ) -> Hint:
        """Cell by cell, the first of `matching` that has an opinion."""
        found = NO_HINT
        for hint in self.matching(word, gloss, tags, opens_sentence):
            found = found.over(hint)
        return found

    def of_tokens(
        self, text: Text, glosses: Sequence[str] | None = None, tags: Text | None = None
    ) -> tuple[list[Hint], np.ndarray]:
        """The distinct hints, of which the first is `NO_HINT`, and the index of each token's.

        `glosses` has one for each token. Rows for tags look at `tags` and then at `text.pos`.
        """
        found, size = {NO_HINT: 0}, len(text.words)
        if not (self.rows and size):
            return [*found], np.zeros(size, np.int32)
        layers = [layer for layer in (tags, text.pos) if layer is not None]
        meanings = Text.of([glosses or [""] * size])
        columns = [text.words, meanings.words, text.neighbours(-1) < 0, *(t.words for t in layers)]
        kinds, kind_of = np.unique(np.stack(columns, axis=1), axis=0, return_inverse=True)
        numbers = []
        for word, gloss, opens, *own in kinds.tolist():
            names = [layer.vocabulary[tag] for layer, tag in zip(layers, own) if tag >= 0]
            hint = self.of_word(text.vocabulary[word], meanings.vocabulary[gloss], names, opens)
            numbers.append(found.setdefault(hint, len(found)))
        return [*found], np.array(numbers, np.int32)[kind_of.ravel()]

    def to_json(self) -> dict[str, Any]:
        """Without the sources, which are paths on the machine that trained."""
        parts = {"rows": self.rows, "order": self.order}
        return {name: [list(hint[:-1]) for hint in hints] for name, hints in parts.items()}

    @classmethod
    def from_json(cls, saved: Mapping[str, Any] | None) -> Self:
        def hint(cells: Sequence[Any]) -> Hint:
            key, tags, relations, marked, features, side = cells
            return Hint(key, tuple(tags), tuple(relations), tuple(marked), tuple(features), side)

        return cls(*(tuple(map(hint, (saved or {}).get(name, ()))) for name in ("rows", "order")))

    def _named(self, kind: str, name: str) -> Hint | None:
        is_label = name.isupper() and len(name) > 1
        return self._keyed.get(kind + name) or (self._keyed.get(name) if is_label else None)

    @cached_property
    def _keyed(self) -> dict[str, Hint]:
        keyed: dict[str, Hint] = {}
        for hint in self.rows:
            key = normalise(hint.key.lower() if is_affix(hint.key) else hint.key)
            keyed[key] = hint.over(keyed.get(key, NO_HINT))
        return keyed

    @cached_property
    def _longest_affix(self) -> int:
        return max((len(key) - 1 for key in self._keyed if is_affix(key)), default=0)


NO_HINTS = Hints()
