"""What a category, or one step of a derivation, means in Universal Dependencies.

CCG makes a function word the head of the phrase that it takes, and UD makes it a dependent. Each
step therefore has two readings, and the functor's part of speech chooses between them.
"""

from typing import NamedTuple

from .category import (
    BACKWARD,
    NP,
    PP,
    Atom,
    Category,
    Conjunct,
    Functor,
    N,
    S,
    is_modifier,
    is_punctuation,
    skeleton,
    spine,
)
from .rules import COMBINATORS, head_child

UPOS = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM"),
    *("PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"),
)
#: Stand-ins for labels that depend on the dependent's part of speech; see `modifier_label`.
ADNOMINAL, ADVERBIAL = "adnominal", "adverbial"
LABELS = (
    *("ROOT", "acl", "advcl", "advmod", "amod", "appos", "aux", "case", "cc", "ccomp", "compound"),
    *("conj", "cop", "csubj", "dep", "det", "discourse", "flat", "iobj", "mark", "nmod"),
    *("nsubj", "nummod", "obj", "obl", "parataxis", "punct", "xcomp"),
)
#: When a functor gives way to its argument, by the functor's part of speech.
NEVER, IF_AUXILIARY, UNLESS_VERB, ALWAYS = range(4)
_SUBORDINATE = ("em", "qem", "bem", "for", "to")
_VERB_FORMS = ("b", "ng", "pt", "pss")


class Relation(NamedTuple):
    #: The label of the dependent, if CCG's head stays the head.
    label: str
    gives_way: int = NEVER
    #: The label of CCG's head, if it gives way.
    function: str = "dep"


def relation(rule: str, left: Category, right: Category) -> Relation:
    """The meaning of a binary step."""
    combinator = COMBINATORS.get(rule)
    if not combinator:
        return {
            "lp": Relation("punct"),
            "rp": Relation("punct"),
            "comma": Relation("punct"),
            "conj": Relation("conj", ALWAYS, "cc"),
            "&": Relation("conj"),
            "merge": Relation(ADNOMINAL if _is_nominal(right) else "parataxis"),
        }.get(rule, Relation("dep"))
    functor = (left, right)[combinator.functor_side]
    assert isinstance(functor, Functor)
    if is_modifier(functor):
        modifies_noun = _is_nominal(functor.result) and not is_modifier(functor.result)
        return Relation(ADNOMINAL if modifies_noun else ADVERBIAL)
    if head_child(rule, left, right) != combinator.functor_side:  # a type-raised argument
        assert isinstance(functor.argument, Functor)
        return Relation(_argument(functor.argument).label)
    return _argument(functor)


def _argument(functor: Functor) -> Relation:
    """The meaning of the functor's taking its outermost argument."""
    made, taken = _target(functor.result), _target(functor.argument)
    makes_modifier = any(map(is_modifier, spine(functor.result)))
    if taken.name == "S":
        return _clausal_argument(functor, makes_modifier)
    if taken.feature == "pred":
        return Relation("xcomp", IF_AUXILIARY, "cop")
    if taken.name == "PR":
        return Relation("compound")
    if makes_modifier or made == PP:
        return Relation("obj", UNLESS_VERB, "case")
    if taken == PP:
        return Relation("obl", IF_AUXILIARY, "cop") if made.name == "S" else Relation("nmod")
    if taken.name == "N" and (made.name != "S" or made.feature == "wq"):
        return Relation("obj", ALWAYS, ADNOMINAL)
    if made.name != "S":
        return Relation("obj", UNLESS_VERB, "case")
    is_last = skeleton(functor.result) == S
    # The subject is the last argument of a statement, and the first of (S[q]/NP)/NP, or of a
    # verb-initial (S/NP)/NP. With no feature to go by, it is the last one on the left.
    inverted = made.feature in ("q", "inv") and not _takes_subject(functor)
    if is_last != inverted or (not made.feature and not _takes_subject(functor.result)):
        return Relation("nsubj")
    nominals = [s for s in spine(functor) if isinstance(s, Functor) and _is_nominal(s.argument)]
    return Relation("iobj") if len(nominals) > 2 else Relation("obj", IF_AUXILIARY, "cop")


