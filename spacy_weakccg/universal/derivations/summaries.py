"""All that one step of a derivation depends on, in few bits, so that steps are shared."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from .phrases import ARGUMENTS, FUNCTION_WORDS, Gap, Kind, Phrases, Role, among


class Phrase(NamedTuple):
    """A word with all that depends on it. What makes no difference to a step is left at 0."""

    role: Role
    kind: Kind
    gap: Gap
    is_function_word: bool
    is_word: bool
    is_clause: bool
    has_subject: bool
    has_object: bool
    has_determiner: bool


class Inside(NamedTuple):
    """What there is among the dependents that a head has left."""

    anything: bool
    argument: bool
    determiner: bool
    conjunct: bool
    marker: bool
    #: A determiner, or several words that are no conjunct.
    phrase: bool
    subject_or_auxiliary: bool
    #: These two are of the outermost alone.
    is_at_mark: bool
    opens_conjunct: bool


_WIDTHS = (4, 3, 2, 1, 1, 1, 1, 1, 1)
_SHIFTS = np.cumsum([0, *_WIDTHS]).tolist()
PHRASE_BITS, INSIDE_BITS = _SHIFTS[-1], len(Inside._fields)
_BIT = {name: 1 << place for place, name in enumerate(Inside._fields)}
#: The bits of `Inside` that a dependent shows to those outside it.
SHARED = _BIT["is_at_mark"] - 1


class Summaries(NamedTuple):
    """int64[words] each."""

    #: Its `Phrase`: for its own derivation, and for its head's.
    as_head: np.ndarray
    as_dependent: np.ndarray
    #: Its bits of its head's `Inside`.
    shown: np.ndarray
    #: Which bits of its head's `Phrase` and `Inside` its joining depends on.
    head_mask: np.ndarray
    inside_mask: np.ndarray
    is_clause: np.ndarray

    @classmethod
    def of(cls, phrases: Phrases) -> "Summaries":
        role, kind, is_clause = phrases.role, phrases.kind, phrases.is_clause
        subject, determiner = phrases.has_subject, phrases.has_determiner
        is_argument, is_conjunct = among(role, ARGUMENTS), role == Role.CONJUNCT
        as_head = (0, kind, phrases.gap, among(role, FUNCTION_WORDS), 0, is_clause, subject, 0)
        is_plain = among(role, (Role.RELATIVE, Role.ADVERBIAL_CLAUSE))
        flags = (is_argument & own for own in (is_clause, subject, phrases.has_object, determiner))
        as_dependent = (role * ~is_plain, kind * is_argument, 0, 0, phrases.is_word, *flags)
        is_determiner, is_copula = role == Role.DETERMINER, role == Role.COPULA
        shown = (
            *(1, is_argument, is_determiner, is_conjunct, role == Role.MARKER),
            is_determiner | ~(is_conjunct | phrases.is_word),
            among(role, (Role.SUBJECT, Role.AUXILIARY)),
            *(role == Role.PUNCTUATION, phrases.opens_conjunct),
        )
        return cls(
            _packed((*as_head, determiner), _SHIFTS),
            _packed(as_dependent, _SHIFTS),
            _packed(shown, range(INSIDE_BITS)),
            np.where(is_copula | (role == Role.MARKER), -1, 0),
            is_determiner * _BIT["determiner"] + is_copula * _BIT["subject_or_auxiliary"],
            is_clause.astype(np.int64),
        )


def _packed(fields: Sequence[np.ndarray | int], shifts: Sequence[int]) -> np.ndarray:
    return np.asarray(sum(field * (1 << shift) for field, shift in zip(fields, shifts)), np.int64)


@cache
def phrase_of(code: int) -> Phrase:
    role, kind, gap, *flags = (code >> at & (1 << bits) - 1 for at, bits in zip(_SHIFTS, _WIDTHS))
    return Phrase._make((Role(role), Kind(kind), Gap(gap), *map(bool, flags)))


@cache
def inside_of(code: int) -> Inside:
    return Inside._make(bool(code & bit) for bit in _BIT.values())
