"""The hints that a gloss or a CCG category implies."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from ..grammar.category import (
    CONJ,
    FORWARD,
    NP,
    PP,
    Category,
    Functor,
    N,
    S,
    is_modifier,
    parse_category,
    skeleton,
    spine,
)
from ..lexicon.hints import GLOSS, NO_HINT, Hint, Hints
from ..lexicon.symbols import gloss_parts


def _by_label(table: Mapping[str, str]) -> dict[str, tuple[str, ...]]:
    return {label: tuple(own.split()) for labels, own in table.items() for label in labels.split()}


#: The relations of a nominal in each case.
_CASES = _by_label(
    {
        "ACC OBJ": "obj",
        "ERG SBJ SUBJ": "nsubj",
        "NOM": "nsubj ROOT",
        "ABS": "nsubj obj ROOT",
        "GEN POSS": "nmod",
        "DAT": "iobj obl",
        "ABL ADE ALL BEN COM ELA ILL INE INS INST INSTR LAT LOC PERL": "obl nmod ROOT",
        "VOC": "vocative",
    }
)
#: The relations of a word whose gloss is one of these labels, and perhaps its inflection.
_FUNCTIONS = _by_label(
    {"COP": "cop", "AUX": "aux", "ART DEF INDF": "det", "COMP COMPL SUB SBRD": "mark"}
)
#: A nominal with one of these has the case of its head.
_SAME_CASE = ("conj", "appos", "flat")
_PERSONS = frozenset("1234")

_ADNOMINAL = ("acl", "amod", "appos", "case", "compound", "det", "flat", "nmod", "nummod")
_ADVERBIAL = ("advcl", "advmod", "aux", "compound", "cop", "discourse", "mark", "obl")


@lru_cache(maxsize=1 << 16)
def gloss_hint(gloss: str, upos: str) -> Hint:
    """For a word with this gloss and part of speech.

    >>> gloss_hint("=ACC", "ADP").head_relations[0], gloss_hint("dog-ERG", "NOUN").relations[0]
    ('obj', 'nsubj')
    """
    stems, labels = gloss_parts(gloss)
    # In `house-3.POSS` and `see-3.OBJ` the label is agreement, and says nothing of this word.
    has_person = not _PERSONS.isdisjoint(labels)
    cases = [own for own in labels if own in _CASES and not (stems and own == "POSS")]
    if cases:
        key, relations = GLOSS + cases[-1], (*_CASES[cases[-1]], *_SAME_CASE)
        if upos in ("NOUN", "PROPN", "PRON"):
            return Hint(key, relations=relations)
        if upos in ("ADP", "PART") and not stems and not has_person:
            return Hint(key, relations=("case",), head_relations=relations)
    function = next((own for own in labels if own in _FUNCTIONS and not stems), None)
    return Hint(GLOSS + function, relations=_FUNCTIONS[function]) if function else NO_HINT


def category_hints(entries: Mapping[str, Iterable[str]]) -> Hints:
    """For each word, what holds whichever of its categories it has."""
    rows = []
    for word, tags in entries.items():
        if not (hints := [_of_category(skeleton(parse_category(tag))) for tag in tags]):
            continue
        markers = [hint for hint in hints if {"case", "mark"} & set(hint.relations)]
        sides = {hint.side for hint in hints}
        row = Hint(
            word,
            relations=_any_of([hint.relations for hint in hints]),
            head_relations=_any_of([hint.head_relations for hint in markers]),
            side=sides.pop() if len(sides) == 1 else "",
        )
        rows += [row] if row != Hint(word) else []
    return Hints(tuple(rows))


def _any_of(cells: list[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(value for cell in cells for value in cell)) if all(cells) else ()


def _of_category(category: Category) -> Hint:
    """A function word depends on its argument. A content word's category says little of it."""
    if not isinstance(category, Functor):
        return Hint("", relations=("cc",) if category == CONJ else ())
    made, taken = category.result, category.argument
    hint = Hint("", side="right" if category.slash == FORWARD else "left")
    if is_modifier(category):
        if taken in (N, NP):
            return hint._replace(relations=_ADNOMINAL)
        # (S\NP)/(S\NP) is also a verb that takes an infinitive, once its features are gone.
        return hint._replace(relations=_ADVERBIAL) if taken == S else NO_HINT
    if made == NP and taken == N:
        return hint._replace(relations=("case", "det", "nmod", "nummod"))
    marked = _marked(made, taken == S) if taken in (N, NP, S) else ()
    relation = "mark" if taken == S else "case"
    return hint._replace(relations=(relation,), head_relations=marked) if marked else NO_HINT


def _marked(made: Category, is_clause: bool) -> tuple[str, ...]:
    """The relations of the phrase that a marker makes; none if it is not such a phrase."""
    if made == PP:
        return ("advcl", "acl", "ccomp") if is_clause else ("obl", "nmod", "iobj")
    if not isinstance(made, Functor):
        return ()
    if is_modifier(made):
        is_adnominal = spine(made)[-1] in (N, NP)
        return ((("obl", "nmod"), ("advcl", "acl"))[is_clause][is_adnominal],)
    if made.result == NP and made.argument == N:
        return ("acl",) if is_clause else ("nmod",)
    if isinstance(made.argument, Functor) and made.argument.result == made.result and not is_clause:
        return ("nsubj",) if made.result == S else ("obj", "iobj")  # it is type-raised
    return ()
