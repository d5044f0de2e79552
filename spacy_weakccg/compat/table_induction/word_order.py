"""Which way each part of speech leans, estimated from tagged text with no trees.

A word that opens phrases, after a pause, has its head on the right; one that closes them has it on
the left. Neighbours add to that: an adjective that comes before nouns depends on the next one.
"""

from dataclasses import dataclass

import numpy as np

from ...core.text import Text
from ...grammar.relations import UPOS

#: Stands for the edge of the sentence among parts of speech, and for the root among heads.
EDGE = len(UPOS)
#: Closed classes, in which each frequent word may have an order of its own.
_OWN_ORDER = "ADP DET AUX PART SCONJ"
#: How many observations a word's class counts for against its own.
_CLASS_WEIGHT = 8.0


def numbers(names: str) -> list[int]:
    """The indices in UPOS of tags that have spaces between them."""
    return [UPOS.index(name) for name in names.split()]


def beside(text: Text, pos: np.ndarray, distance: int) -> np.ndarray:
    return np.append(pos, EDGE)[text.neighbours(distance)]


@dataclass(frozen=True)
class WordOrder:
    """Each value runs from -1, the head is always on the left, to 1, it is always on the right."""

    #: float32[words + 1, UPOS]. The last row is for any other word.
    leans: np.ndarray
    #: Of a clause or a phrase with an adposition: whether the language is head-final.
    phrases: float
    #: Of a noun, towards a verb.
    arguments: float
    #: Of a noun, towards the noun beside it.
    compounds: float

    @classmethod
    def of(cls, text: Text, pos: np.ndarray, words: np.ndarray, word_count: int) -> "WordOrder":
        """`words` numbers each token's word; all rare ones have the number `word_count`."""
        before, after = beside(text, pos, -1), beside(text, pos, 1)
        pauses = [EDGE, *numbers("PUNCT CCONJ")]
        opens, closes = np.isin(before, pauses), np.isin(after, pauses)

        def log_odds(tag: str, right: np.ndarray, left: np.ndarray) -> float:
            is_tag = pos == UPOS.index(tag)
            return np.log((right[is_tag].sum() + 4) / (left[is_tag].sum() + 4))

        def ends(tag: str) -> float:
            return log_odds(tag, opens, closes)

        def pairs(tag: str, head: str) -> float:
            return log_odds(tag, after == UPOS.index(head), before == UPOS.index(head))

        # Short sentences seldom open with an adposition, but a verb is on its outer side too.
        adpositions = ends("ADP") - pairs("ADP", "VERB") / 2
        odds = {
            "ADP": adpositions,
            "SCONJ": ends("SCONJ"),
            "DET": ends("DET") / 2 + pairs("DET", "NOUN"),
            # Auxiliaries come before their verbs more often than not, the world over.
            "AUX": (ends("AUX") + pairs("AUX", "VERB")) / 2 + 0.7,
            "PART": (ends("PART") + pairs("PART", "VERB")) / 2,
            "ADJ": pairs("ADJ", "NOUN"),
            "NUM": pairs("NUM", "NOUN"),
            "ADV": pairs("ADV", "VERB"),
            "CCONJ": 3.0,  # UD attaches it to the conjunct that follows
        }
        leans = np.tile([odds.get(tag, 0.0) for tag in UPOS], (word_count + 1, 1))
        nominal, is_determiner = numbers("NOUN ADJ"), pos == UPOS.index("DET")
        share = 1 / (1 + np.exp(-leans))
        sides = []
        for pause, neighbour, prior in ((opens, after, share), (closes, before, 1 - share)):
            seen = np.zeros_like(leans)
            np.add.at(
                seen, (words, pos), pause + 0.5 * (is_determiner & np.isin(neighbour, nominal))
            )
            sides.append(seen + _CLASS_WEIGHT * prior)
        leans[:-1, numbers(_OWN_ORDER)] = np.log(sides[0] / sides[1])[:-1, numbers(_OWN_ORDER)]
        phrases = -np.tanh((2 * adpositions + ends("VERB")) / 1.5)
        compounds = np.tanh(pairs("ADJ", "NOUN") + (pairs("PROPN", "NOUN") + phrases) / 2)
        return cls(
            np.tanh(leans).astype(np.float32), phrases, -np.tanh(ends("VERB") / 2), compounds
        )
