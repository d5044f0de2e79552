"""The layers of a word's annotation. Readers, writers, scorers and the review page go by these.

To add a layer, give it a row here and a field in `Sentence`.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..errors import WeakCCGError
from ..grammar.category import parse_category


def _matching(pattern: str, example: str) -> Callable[[str], str]:
    def checked(value: str) -> str:
        if not re.fullmatch(pattern, value):
            raise WeakCCGError(f"{value!r:.60} is not well formed. Write {example}.")
        return value

    return checked


_FEATURE = r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?=[A-Z0-9][A-Za-z0-9]*(,[A-Z0-9][A-Za-z0-9]*)*"
_in_one_line = _matching(r"[^\t\r\n]+", "it on one line, without tabs")


@dataclass(frozen=True, eq=False)
class Layer:
    name: str
    #: Its field in a `Sentence`, and its key in JSON Lines.
    field: str
    #: Its column in CoNLL-U, as a `Row` names it; or else its attribute in MISC.
    column: str = ""
    misc: str = ""
    #: Its attribute of a spaCy token; or else its extension.
    attribute: str = ""
    extension: str = ""
    #: The key of its accuracy in `nlp.evaluate`.
    score: str = ""
    #: Raises a WeakCCGError for a value that a person may not enter.
    check: Callable[[str], Any] = _in_one_line
    #: Two values agree if this makes them equal.
    normalise: Callable[[str], Any] = str
    #: Whether it comes with the text, as the words do, and so stays on a Doc that is to be parsed.
    is_input: bool = False

    def of(self, sentence: Any) -> list[Any] | None:
        return getattr(sentence, self.field)


FORM = Layer("form", "words", column="form", attribute="ORTH", is_input=True)
#: The tag of the user's own set. `Sentence.tag_layers` tells it from the universal one.
TAG = Layer("tag", "tags", column="xpos", attribute="TAG", score="tag_acc")
UPOS = Layer("upos", "upos", column="upos", attribute="POS", score="pos_acc")
LEMMA = Layer("lemma", "lemmas", column="lemma", attribute="LEMMA", score="lemma_acc")
#: GUESS where neither the dictionary nor the annotation has the word's lemma.
LEMMA_SOURCE = Layer("lemma_source", "lemma_sources", misc="LemmaSource", extension="lemma_source")
GUESS = "guess"
FEATURES = Layer(
    "features",
    "features",
    column="feats",
    attribute="MORPH",
    score="morph_acc",
    check=_matching(rf"{_FEATURE}(\|{_FEATURE})*", "features such as Case=Nom|Number=Sing"),
    normalise=lambda features: frozenset(features.split("|")),
)
GLOSS = Layer("gloss", "glosses", misc="Gloss", extension="gloss", is_input=True)
MORPHEMES = Layer("morphemes", "morphemes", misc="MSeg", extension="morphemes", is_input=True)
MORPHEME_GLOSSES = Layer(
    "morpheme_glosses",
    "morpheme_glosses",
    misc="MGloss",
    extension="morpheme_glosses",
    is_input=True,
)
HEAD = Layer("head", "heads", column="head", attribute="HEAD", score="dep_uas")
LABEL = Layer(
    "label",
    "deps",
    column="label",
    attribute="DEP",
    score="dep_las",
    check=_matching(r"(?!_$)\w[\w.:@$/-]*", "a label such as obj or nmod:poss"),
)
SUPERTAG = Layer(
    "supertag",
    "supertags",
    misc="Supertag",
    extension="supertag",
    score="supertag_acc",
    check=parse_category,
    normalise=parse_category,
)
CCG_HEAD = Layer("ccg_head", "ccg_heads", misc="CCGHead", extension="ccg_head", score="ccg_uas")

#: Their values are the numbers of other words.
POINTERS = (HEAD, CCG_HEAD)
#: Each is a string a word, which is read, written, scored and edited with no regard to the others.
PLAIN = (LEMMA, LEMMA_SOURCE, FEATURES, GLOSS, MORPHEMES, MORPHEME_GLOSSES, SUPERTAG)
LAYERS = (FORM, TAG, UPOS, LABEL, *PLAIN, *POINTERS)
