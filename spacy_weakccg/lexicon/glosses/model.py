"""What glosses say in one language, where words that are glossed alike share their tags."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ...core.table import Table
from ...grammar.relations import UPOS
from ..symbols import gloss_parts
from .classes import gloss_language, gloss_upos

#: How many listed words the general opinion is worth, beside those that share the whole gloss,
#: and those that share only its stem or its labels.
_PRIOR_OF_WHOLE, _PRIOR_OF_PART = 0.5, 2.0
#: A gloss that gives its word's entry this probability counts in full, unless another fits better.
_FIT = 0.03
#: The tagger's chance of a tag that it rules out, since a gloss may show an unlisted homonym; and
#: the power of its opinion beside the gloss's.
_FLOOR, _TAGGER_POWER = 0.03, 0.5


@dataclass(frozen=True)
class GlossModel:
    language: str
    #: For each gloss and part of one, the listed words that have it, shared out among `UPOS`.
    counts: Mapping[str, np.ndarray]

    @classmethod
    def of(cls, words: Collection[tuple[Collection[str], np.ndarray]]) -> Self:
        """Each word has its glosses, and 1 for each UPOS tag of its entry."""
        language = gloss_language(gloss for glosses, _ in words for gloss in glosses)
        counts: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(len(UPOS)))
        for glosses, entry in (word for word in words if word[1].any()):
            shares = {gloss: entry * gloss_upos(gloss, language) for gloss in glosses}
            # A gloss that fits the entry worse than another may be an unlisted homonym's.
            best = max(_FIT, *(own.sum() for own in shares.values()))
            for gloss, own in shares.items():
                for key, _ in _keys(gloss):
                    counts[key] += own / best
        return cls(language, {key: row.astype(np.float32) for key, row in counts.items()})

    def __call__(self, gloss: str) -> np.ndarray:
        """The probability of each UPOS tag."""
        found = gloss_upos(gloss, self.language)
        for key, prior in _keys(gloss):
            if (counts := self.counts.get(key)) is not None:
                found = (prior * found + counts) / (prior + counts.sum())
        return found

    def weigh(self, tokens: Table, classes: Sequence[str], glosses: Sequence[str]) -> Table:
        """A tagger's probabilities, in the light of each token's own gloss, which may be empty.

        `classes` has the UPOS tag of each of its tags.
        """
        kinds = {gloss for gloss in set(glosses) if _keys(gloss)}
        places = np.flatnonzero([gloss in kinds for gloss in glosses])
        if not len(places):
            return tokens
        numbers = [UPOS.index(tag) for tag in classes]
        said = {gloss: self(gloss)[numbers] for gloss in kinds}
        found = (tokens.take(places).dense(len(classes)) + _FLOOR) ** _TAGGER_POWER
        found = Table.from_dense(found * [said[glosses[i]] for i in places.tolist()]).normalised()
        rows = places[found.rows]
        return tokens.overridden(Table.from_entries(tokens.height, rows, found.tags, found.weights))

    def to_state(self) -> dict[str, Any]:
        counts = np.array([*self.counts.values()], np.float32).reshape(-1, len(UPOS))
        return {"language": self.language, "keys": [*self.counts], "counts": counts}

    @classmethod
    def from_state(cls, state: Mapping[str, Any]) -> Self:
        return cls(state["language"], dict(zip(state["keys"], state["counts"])))


def _keys(gloss: str) -> list[tuple[str, float]]:
    """From the most general to the whole gloss, each with the weight of what came before."""
    words, labels = gloss_parts(gloss)
    stem = " ".join(words)
    if not (words or labels):
        return []
    parts = [f"stem {stem}"] if words else [f"last label {labels[-1]}"]
    whole = f"whole {stem} {' '.join(labels)}"
    return [*((part, _PRIOR_OF_PART) for part in parts), (whole, _PRIOR_OF_WHOLE)]
