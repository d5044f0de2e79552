"""Teaching the network from parses of the raw text: its own under the hints, or another model's."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.constraints import Constraints
from ..core.text import Text
from ..neural.network import part
from .eisner import best_heads
from .learning import Targets, targets_of
from .lexical import Lexical
from .model import DependencyModel, arc_places

#: About so many tokens at most are parsed to learn from, from all through the text.
MOST_TAUGHT = 25_000
#: The most that a head's weight adds to the log odds of its arc.
_MOST_ODDS = 25.0


class Parses(NamedTuple):
    """Partial, weighted annotation. No sentence is over `chart.MAX_LENGTH`."""

    #: Its `pos` has the tags to learn, and its `beliefs` are the tagger's.
    text: Text
    #: int64[tokens], as in `Constraints`. -1 is unknown.
    heads: np.ndarray
    #: int64[tokens, 2], as `LabelSet.outputs` gives them. -1 is unknown.
    labels: np.ndarray
    #: From 0 to 1. Trees in which a token has another head count for 1 less its weight, so 0
    #: teaches nothing of it. Its label is among those taught with a chance of its weight.
    weights: np.ndarray

    def targets(self, rng: np.random.Generator) -> Targets:
        text, words = self.text, np.arange(len(self.heads))
        is_known = self.heads >= 0
        penalties = np.zeros(((text.lengths + 1) ** 2).sum(), np.float32)
        odds = -np.log(np.maximum(1 - self.weights.astype(float), np.exp(-_MOST_ODDS)))
        # Every tree has one arc to each word, so to favour one is to tax the others.
        penalties[arc_places(np.where(is_known, self.heads, words), text)] = odds * is_known
        is_taught = rng.random(len(words)) < self.weights
        labels = np.where(is_taught[:, None], self.labels, -1)
        return targets_of(text, self.heads, penalties, labels)


def own_parses(
    model: DependencyModel, text: Text, known: Constraints, given: list[str | None]
) -> Parses:
    """The model's best trees under its hints, around the heads, brackets and labels given."""
    reading = model.read(text).constrained(known).with_labels(given)
    heads = best_heads(reading.arcs, text.starts)
    labels, _ = reading.labelled(heads)
    outputs = model.label_set.outputs([model.labels[label] for label in labels.tolist()])
    return Parses(reading.text, heads, outputs, np.ones(len(heads)))


def with_words_of(model: DependencyModel, text: Text) -> DependencyModel:
    """A copy that has embeddings, still at 0, for the further words and affixes of this text."""
    names = list(dict.fromkeys([*model.lexical.names, *Lexical.of(text).names]))
    network = model.network.copy()
    embed = part(network, "encoder.inputs.lexical")
    table = embed.get_param("E")
    embed.set_param("E", np.pad(table, ((0, max(len(names) - len(table), 0)), (0, 0))))
    return replace(model, network=network, lexical=Lexical(names))
