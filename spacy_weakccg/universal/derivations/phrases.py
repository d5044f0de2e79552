"""What the derivation needs to know of each word's phrase."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ...core.table import offsets_of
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
    """Those of head `h` are `words[offsets[h]:offsets[h + 1]]`."""

    words: np.ndarray
    offsets: np.ndarray

    @classmethod
    def in_order(cls, heads: np.ndarray) -> "Dependents":
        """From left to right."""
        attached = np.flatnonzero(heads != np.arange(len(heads)))
        counts = np.bincount(heads[attached], minlength=len(heads))
        return cls(attached[np.argsort(heads[attached], kind="stable")], offsets_of(counts))

    def of(self, head: int) -> list[int]:
        return self.words[self.offsets[head] : self.offsets[head + 1]].tolist()


class Phrases(NamedTuple):
    """Each word with all that depends on it. Every field is an array over the words."""

    heads: np.ndarray
    role: np.ndarray
    kind: np.ndarray
    gap: np.ndarray
    is_word: np.ndarray
    #: Whether it is the "and" or the comma at the start of a conjunct.
    opens_conjunct: np.ndarray
    has_subject: np.ndarray
    has_object: np.ndarray
    has_auxiliary: np.ndarray
    has_determiner: np.ndarray
    has_marker: np.ndarray

    @classmethod
    def of(
        cls,
        heads: np.ndarray,
        roles: np.ndarray,
        upos: np.ndarray,
        gaps: np.ndarray,
        dependents: Dependents,
    ) -> "Phrases":
        words, offsets = dependents
        is_word, below = np.diff(offsets) == 0, np.zeros(len(heads), np.int64)
        firsts = offsets[:-1][~is_word]
        below[~is_word] = np.bitwise_or.reduceat(1 << roles[words], firsts)

        def has(*wanted: Role) -> np.ndarray:
            return below & bits_of(wanted) > 0

        opens = np.zeros(len(heads), bool)
        opens[words[firsts]] = True
        opens &= (roles[heads] == Role.CONJUNCT) & (np.arange(len(heads)) < heads)
        opens &= among(roles, (Role.COORDINATOR, Role.PUNCTUATION))
        return cls(
            *(heads, roles, KIND_OF_POS[upos], gaps, is_word, opens),
            *(has(Role.SUBJECT), has(Role.OBJECT), has(Role.AUXILIARY, Role.COPULA)),
            *(has(Role.DETERMINER), has(Role.MARKER)),
        )

    @property
    def is_clause(self) -> np.ndarray:
        """Verbal nouns, and predicates with a copula or without, head clauses as verbs do."""
        return (self.kind == Kind.VERB) | self.has_subject | self.has_object | self.has_auxiliary


def bits_of(values: Iterable[int]) -> int:
    return sum(1 << value for value in values)


def among(values: np.ndarray, wanted: Iterable[int]) -> np.ndarray:
    """`np.isin`, for roles or kinds."""
    return 1 << values & bits_of(wanted) > 0


def roles_of(names: Sequence[str], labels: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Subtypes count as their types, and any label that is not UD's as a modifier."""
    table = [_ROLES.get(name.partition(":")[0], Role.MODIFIER) for name in names]
    roles = np.array(table, np.int64)[labels]
    words = np.arange(len(heads))
    has_dependents = np.bincount(heads[heads != words], minlength=len(heads)) > 0
    roles[(roles == Role.PUNCTUATION) & has_dependents] = Role.MODIFIER
    roles[((roles == Role.CONJUNCT) & (words < heads)) | (words == heads)] = Role.MODIFIER
    return roles
