"""Real dictionaries' faults, put into a list and its tagger's beliefs after the tagging."""

from typing import NamedTuple

import numpy as np

from spacy_weakccg.core.text import Text
from spacy_weakccg.grammar.relations import UPOS

#: Classes, the chance that a dictionary does not draw UD's line there, and what it calls them.
_RENAMINGS = (
    ("AUX SCONJ ADP", 0.06, "PART"),
    ("AUX", 0.55, "VERB"),
    ("AUX", 0.25, "VERB VERB PART ADV PRON"),
    ("DET", 0.5, "PRON ADJ"),
    ("SCONJ", 0.55, "CCONJ CCONJ ADP ADV"),
    ("PART", 0.45, "ADV ADV ADP CCONJ INTJ"),
    ("CCONJ", 0.06, "SCONJ ADP"),
    ("PRON", 0.06, "DET ADJ"),
    ("ADP", 0.05, "NOUN ADV"),
    ("NUM", 0.15, "ADJ NOUN"),
    ("ADJ", 0.07, "VERB NOUN ADV"),
    ("PROPN", 0.07, "NOUN"),
)
#: How often a renaming spares some words, and the largest share of words with a stray reading.
_PARTLY, _STRAYS = 0.35, 0.14


class Tagging(NamedTuple):
    #: float32[tokens, UPOS]
    beliefs: np.ndarray
    #: bool[vocabulary, UPOS]
    entries: np.ndarray


def with_faults(tagging: Tagging, text: Text, rng: np.random.Generator) -> Tagging:
    tagging = Tagging(tagging.beliefs.copy(), tagging.entries.copy())
    is_spelt = np.array([word[-1:].isalpha() for word in text.vocabulary])
    _add_strays(tagging, text, is_spelt, rng)
    for classes, chance, names in _RENAMINGS:
        if rng.random() < chance:
            share = rng.uniform(0.2, 1) if rng.random() < _PARTLY else 1
            is_renamed = (is_spelt | (classes != "NUM")) & (rng.random(len(is_spelt)) < share)
            options = [UPOS.index(name) for name in names.split()]
            new = rng.choice(options, len(is_spelt), p=rng.dirichlet([0.6] * len(options)))
            for old in map(UPOS.index, classes.split()):
                _rename(tagging, text, old, np.where(is_renamed, new, old))
    return tagging


def _rename(tagging: Tagging, text: Text, old: int, new: np.ndarray) -> None:
    """`new` has a tag for each word."""
    for table, tags in (tagging.beliefs, new[text.words]), (tagging.entries, new):
        moved = table[:, old].copy()
        table[:, old] = 0
        table[np.arange(len(table)), tags] += moved


def _add_strays(
    tagging: Tagging, text: Text, is_spelt: np.ndarray, rng: np.random.Generator
) -> None:
    """Some words, however common, are taken for another: a homonym, or one that is not listed."""
    beliefs, entries = tagging
    spelt = np.flatnonzero(is_spelt[text.words])
    if not len(spelt):
        return
    chances = text.counts[text.words[spelt]] ** -0.6
    models = rng.choice(spelt, len(entries), p=chances / chances.sum())
    is_stray = is_spelt & (rng.random(len(entries)) < rng.uniform(0, _STRAYS))
    # At 1, the word's own reading is missing. Below, the tagger hesitates between the two.
    shares = np.minimum(rng.uniform(0, 1.8, len(entries)), 1).astype(np.float32) * is_stray
    beliefs += shares[text.words, None] * (beliefs[models[text.words]] - beliefs)
    borrowed = entries[text.words[models]] & is_stray[:, None]
    entries[:] = entries & (shares < 1)[:, None] | borrowed
