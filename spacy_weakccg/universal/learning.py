"""One step of training, on trees that are whole, partial or only bracketed."""

from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ..core.table import offsets_of, ranges
from ..core.text import Text
from ..neural.encoder import Batch
from ..neural.heads import softmax_errors
from ..neural.network import part
from ..parsing.grammar import square_offsets
from .eisner import all_marginals

#: How much guessing a word's true tag counts, beside its head and its label.
_TAG_WEIGHT = 0.5
#: The same for each of its features.
_FEATURE_WEIGHT = 0.1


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


def accumulate(
    network: Model,
    batch: Batch,
    targets: Targets,
    rivals: np.ndarray,
    features: np.ndarray | None = None,
) -> float:
    """Add the gradient of the loss per token, and return the share of heads that it expects wrong.

    The loss of the heads is that of a conditional random field over projective trees: minus the
    log probability of all the trees that agree with what is known. `rivals` has the group of each
    of the labeller's outputs; a label competes within its group. `features` is
    int8[tokens, MORPHOLOGY]: whether each token has each, or -1.
    """
    vectors, backprop = network.begin_update(batch)
    share, heads = np.float32(1 / len(vectors)), np.arange(len(vectors)) + targets.reaches

    tags, back_tags = part(network, "tags").begin_update(vectors)
    gradient = back_tags(softmax_errors(tags, targets.tags) * (_TAG_WEIGHT * share))

    if features is not None:
        odds, back_features = part(network, "features").begin_update(vectors)
        errors = (0.5 + 0.5 * np.tanh(odds / 2) - features) * (features >= 0)
        gradient += back_features(errors * (_FEATURE_WEIGHT * share))

    roles, back_roles = part(network, "roles").begin_update(vectors)
    labels, back_labels = part(network, "labels").begin_update((roles, heads))
    errors = np.zeros_like(labels)
    for wanted in targets.labels.T:
        if (wanted >= 0).any():
            errors += softmax_errors(np.where(rivals == rivals[wanted, None], labels, -1e4), wanted)
    gradient += back_roles(back_labels(errors * share))

    arcs, back_arcs = part(network, "arcs").begin_update((vectors, batch.starts))
    known = all_marginals((arcs + targets.penalties).astype(arcs.dtype), batch.starts)
    errors = (all_marginals(arcs, batch.starts) - known).astype(arcs.dtype) * share
    backprop(gradient + back_arcs(errors))
    return float(np.abs(errors).sum() / 2)
