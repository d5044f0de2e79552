"""The order in which a head's dependents join it, which a dependency tree leaves open."""

from collections.abc import Sequence
from itertools import accumulate

from .phrases import Kind, Phrase, Role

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


def outside_in(head: Phrase, dependents: Sequence[Phrase], before: int) -> list[int]:
    """Indices into `dependents`, of which the first `before` are on the head's left."""
    if before in (0, len(dependents)):
        return list(range(before) if before else reversed(range(len(dependents))))
    left, right = _urgency(head, dependents[:before][::-1]), _urgency(head, dependents[before:])
    order = []
    while left or right:
        if not right or (left and left[-1] > right[-1]):
            order.append(before - len(left))
            left.pop()
        else:
            right.pop()
            order.append(before + len(right))
    return order


def _urgency(head: Phrase, side: Sequence[Phrase]) -> list[int]:
    """From the head outwards. Nothing joins before what stands between it and the head."""
    ranks = accumulate((_BRACKET * phrase.level + _rank(head, phrase) for phrase in side), max)
    return [
        _BRACKET * phrase.level + _EDGE if phrase.role == Role.PUNCTUATION else rank
        for phrase, rank in zip(side, ranks)
    ]


def _rank(head: Phrase, phrase: Phrase) -> int:
    if phrase.role != Role.CONJUNCT:
        return _RANKS.get(phrase.role, _MODIFIER)
    if phrase.has_marker and head.has_marker:
        return _MARKED_CONJUNCT
    if phrase.has_subject:
        return _CLAUSE_CONJUNCT
    if phrase.has_auxiliary or (phrase.kind == Kind.VERB and head.kind != Kind.VERB):
        return _PREDICATE
    is_bare_noun = phrase.kind == Kind.NOUN and not phrase.has_determiner
    return _NOUN_CONJUNCT if is_bare_noun else _PHRASE_CONJUNCT
