"""What to make of a dictionary's entry: which of its tags are likely, and which it may lack."""

import numpy as np

from ..core.table import Table
from ..grammar.category import NP, N
from .evidence import Evidence

#: The chance of a new tag for a word that is tagged but not listed. Its tokens divide it.
_ROOM_WHEN_ONLY_TAGGED = 0.1


def preferences(evidence: Evidence, guesses: Table) -> Table:
    """P(tag | word) over the tags that each word is known to take.

    `guesses` says what like words are. It counts as one token against the word's tagged tokens,
    and against the dictionary's counts if it has any.
    """
    entries = evidence.entries
    likeness = np.sqrt(guesses.lookup(entries.rows, entries.tags) + 1e-4)
    # A regression over words overrates the tags that have many words, such as nouns.
    words = np.bincount(entries.tags, entries.weights) + 1
    weights = likeness / words[entries.tags] ** 0.35
    # A pronoun can have a stray N in a large dictionary, but a name needs no NP.
    vocabulary = set(evidence.text.vocabulary)
    is_name = np.array(
        [w[1:] != "" and w.lower() not in vocabulary for w in evidence.text.vocabulary]
    )
    weights[_is_short_cut(evidence, entries) & is_name[entries.rows]] *= 0.001
    return with_counts(evidence, entries.reweighted(weights).normalised())


def with_counts(evidence: Evidence, prior: Table) -> Table:
    """`prior` as one token, beside each word's tagged tokens and any counts in its entry."""
    dictionary = evidence.dictionary
    is_counted = np.bincount(dictionary.rows, dictionary.weights != 1, prior.height) > 0
    counts = dictionary.keep(is_counted[dictionary.rows])
    return prior.plus(evidence.observed).plus(counts).normalised()


def unlisted_tags(evidence: Evidence, listed: Table, guesses: Table, chance: float) -> Table:
    """Other tags for each known word: those that share words with its own, and like words' tags."""
    entries = evidence.entries
    pairs = entries.take(entries.rows)
    together = Table.from_entries(
        len(evidence.tags), entries.tags[pairs.rows], pairs.tags, pairs.weights
    )
    together = together.normalised().pruned(0, 20).take(listed.tags)
    rows, weights = listed.rows[together.rows], listed.weights[together.rows] * together.weights
    others = Table.from_entries(listed.height, rows, together.tags, weights).plus(guesses, 0.3)
    is_new = (entries.find(others.rows, others.tags) < 0) & (entries.lengths > 0)[others.rows]
    is_new &= ~_is_short_cut(evidence, others)
    others = others.keep(is_new).normalised().pruned(0.02, 8)
    tagged = np.bincount(evidence.observed.rows, evidence.observed.weights, listed.height)
    room = np.where(evidence.dictionary.lengths > 0, chance, _ROOM_WHEN_ONLY_TAGGED) / (1 + tagged)
    others = others.reweighted(others.weights * room[others.rows])
    return others.keep(others.weights > 0)


def _is_short_cut(evidence: Evidence, table: Table) -> np.ndarray:
    """The entries that give NP to a word that is known as an N.

    N => NP builds the same trees, and a parser would prefer the entry just for saving that step.
    """
    categories = evidence.categories or []
    if N not in categories or NP not in categories:
        return np.zeros(len(table.tags), bool)
    nouns = np.full(len(table.tags), categories.index(N))
    return (table.tags == categories.index(NP)) & (evidence.entries.find(table.rows, nouns) >= 0)
