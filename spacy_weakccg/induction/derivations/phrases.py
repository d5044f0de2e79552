"""What the derivation needs to know of each word's phrase, packed into one integer a word."""

from collections.abc import Sequence
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np

from ...grammar.relations import UPOS


class Role(IntEnum):
    """What a phrase does for its head."""

    MODIFIER = 0
    SUBJECT = 1
    OBJECT = 2
    INDIRECT = 3
    COMPLEMENT = 4
    CONTROLLED = 5
    EXPLETIVE = 6
    AUXILIARY = 7
    COPULA = 8
    DETERMINER = 9
    #: An adposition, a subordinator or a relative pronoun.
    MARKER = 10
    COORDINATOR = 11
    CONJUNCT = 12
    PUNCTUATION = 13
    #: A clause that modifies a noun.
    RELATIVE = 14
    ADVERBIAL_CLAUSE = 15


class Kind(IntEnum):
    OTHER = 0
    ADJECTIVE = 1
    NOUN = 2
    PRONOUN = 3
    VERB = 4


class Gap(IntEnum):
    """What a relative clause lacks."""

    NONE = 0
    SUBJECT = 1
    OBJECT = 2


CLAUSAL = (Role.COMPLEMENT, Role.CONTROLLED)
ARGUMENTS = (Role.SUBJECT, Role.OBJECT, Role.INDIRECT, Role.EXPLETIVE, *CLAUSAL)
FUNCTION_WORDS = (Role.AUXILIARY, Role.COPULA, Role.DETERMINER, Role.MARKER, Role.COORDINATOR)
_LABELS_OF = {
    Role.SUBJECT: "nsubj csubj",
    Role.OBJECT: "obj",
    Role.INDIRECT: "iobj",
    Role.COMPLEMENT: "ccomp",
    Role.CONTROLLED: "xcomp",
    Role.EXPLETIVE: "expl",
    Role.AUXILIARY: "aux",
    Role.COPULA: "cop",
    Role.DETERMINER: "det",
    Role.MARKER: "case mark",
    Role.COORDINATOR: "cc",
    Role.CONJUNCT: "conj",
    Role.PUNCTUATION: "punct",
    Role.RELATIVE: "acl",
    Role.ADVERBIAL_CLAUSE: "advcl",
}
_ROLES = {label: role for role, labels in _LABELS_OF.items() for label in labels.split()}
_KINDS = {
    **dict.fromkeys(("NOUN", "PROPN", "NUM", "SYM", "X"), Kind.NOUN),
    **dict.fromkeys(("VERB", "AUX"), Kind.VERB),
    **dict.fromkeys(("PRON", "DET"), Kind.PRONOUN),
    "ADJ": Kind.ADJECTIVE,
}
KIND_OF_POS = np.array([_KINDS.get(tag, Kind.OTHER) for tag in UPOS], np.int64)


class Dependents(NamedTuple):
    """Those of head `h` are `words[offsets[h]:offsets[h + 1]]`, from left to right."""

    words: list[int]
    offsets: list[int]

    def of(self, head: int) -> list[int]:
        return self.words[self.offsets[head] : self.offsets[head + 1]]


class Phrase(NamedTuple):
    """A word with all that depends on it."""

    role: Role
    kind: Kind
    gap: Gap
    is_word: bool
    has_subject: bool
    has_object: bool
    has_auxiliary: bool
    has_determiner: bool
    has_marker: bool
    #: How many brackets hold its head and not itself.
    level: int

    @property
    def is_clause(self) -> bool:
        """Verbal nouns, and predicates with a copula or without, head clauses as verbs do."""
        return self.kind == Kind.VERB or self.has_subject or self.has_object or self.has_auxiliary


#: The bits of each field of a `Phrase` but the last.
_WIDTHS = (4, 3, 2, 1, 1, 1, 1, 1, 1)
_SHIFTS = np.cumsum([0, *_WIDTHS]).tolist()


def roles_of(names: Sequence[str], labels: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Subtypes count as their types, and any label that is not UD's as a modifier."""
    table = [_ROLES.get(name.partition(":")[0], Role.MODIFIER) for name in names]
    roles = np.array(table, np.int64)[labels]
    words = np.arange(len(heads))
    has_dependents = np.bincount(heads[heads != words], minlength=len(heads)) > 0
    roles[(roles == Role.PUNCTUATION) & has_dependents] = Role.MODIFIER
    roles[((roles == Role.CONJUNCT) & (words < heads)) | (words == heads)] = Role.MODIFIER
    return roles


def pack(
    roles: np.ndarray, kinds: np.ndarray, gaps: np.ndarray, heads: np.ndarray, levels: np.ndarray
) -> tuple[list[int], list[int]]:
    """Each word's phrase as `unpack` reads it: for its own derivation, and for its head's.

    Each leaves out what makes no difference there, so that more phrases can share their steps.
    """
    below = np.zeros(len(heads), np.int64)
    attached = heads != np.arange(len(heads))
    np.bitwise_or.at(below, heads[attached], 1 << roles[attached])

    def has(*wanted: Role) -> np.ndarray:
        return below & sum(1 << role for role in wanted) > 0

    flags = (
        *(has(Role.SUBJECT), has(Role.OBJECT), has(Role.AUXILIARY, Role.COPULA)),
        *(has(Role.DETERMINER), has(Role.MARKER)),
    )
    inner = (roles * np.isin(roles, FUNCTION_WORDS), kinds, gaps, below == 0, *flags)
    is_open = np.isin(roles, (*ARGUMENTS, Role.CONJUNCT))
    outer = (
        *(np.where(roles == Role.RELATIVE, Role.MODIFIER, roles), kinds * is_open, 0 * gaps),
        *(below == 0, *(flag & is_open for flag in flags), levels),
    )
    return _packed(inner), _packed(outer)


def _packed(fields: Sequence[np.ndarray]) -> list[int]:
    return np.sum([field.astype(np.int64) << at for field, at in zip(fields, _SHIFTS)], 0).tolist()


@cache
def unpack(code: int) -> Phrase:
    role, kind, gap, *flags = (code >> at & (1 << bits) - 1 for at, bits in zip(_SHIFTS, _WIDTHS))
    return Phrase._make((Role(role), Kind(kind), Gap(gap), *map(bool, flags), code >> _SHIFTS[-1]))
