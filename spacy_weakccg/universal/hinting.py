"""What the hints claim of each token, how often a text's trees agree, and how much they weigh."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..core.text import Text
from ..grammar.relations import UPOS
from ..lexicon.hints import NO_HINT, NO_HINTS, Hint, Hints
from .implied import gloss_hint
from .weighing import MARKERS, Factors

TAG, RELATION, HEAD_RELATION = "tag", "relation", "head relation"
SIDE, ORDER = "head side", "word order"
#: The log weight that it costs to contradict a row, the word order, and what a gloss implies.
STRONG, _OF_ORDER, _OF_GLOSS = 4.0, 2.5, 3.0


class Claim(NamedTuple):
    """One cell of a hint."""

    key: str
    cell: str
    #: Tags, relations, or a side; for the word order, a relation and a side.
    values: tuple[str, ...]
    strength: float

    @property
    def name(self) -> str:
        return "\t".join((self.key, self.cell, *self.values))

    @property
    def bases(self) -> list[str]:
        """The values without their subtypes."""
        return [value.partition(":")[0] for value in self.values]

    def rules_out(self, output: str) -> bool:
        """A relation that it lacks; or a subtype, where it names only others of that relation."""
        base, colon, _ = output.partition(":")
        if not colon:
            return base not in self.bases
        return base in self.bases and not {base, output} & set(self.values)


class Tally(NamedTuple):
    #: The tokens of which a claim is made, as far as their trees are known.
    applies: int
    contradicted: int


@dataclass(frozen=True)
class Hinting:
    hints: Hints = NO_HINTS
    #: By a claim's name, the strength that is left to it by the user's trees.
    limits: Mapping[str, float] = field(default_factory=dict)
    #: Whether a gloss implies a hint.
    reads_glosses: bool = False

    def applies_to(self, text: Text) -> bool:
        return bool(len(text.words) and (self.hints or (self.reads_glosses and text.glosses)))

    def tag_costs(self, text: Text, relations: Sequence[str], allowed: np.ndarray) -> np.ndarray:
        """float32[tokens, UPOS], as log weights. `allowed` is that of `Rules`.

        A relation implies a tag that UD allows with it, as `cop` rules out VERB.
        """
        groups, rows = self.claims(text)
        costs = np.zeros((len(groups), len(UPOS)), np.float32)
        for row, claims in enumerate(groups):
            cells = {claim.cell: claim for claim in claims}
            if claim := cells.get(TAG):
                costs[row] = [self._cost(claim) * (tag not in claim.values) for tag in UPOS]
            elif (claim := cells.get(RELATION)) and "ROOT" not in claim.values:
                own = [i for i, name in enumerate(relations) if name in claim.bases]
                costs[row] = self._cost(claim) * ~allowed[:, :, own].any(axis=(1, 2))
        return costs[rows]

    def factors(self, text: Text, outputs: Sequence[str]) -> Factors | None:
        """For the labeller's relations and then its subtypes. None if nothing is claimed."""
        if not self.applies_to(text):
            return None
        groups, rows = self.claims(text)
        if len(groups) == 1 and not self._order:
            return None
        own = np.zeros((len(groups), 2, len(outputs)), np.float32)
        marked, number = np.zeros_like(own[:, 0]), {name: i for i, name in enumerate(outputs)}
        for claim in self._order:
            if claim.values[0] in number:
                own[:, int(claim.values[1] == "left"), number[claim.values[0]]] = self._cost(claim)
        for row, claims in enumerate(groups):
            if any(claim.cell == SIDE for claim in claims):
                own[row] = 0  # a word's own side outranks the language's order
            for claim in claims:
                cost = self._cost(claim)
                if claim.cell == SIDE:
                    own[row, int(claim.values == ("left",)), 1:] += cost
                    own[row, :, 0] += cost
                elif claim.cell != TAG:
                    costs = cost * _ruled_out(claim, tuple(outputs))
                    (own if claim.cell == RELATION else marked)[row] += costs
        return Factors(rows, np.exp(-own), np.exp(-marked))

    def claims(self, text: Text) -> tuple[list[tuple[Claim, ...]], np.ndarray]:
        """The distinct sets of claims, of which the first is empty, and each token's."""
        groups: dict[tuple[Claim, ...], int] = {(): 0}
        kinds, kind_of = kinds_of(text)
        numbers = [groups.setdefault(self._remembered(*kind), len(groups)) for kind in kinds]
        return [*groups], np.array(numbers, np.int64)[kind_of]

    def tallies(
        self, text: Text, heads: np.ndarray, labels: np.ndarray, relations: Sequence[str]
    ) -> dict[Claim, Tally]:
        """`labels` are indices into `relations`. In them and in `heads`, -1 is unknown."""
        (groups, rows), words = self.claims(text), np.arange(len(heads))
        labels = np.where(heads == words, 0, labels)
        names = np.array([*relations, ""])
        sides = np.select([heads < 0, heads < words, heads > words], ["", "left", "right"], "none")
        is_marker = np.isin(labels, MARKERS) & (heads >= 0)
        tags = np.where(heads < 0, "", np.array(UPOS)[text.upos])
        found = {TAG: tags, RELATION: names[labels], SIDE: sides}
        found[HEAD_RELATION] = names[np.where(is_marker, labels[heads], -1)]
        tallies: dict[Claim, Tally] = {}

        def add(claim: Claim, seen: np.ndarray) -> None:
            seen, (applies, wrong) = seen[seen != ""], tallies.get(claim, (0, 0))
            wrong += int((~np.isin(seen, claim.bases)).sum())
            tallies[claim] = Tally(applies + len(seen), wrong)

        for row, claims in enumerate(groups):
            for claim in claims:
                add(claim, found[claim.cell][rows == row])
        for claim in self._order:
            add(claim, sides[found[RELATION] == claim.values[0]])
        return tallies

    def yielding_to(
        self, text: Text, heads: np.ndarray, labels: np.ndarray, relations: Sequence[str]
    ) -> "Hinting":
        """A claim that these trees contradict is only as strong as its log odds in them."""
        limits = {
            claim.name: max(float(np.log((applies - wrong + 1) / wrong)), 0.0)
            for claim, (applies, wrong) in self.tallies(text, heads, labels, relations).items()
            if wrong
        }
        return replace(self, limits=limits)

    def _cost(self, claim: Claim) -> float:
        return min(claim.strength, self.limits.get(claim.name, np.inf))

    @cached_property
    def _order(self) -> list[Claim]:
        latest = {hint.relations[0].partition(":")[0]: hint for hint in self.hints.order}
        return [Claim(own.key, ORDER, (name, own.side), _OF_ORDER) for name, own in latest.items()]

    @cached_property
    def _remembered(self) -> Callable[..., tuple[Claim, ...]]:
        return lru_cache(1 << 16)(self._claims_of)

    def __getstate__(self) -> dict[str, Any]:
        """Without the cache, which another process cannot be sent."""
        return {name: value for name, value in vars(self).items() if name != "_remembered"}

    def _claims_of(
        self, word: str, gloss: str, tags: tuple[str, ...], opens_sentence: bool
    ) -> tuple[Claim, ...]:
        found: dict[str, Claim] = {}
        for hint in self.hints.matching(word, gloss, tags, opens_sentence):
            for claim in _cells(hint, STRONG):
                found.setdefault(claim.cell, claim)
        implied = gloss_hint(gloss, tags[-1]) if gloss and self.reads_glosses else NO_HINT
        for claim in _cells(implied, _OF_GLOSS):
            if claim.cell != RELATION or HEAD_RELATION not in found:
                found.setdefault(claim.cell, claim)
        if marks := found.get(HEAD_RELATION):
            # Only a marker has a head relation, and a clitic that is one marks its host's phrase.
            found.setdefault(RELATION, marks._replace(cell=RELATION, values=("case", "mark")))
            if word.startswith("=") != word.endswith("="):
                side = "left" if word.startswith("=") else "right"
                found.setdefault(SIDE, marks._replace(cell=SIDE, values=(side,)))
        return tuple(found.values())

    def to_state(self) -> dict[str, Any]:
        limits = list(self.limits.items())
        return {"hints": self.hints.to_json(), "limits": limits, "glosses": self.reads_glosses}

    @classmethod
    def from_state(cls, state: Mapping[str, Any]) -> "Hinting":
        return cls(Hints.from_json(state["hints"]), dict(state["limits"]), state["glosses"])


