"""Correcting the tagger's parts of speech by the network, which sees the whole sentence."""

from dataclasses import dataclass, replace

import numpy as np

from ..core.text import Text
from ..grammar.relations import UPOS
from ..neural.layers import softmax


@dataclass(frozen=True)
class Retagger:
    """A product of two experts: the network's `tags` head, and the tagger."""

    #: The power to which the tagger's probabilities are raised. The head has seen them too.
    trust: float = 0.5
    #: What is added to each of them first, so that a tag which the dictionary lacks can win.
    floor: float = 0.02

    def probabilities(self, text: Text, scores: np.ndarray) -> np.ndarray:
        """float32[tokens, UPOS], from the head's `scores`. A tag that is not open is certain."""
        certain = np.eye(len(UPOS), dtype=np.float32)[text.upos]
        if text.is_open is None:
            return certain
        beliefs = certain if text.beliefs is None else text.beliefs
        likely = softmax(scores + np.float32(self.trust) * np.log(beliefs + np.float32(self.floor)))
        return np.where(text.is_open[:, None], likely, certain)


def with_tags(text: Text, probabilities: np.ndarray) -> Text:
    """With each token's likeliest tag. Its `beliefs` are still the tagger's."""
    return replace(text, pos=Text(UPOS, probabilities.argmax(axis=1).astype(np.int32), text.starts))