def _clausal_argument(functor: Functor, makes_modifier: bool) -> Relation:
    made, taken = _target(functor.result), _target(functor.argument)
    gap = _gap(functor.argument)
    label = "xcomp" if gap and taken.feature != "dcl" else "ccomp"
    if made.feature == "wq":
        return Relation(label, UNLESS_VERB, gap or "advmod")
    if skeleton(functor.result) == N:
        return Relation("acl")
    if makes_modifier or made.name != "S" or made.feature in _SUBORDINATE:
        is_pronoun = gap and taken.feature == "dcl"
        return Relation(label, UNLESS_VERB, gap if is_pronoun else "mark")
    if functor.slash == BACKWARD and skeleton(functor.result) == S and taken.feature != "dcl":
        return Relation("csubj" if taken.feature else label)
    return Relation(label, IF_AUXILIARY, "aux" if taken.feature in _VERB_FORMS else "cop")


def _target(category: Category) -> Atom:
    """The atom that is left when a category has all its arguments."""
    while not isinstance(category, Atom):
        category = category.category if isinstance(category, Conjunct) else category.result
    return category


def _is_nominal(category: Category) -> bool:
    return _target(category).name in ("N", "NP")


def _takes_subject(category: Category) -> bool:
    return any(isinstance(stage, Functor) and stage.slash == BACKWARD for stage in spine(category))


def _gap(clause: Category) -> str:
    """The role of what a clause lacks; empty if it is whole."""
    if not isinstance(clause, Functor):
        return ""
    if skeleton(clause.argument) != NP:
        return "advmod"
    return "nsubj" if clause.slash == BACKWARD and skeleton(clause.result) == S else "obj"


def likely_pos(category: Category) -> str:
    """The part of speech that a word of this category has most often."""
    if is_punctuation(category):
        return "PUNCT"
    if not isinstance(category, Functor):
        plain = {"N": "NOUN", "NP": "PRON", "CONJ": "CCONJ", "S": "VERB", "PR": "ADP", "PP": "ADV"}
        return plain.get(_target(category).name, "X")
    made, taken = _target(category), _target(category.argument)
    if is_modifier(category):
        return "ADJ" if skeleton(category.result) in (N, NP) else "ADV"
    if made.feature == "wq":
        return "DET" if taken.name == "N" else "PRON" if _gap(category.argument) else "ADV"
    if made.feature == "to":
        return "PART"
    if made.feature in _SUBORDINATE:
        return "SCONJ"
    if made == PP or any(map(is_modifier, spine(category))):
        return "SCONJ" if taken.name == "S" else "ADP"
    if made.name == "NP":
        return "DET" if taken.name == "N" else "PART" if taken.name == "NP" else "PRON"
    if made.name == "N":
        return "NOUN" if taken.name != "N" else "ADJ"
    if made.feature == "adj":
        return "ADJ"
    takes_verb = taken.feature in (*_VERB_FORMS, "adj")
    return "AUX" if takes_verb or made.feature in ("q", "inv") else "VERB"


def modifier_label(kind: str, pos: str, marker: str, follows: bool) -> str:
    """The label of an ADNOMINAL or ADVERBIAL phrase.

    `pos` is its head's part of speech; `marker` is "case" if it has an adposition, "mark" if it is
    a clause, and otherwise empty; `follows` says that it comes after what it modifies.
    """
    adnominal = kind == ADNOMINAL
    if marker == "mark" or (pos == "VERB" and (follows or not adnominal)):
        return "acl" if adnominal else "advcl"
    if marker == "case" and pos != "VERB":
        return "nmod" if adnominal else "obl"
    if pos in ("NOUN", "PROPN", "PRON", "SYM", "X"):
        if not adnominal:
            return "obl"
        return "nmod" if follows or pos == "PRON" else "compound"
    pairs = {
        "ADJ": ("amod", "xcomp" if follows else "advmod"),
        "ADP": ("case", "compound" if follows else "mark"),
        "AUX": ("cop", "aux"),
        "CCONJ": ("cc", "cc"),
        "DET": ("det", "advmod"),
        "INTJ": ("discourse", "discourse"),
        "NUM": ("nummod", "obl"),
        "PART": ("case" if follows else "advmod", "advmod"),
        "PUNCT": ("punct", "punct"),
        "SCONJ": ("mark", "mark"),
        "VERB": ("amod", "advcl"),
    }
    return pairs.get(pos, ("advmod", "advmod"))[not adnominal]
