"""Which relative clauses have a gap, and which words are their pronouns. UD marks neither."""

import numpy as np

from ...core.text import Text, normalise
from ...grammar.relations import UPOS
from .phrases import KIND_OF_POS, Dependents, Gap, Kind, Role, among

_ARGUMENT_GAPS = {Role.SUBJECT: Gap.SUBJECT, Role.OBJECT: Gap.OBJECT, Role.INDIRECT: Gap.OBJECT}
_NOT_OPENERS = (Role.PUNCTUATION, Role.COORDINATOR)
#: These open an infinitive or a gerund, as in "a plan to leave", whose subject is not the noun.
_INFINITIVE_MARKERS = (UPOS.index("PART"), UPOS.index("ADP"))
_PUNCT, _NOUNS = UPOS.index("PUNCT"), (UPOS.index("NOUN"), UPOS.index("PROPN"))
#: A pronoun is personal if under this share of its uses as a subject seem to be relative.
_RELATIVE_SHARE = 0.45


def find_gaps(
    roles: np.ndarray,
    upos: np.ndarray,
    heads: np.ndarray,
    dependents: Dependents,
    personal: np.ndarray,
    complete: np.ndarray,
) -> np.ndarray:
    """Each word's `Gap`. Relative pronouns become markers in `roles`.

    `personal` marks the pronouns that are never relative, and `complete` the clauses whose label
    says that they are not.
    """
    gaps, kinds = np.zeros(len(roles), np.int64), KIND_OF_POS[upos]
    is_relative = (roles == Role.RELATIVE) & np.isin(kinds[heads], (Kind.NOUN, Kind.PRONOUN))
    is_conjunct = (roles == Role.CONJUNCT) & is_relative[heads]
    may_open = ~among(roles, _NOT_OPENERS)
    for clause in np.flatnonzero(is_relative | is_conjunct).tolist():
        words = [word for word in dependents.of(clause) if may_open[word]]
        own = roles[words].tolist()
        follows = clause > heads[clause]
        opener = words[0] if follows and words and words[0] < clause else None
        if opener is not None and own[0] in _ARGUMENT_GAPS and not dependents.of(opener):
            is_personal = own[0] == Role.SUBJECT and personal[opener]
            if kinds.item(opener) == Kind.PRONOUN and not is_personal:
                gaps[clause], roles[opener] = _ARGUMENT_GAPS[own[0]], Role.MARKER
                continue
        is_marked = opener is not None and own[0] == Role.MARKER
        if is_marked and (complete[clause] or upos[opener] in _INFINITIVE_MARKERS):
            continue
        if Role.SUBJECT not in own:
            gaps[clause] = Gap.SUBJECT
        elif Role.OBJECT not in own and kinds.item(clause) == Kind.VERB:
            # In "where she lives" or "in which she lives", what opens the clause is the gap.
            is_fronted = opener is not None and own[0] == Role.MODIFIER
            gaps[clause] = Gap.NONE if is_fronted else Gap.OBJECT
    return gaps


def personal_pronouns(text: Text, heads: np.ndarray, roles: np.ndarray) -> list[str]:
    """In lower case. They tell "the book she read" from "the woman who read"."""
    upos, before = np.append(text.upos, -1), np.append(text.neighbours(-1), -1)
    before = np.where(upos[before] == _PUNCT, before[before], before)[:-1]
    # Following a noun counts too, since a parser misses many relative clauses.
    seems_relative = (roles[heads] == Role.RELATIVE) | np.isin(upos[before], _NOUNS)
    subjects = (roles == Role.SUBJECT) & (KIND_OF_POS[text.upos] == Kind.PRONOUN)
    uses: dict[str, list[bool]] = {}
    for word, is_relative in zip(text.words[subjects].tolist(), seems_relative[subjects].tolist()):
        uses.setdefault(normalise(text.vocabulary[word]).lower(), []).append(is_relative)
    return sorted(word for word, own in uses.items() if sum(own) < _RELATIVE_SHARE * len(own))
