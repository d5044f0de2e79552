"""The order in which a head's dependents join it, which a dependency tree leaves open."""

import numpy as np

from ...core.compute import inlined
from .phrases import Dependents, Kind, Phrases, Role

#: From the inside out. A conjunct lies just outside the last thing that it has of its own, and so
#: shares the rest: in "she came and went" it is inside the subject.
(
    _PUNCTUATION, _ARGUMENT, _MODIFIER, _NOUN_CONJUNCT, _DETERMINER, _PHRASE_CONJUNCT, _AUXILIARY,
    _PREDICATE, _SUBJECT, _EXPLETIVE, _CLAUSE_CONJUNCT, _MARKER, _MARKED_CONJUNCT, _EDGE, _BRACKET,
) = range(15)  # fmt: skip
_RANKS = {
    **dict.fromkeys((Role.OBJECT, Role.INDIRECT, Role.COMPLEMENT, Role.CONTROLLED), _ARGUMENT),
    **dict.fromkeys((Role.AUXILIARY, Role.COPULA), _AUXILIARY),
    Role.PUNCTUATION: _PUNCTUATION,
    Role.DETERMINER: _DETERMINER,
    Role.ADVERBIAL_CLAUSE: _PREDICATE,
    Role.SUBJECT: _SUBJECT,
    Role.EXPLETIVE: _EXPLETIVE,
    Role.MARKER: _MARKER,
}
_RANK_OF_ROLE = np.array([_RANKS.get(role, _MODIFIER) for role in Role])
_OUTERMOST = 1 << 40


def outside_in(phrases: Phrases, dependents: Dependents, levels: np.ndarray) -> Dependents:
    """`levels` says how many brackets hold each word's head and not itself."""
    ranks = _BRACKET * levels + _ranks(phrases)
    own = np.where(phrases.role == Role.PUNCTUATION, _BRACKET * levels + _EDGE, -1)
    own[phrases.opens_conjunct] = _OUTERMOST
    words = np.empty_like(dependents.words)
    _merge(*dependents, ranks, own, words)
    return Dependents(words, dependents.offsets)


def _ranks(phrases: Phrases) -> np.ndarray:
    kind, heads = phrases.kind, phrases.heads
    is_predicate = phrases.has_auxiliary | ((kind == Kind.VERB) & (kind[heads] != Kind.VERB))
    cases = [
        (phrases.role != Role.CONJUNCT, _RANK_OF_ROLE[phrases.role]),
        (phrases.has_marker & phrases.has_marker[heads], _MARKED_CONJUNCT),
        (phrases.has_subject, _CLAUSE_CONJUNCT),
        (is_predicate, _PREDICATE),
        ((kind == Kind.NOUN) & ~phrases.has_determiner, _NOUN_CONJUNCT),
    ]
    return np.select([case for case, _ in cases], [rank for _, rank in cases], _PHRASE_CONJUNCT)


@inlined
def _merge(
    words: np.ndarray, offsets: np.ndarray, ranks: np.ndarray, own: np.ndarray, merged: np.ndarray
) -> None:
    """Of the outermost dependents on the two sides, the one with the higher rank goes first.

    Nothing joins before what stands between it and the head, so `ranks` are made to rise outwards.
    A word whose `own` rank is not negative goes by that instead.
    """
    for head in range(len(offsets) - 1):
        left, right = offsets[head], offsets[head + 1] - 1
        for i in range(right - 1, left - 1, -1):
            if words[i + 1] < head:
                ranks[words[i]] = max(ranks[words[i]], ranks[words[i + 1]])
        for i in range(left + 1, right + 1):
            if words[i - 1] > head:
                ranks[words[i]] = max(ranks[words[i]], ranks[words[i - 1]])
        for place in range(offsets[head], offsets[head + 1]):
            a, b = words[left], words[right]
            is_higher = (ranks[a] if own[a] < 0 else own[a]) > (ranks[b] if own[b] < 0 else own[b])
            is_left = b < head or (a < head and is_higher)
            merged[place] = a if is_left else b
            left, right = left + is_left, right - (not is_left)
