"""Labels learned from the user's trees. They correct those that the categories give."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.table import Table
from ...grammar.relations import LABELS
from ...lexicon.regression import fit_regression, probabilities
from ...parsing.heads import Dependencies
from .word_order import numbers

_BITS = 16
#: The head start, in log odds, of the label that the categories give.
_TRUST = 1.0


@dataclass(frozen=True)
class Labeller:
    #: LABELS, and then any others that the trees have.
    names: list[str]
    weights: Table

    @classmethod
    def fit(
        cls,
        tokens: np.ndarray,
        found: Dependencies,
        given: Sequence[str | None],
        rng: np.random.Generator,
    ) -> "Labeller | None":
        """`found` is what the categories make of the given trees. None if there are no labels."""
        bare = [label and label.split(":")[0] for label in given]
        known = [i for i, label in enumerate(bare) if label and found.heads[i] != i]
        known = [i for i in known if bare[i] not in ("root", "ROOT")]
        if not known:
            return None
        names = list(dict.fromkeys([*LABELS, *sorted({str(bare[i]) for i in known})]))
        targets = Table.from_tags(np.array([names.index(str(bare[i])) for i in known]))
        features = _features(tokens, found).take(np.array(known))
        weights = fit_regression(
            features, targets, 1 << _BITS, len(names), rng, penalty=1, epochs=8
        )
        return cls(names, weights)

    def __call__(self, tokens: np.ndarray, found: Dependencies) -> np.ndarray:
        """An index into `names` for each token. A root stays one."""
        scores = probabilities(self.weights, _features(tokens, found), len(self.names))
        scores[np.arange(len(scores)), found.labels] *= np.exp(_TRUST)
        return np.where(found.labels == 0, 0, scores[:, 1:].argmax(axis=1) + 1)


def _features(tokens: np.ndarray, found: Dependencies) -> Table:
    """`tokens` has `arcs.TOKEN`s. Saved weights depend on these features exactly as they are."""
    heads, words = found.heads, np.arange(len(tokens))
    pos, name = tokens["pos"].astype(np.int64), tokens["name"].astype(np.int64)
    marker = np.zeros(len(words), np.int64)
    markers = np.flatnonzero(np.isin(pos, numbers("ADP SCONJ CCONJ PART")))[::-1]
    marker[heads[markers]] = name[markers]
    arc = (pos * 32 + pos[heads]) * 2 + (heads > words)
    columns = [
        found.labels,
        found.labels * 4096 + arc,
        arc * 2 + (marker > 0),
        arc * 4 + np.minimum(np.abs(heads - words), 3),
        name * 32 + pos,
        name * 4096 + arc,
        name[heads] * 4096 + arc,
        marker * 4096 + arc,
        arc * 32 + tokens["before"],
        arc * 32 + tokens["after"],
        arc * 2 + (heads[heads] == heads),
    ]
    keys = (np.stack(columns, axis=1) * 16 + np.arange(len(columns))).astype(np.uint64)
    hashed = (keys * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(64 - _BITS)
    offsets = np.arange(len(words) + 1) * len(columns)
    return Table(offsets, hashed.ravel().astype(np.int32), np.ones(hashed.size, np.float32))
