"""What depends on what in any language, as log weights over UPOS tags. Word order is filled in."""

from typing import NamedTuple

import numpy as np

from ...grammar.relations import UPOS
from .word_order import EDGE, WordOrder, numbers

#: What introduces a word's phrase, looking past the words that a phrase may start with.
BARE, ADPOSITION, CONJUNCTION, SUBORDINATOR, COPULA = range(5)
#: Distances from here on are alike.
FAR = 32

_NOUNS = "NOUN PROPN SYM X"
_NOMINALS = _NOUNS + " PRON NUM"
_FUNCTION_WORDS = "ADP AUX CCONJ DET PART SCONJ"
#: Heads, dependents and the weight of an arc between them. A later line outranks an earlier one.
_AFFINITIES = [
    (" ".join(UPOS), " ".join(UPOS), -7.0),
    (_FUNCTION_WORDS + " PUNCT", " ".join(UPOS), -10.0),
    (_NOMINALS + " VERB ADJ ADV", "PUNCT", 0.0),
    ("VERB", _NOUNS + " VERB ADV AUX CCONJ INTJ PART SCONJ", 0.0),
    ("VERB", "PRON", -0.5),
    ("VERB", "ADJ NUM", -1.5),
    ("VERB", "ADP", -2.5),
    (_NOUNS, "ADJ ADP CCONJ DET NUM", 0.0),
    (_NOUNS, _NOUNS + " VERB", -0.3),
    (_NOUNS, "PRON", -1.5),
    ("PROPN", "PROPN", 0.7),
    (_NOUNS + " NUM", "ADV", -2.5),
    (_NOUNS + " ADJ", "AUX", -1.2),
    (_NOUNS + " ADJ", "PART SCONJ", -2.2),
    ("NUM PRON", "ADP", 0.0),
    ("NUM PRON", _NOUNS + " VERB", -3.5),
    ("ADJ NUM PRON", "DET", -3.0),
    ("ADJ", "CCONJ", 0.0),
    ("ADJ", "ADV", -0.5),
    ("ADJ", "VERB", -2.0),
    ("ADJ", _NOMINALS + " ADJ", -3.0),
    ("ADV", "ADV", -2.0),
]
_ROOTS = {"VERB": 3.0, _NOUNS + " ADJ": 0.0, "ADV INTJ NUM PRON": -2.0}


class Prior(NamedTuple):
    """An arc's weight is the sum of one value from each array. Head EDGE is the root."""

    #: [head, dependent, its introducer, the head is on the right, distance up to FAR]
    arcs: np.ndarray
    #: [dependent]: for each pause or verb between it and its head.
    barriers: np.ndarray
    #: [dependent]: times how far the head's side goes against the word's own lean.
    leans: np.ndarray
    #: [2]: for each verb before a root, and each verb after it.
    roots: np.ndarray


def universal_prior(order: WordOrder) -> Prior:
    def among(names: str, tags: np.ndarray) -> np.ndarray:
        return np.isin(tags, numbers(names))

    affinities = np.full((EDGE + 1, EDGE), -7.0)
    for heads, dependents, weight in _AFFINITIES:
        affinities[np.ix_(numbers(heads), numbers(dependents))] = weight
    for dependents, weight in _ROOTS.items():
        affinities[EDGE, numbers(dependents)] = weight
    head, dependent, introducer, is_right, distance = np.indices((EDGE + 1, EDGE, 5, 2, FAR + 1))
    is_root, is_verb = head == EDGE, among("VERB", dependent)

    def against(lean: float | np.ndarray) -> np.ndarray:
        """0 on the side that `lean` favours, and down to -2 on the other."""
        return (2 * is_right - 1) * lean - np.abs(lean)

    arcs = affinities[head, dependent]
    # A clause follows or precedes its head as phrases do. A conjunct follows the first.
    arcs += 2.0 * is_verb * ~is_root * against(order.phrases)
    is_noun = among(_NOUNS + " PRON", dependent)
    arcs += 0.8 * is_noun * among("VERB", head) * against(order.arguments)
    is_compound = (distance == 1) & (introducer == BARE)
    is_name = among("PROPN", head) & among("PROPN", dependent)
    lean = np.where(is_compound & ~is_name, order.compounds, order.phrases)
    lean = np.where(introducer == CONJUNCTION, -1.0, lean)
    on_noun = is_noun & among(_NOMINALS, head)
    arcs += on_noun * (1.2 * against(lean) + 1.5 * (introducer == CONJUNCTION))
    # Function words stay close to their heads; a clause may be far from the one that it is in.
    decay = np.where(among(_FUNCTION_WORDS + " ADJ NUM", dependent), 1.5, 1.6)
    decay[is_verb & among("VERB", head)] = 1.0
    arcs -= decay * np.log(np.maximum(distance, 1)) * ~is_root * ~among("PUNCT", dependent)
    # What follows a copula heads a clause, and does not modify the noun before that.
    is_predicate = introducer == COPULA
    arcs += is_predicate * (3.0 * is_root - 3.0 * among(_NOMINALS, head))
    arcs -= 2.5 * is_root * (introducer != BARE) * ~is_predicate * (order.phrases < 0)

    tags = np.arange(EDGE)
    return Prior(
        arcs.astype(np.float32),
        np.where(among("VERB PUNCT", tags), 0, -1.5).astype(np.float32),
        np.where(among(_FUNCTION_WORDS, tags), 3.0, 1.5).astype(np.float32),
        np.array([order.phrases - 1, -order.phrases - 1], np.float32) / 2,
    )