def kinds_of(text: Text) -> tuple[list[tuple[str, str, tuple[str, ...], bool]], np.ndarray]:
    """The distinct arguments for `Hints.matching`, and the index of each token's. UPOS is last."""
    tags = [layer for layer in (text.tags, text.pos) if layer is not None]
    opens = text.neighbours(-1) < 0
    codes = opens.astype(np.int64)
    for layer in (text, text.glosses, *tags):
        if layer is not None:
            codes = codes * len(layer.vocabulary) + layer.words
    _, first, kind_of = np.unique(codes, return_index=True, return_inverse=True)

    def column(layer: Text | None) -> list[str]:
        if layer is None:
            return [""] * len(first)
        return [layer.vocabulary[value] for value in layer.words[first].tolist()]

    own = zip(*map(column, tags))
    return list(zip(column(text), column(text.glosses), own, opens[first].tolist())), kind_of


@lru_cache(1 << 12)
def _ruled_out(claim: Claim, outputs: tuple[str, ...]) -> np.ndarray:
    return np.array([claim.rules_out(output) for output in outputs])


def labels_in(hints: Hints) -> list[str]:
    """The subtypes that they name, and the bare relation of each, which other words keep."""
    named = [label for hint in hints.rows for label in (*hint.relations, *hint.head_relations)]
    return [own for label in named if ":" in label for own in (label, label.partition(":")[0])]


def _cells(hint: Hint, strength: float) -> Iterator[Claim]:
    for cell, values in ((RELATION, hint.relations), (HEAD_RELATION, hint.head_relations)):
        if values:
            yield Claim(hint.key, cell, values, strength)
    if hint.tags:
        yield Claim(hint.key, TAG, hint.tags, strength)
    if hint.side:
        yield Claim(hint.key, SIDE, (hint.side,), strength)
