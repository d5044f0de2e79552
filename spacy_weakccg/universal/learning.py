"""One step of training, on trees that are whole, partial or only bracketed."""

from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ..core.dense import softmax
from ..core.table import offsets_of, ranges
from ..core.text import Text
from ..parsing.grammar import square_offsets
from .biaffine import arc_scores, backprop_arcs
from .eisner import all_marginals
from .network import TAGS, Inputs

#: How much guessing a word's true tag counts, beside its head and its label.
_TAG_WEIGHT = 0.5


class Targets(NamedTuple):
    """What is known of some sentences. -1 stands for what is not."""

    starts: np.ndarray
    #: A log weight for each arc, 0 for those that agree with the known heads and brackets.
    penalties: np.ndarray
    #: How far each token is from its head; 0 if it has no label to learn.
    reaches: np.ndarray
    #: int64[tokens, 2]: the labeller's outputs for each token's relation, and for its subtype.
    labels: np.ndarray
    tags: np.ndarray

    def take(self, sentences: np.ndarray) -> tuple[np.ndarray, "Targets"]:
        """The tokens of some sentences, and their targets."""
        lengths = np.diff(self.starts)[sentences]
        tokens = ranges(self.starts[sentences], lengths)
        arcs = ranges(square_offsets(self.starts)[sentences], (lengths + 1) ** 2)
        own = self.reaches[tokens], self.labels[tokens], self.tags[tokens]
        return tokens, Targets(offsets_of(lengths), self.penalties[arcs], *own)


def targets_of(
    text: Text, heads: np.ndarray | None, penalties: np.ndarray, labels: np.ndarray
) -> Targets:
    """A label is learned only where its head is known, and is not the root."""
    words = np.arange(len(text.words))
    reaches = np.zeros_like(words) if heads is None else np.where(heads < 0, 0, heads - words)
    labels = np.where(reaches[:, None] == 0, -1, labels)
    return Targets(text.starts, penalties, reaches, labels, text.upos)


def batches(lengths: np.ndarray, size: int, rng: np.random.Generator) -> list[np.ndarray]:
    """Sentences of like length, about `size` tokens at a time, so that the LSTM takes few steps."""
    order = np.argsort(lengths * rng.uniform(0.7, 1.3, len(lengths)))
    numbers = (np.cumsum(lengths[order]) - 1) // size
    groups = np.split(order, np.flatnonzero(np.diff(numbers)) + 1)
    return [groups[i] for i in rng.permutation(len(groups))]


def accumulate(network: Model, inputs: Inputs, targets: Targets, rivals: np.ndarray) -> float:
    """Add the gradient of the loss per token, and return the share of heads that it expects wrong.

    The loss of the heads is that of a conditional random field over projective trees: minus the
    log probability of all the trees that agree with what is known. `rivals` has the group of each
    of the labeller's outputs; a label competes within its group.
    """
    vectors, backprop = network(inputs, is_train=True)
    share = np.float32(1 / len(vectors))
    heads = np.arange(len(vectors)) + targets.reaches
    scores, back_labels = network.get_ref("labeller")((vectors, heads), is_train=True)
    errors = np.zeros_like(scores)
    for wanted in targets.labels.T:
        if (wanted >= 0).any():
            errors += _softmax_errors(
                np.where(rivals == rivals[wanted, None], scores, -1e4), wanted
            )
    gradient = back_labels(errors * share)
    gradient[:, TAGS] = _softmax_errors(vectors[:, TAGS], targets.tags) * (_TAG_WEIGHT * share)
    errors = _arc_errors(arc_scores(vectors, inputs.starts), targets.penalties, inputs.starts)
    arcs = np.zeros_like(gradient)
    backprop_arcs(vectors, inputs.starts, errors, arcs)
    backprop(gradient + arcs * share)
    return float(np.abs(errors).sum() * share / 2)


def _softmax_errors(scores: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    errors = softmax(scores)
    errors[np.arange(len(wanted)), wanted] -= 1
    return errors * (wanted >= 0)[:, None]


def _arc_errors(scores: np.ndarray, penalties: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Each arc's probability, less its probability given what is known."""
    known = all_marginals((scores + penalties).astype(scores.dtype), starts)
    errors = (all_marginals(scores, starts) - known).astype(scores.dtype)
    return errors
