"""The one decision: whether a component's categories are the user's, or are induced."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from ..annotation.sentence import Sentence
from ..core.text import normalise
from ..errors import WeakCCGError
from ..formats.corpora.status import reviewed
from ..grammar.category import parse_category
from ..grammar.relations import UPOS
from ..grammar.templates import are_induced
from ..lexicon.evidence import Dictionary, counts_of
from .data import TrainingData

#: A CCG dictionary only overrides an induced one if it lists less than this share of the words
#: that the tagger's does or, for a tagger that is not ours, of the words of the text.
_FEW_BY_TAGGER, _FEW_BY_TEXT = 0.25, 0.05


class Method(Enum):
    #: The tags or categories are those of the data.
    GIVEN = auto()
    #: Categories are made from parts of speech, and any dictionary only overrides them.
    INDUCED = auto()
    #: The categories are the data's, and arcs scored from parts of speech weigh the chart too.
    JOINT = auto()


class Tagging(NamedTuple):
    """What the components before one will have set."""

    tags: bool = False
    upos: bool = False
    #: How many words our own tagger lists.
    listed: int = 0

    def joined(self, other: "Tagging") -> "Tagging":
        listed = max(self.listed, other.listed)
        return Tagging(self.tags or other.tags, self.upos or other.upos, listed)


class ComponentSpec(NamedTuple):
    """What the plan needs to know of a component."""

    name: str
    #: Whether its tags are CCG categories.
    ccg: bool
    #: Whether its config has an `induction`.
    induces: bool
    #: Whether it is a parser whose `induction` can score arcs beside the user's categories.
    weighs_arcs: bool = False
    #: Whether it learns lemmas and features, and no tags.
    morphology: bool = False


@dataclass(frozen=True)
class Task:
    """What a component learns from, and how."""

    data: TrainingData
    method: Method
    before: Tagging
    #: Whether the tags to learn are CCG categories.
    ccg: bool
    morphology: bool = False


def decide(spec: ComponentSpec, data: TrainingData, before: Tagging) -> Task:
    """`train`, `check`, `initialize` and `fit` all come here."""
    given = Task(data, Method.GIVEN, before, spec.ccg, spec.morphology)
    sentences = data.sentences
    if not (spec.ccg and spec.induces and sentences):
        return given
    has_upos = before.upos or any(tag in UPOS for s in sentences for tag in s.tags or ())
    if has_upos and spec.weighs_arcs:
        given = Task(replace(data, optional_trees=True), Method.JOINT, before, spec.ccg)
    if any(sentence.supertags for sentence in data.annotated):
        return given
    if data.dictionary and not (has_upos and _overrides(data, before)):
        return given
    if not has_upos:
        raise no_parts_of_speech(spec.name)
    return Task(data, Method.INDUCED, before, spec.ccg)


def no_parts_of_speech(name: str) -> WeakCCGError:
    return WeakCCGError(
        f"'{name}' has no CCG dictionary, and no UPOS tags to induce one from. Give it a "
        "dictionary, or put a trained tagger that sets token.pos_ before it."
    )


def as_taught(trees: Sequence[Sentence]) -> list[Sentence]:
    """What a person made of the trees. Corrections make the categories of a parser stale."""
    trees = reviewed(trees)
    unmarked = [tree for tree in trees if tree.predicted is None]
    is_induced = are_induced(map(parse_category, {t for s in unmarked for t in _supertags(s)}))

    def taught(tree: Sentence) -> Sentence:
        # A person writes dependencies or derivations; only a parser writes both.
        has_both = tree.heads and (tree.ccg_heads or tree.derivation)
        if not ((is_induced or has_both) if tree.predicted is None else tree.predicted):
            return tree
        derivation = None if tree.heads else tree.derivation  # which still gives brackets
        return replace(tree, supertags=None, ccg_heads=None, derivation=derivation)

    return [taught(tree) for tree in trees]


def _supertags(sentence: Sentence) -> list[str]:
    return [supertag for supertag in sentence.supertags or () if supertag]


def _overrides(data: TrainingData, before: Tagging) -> bool:
    if _is_induced(data.dictionary):
        return True
    words = {normalise(word) for sentence in data.sentences for word in sentence.words}
    return len(data.dictionary) < (_FEW_BY_TAGGER * before.listed or _FEW_BY_TEXT * len(words))


def _is_induced(dictionary: Dictionary) -> bool:
    return are_induced(parse_category(t) for entry in dictionary.values() for t in counts_of(entry))
