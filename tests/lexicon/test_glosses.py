import numpy as np
import pytest

from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.lexicon.glosses import GlossModel, gloss_language, gloss_upos
from spacy_weakccg.lexicon.symbols import gloss_parts

CLASSES = {
    "en": "3SG PRON, =ERG ADP, COP AUX, COP.3SG AUX, 1Plur.Fut AUX, NEG PART, DEF DET, "
    "dog-PL NOUN, "
    "dog-PST VERB, go-NMLZ NOUN, sink.in VERB, to_whittle VERB, John-ERG PROPN, and CCONJ, 12 NUM",
    "fr": "pourchasser VERB, se_lever VERB, panier NOUN, pour ADP, afin_que SCONJ, car CCONJ",
    "es": "moler VERB, mujer NOUN, lentamente ADV, con ADP",
    "": "идти-PST VERB, 3PL PRON",
}


@pytest.mark.parametrize("language", CLASSES)
def test_a_gloss_tells_its_class(language):
    wanted = dict(pair.split() for pair in CLASSES[language].split(", "))
    assert {gloss: UPOS[gloss_upos(gloss, language).argmax()] for gloss in wanted} == wanted


@pytest.mark.parametrize("gloss", ["", "***", "?", "-", "'", "=", "[", "Ø", "İ", "½", "A.B"])
def test_any_gloss_gives_a_distribution(gloss):
    found = gloss_upos(gloss)
    assert found.min() > 0 and found.sum() == pytest.approx(1)


def test_labels_may_be_in_title_case_but_names_are_no_labels():
    assert gloss_parts("go.Acpl-3Sing") == (("go",), ("ACPL", "3", "SING"))
    assert gloss_parts("New.York-LOC") == (("New", "York"), ("LOC",))


def test_the_language_of_glosses_is_found():
    texts = {"en": "go water-PL", "fr": "eau dans", "es": "agua con", "": "вода идти"}
    assert [gloss_language(text.split()) for text in texts.values()] == [*texts]


def test_listed_words_teach_their_glosses_but_not_a_homonyms():
    def entry(tag):
        return np.eye(len(UPOS))[UPOS.index(tag)]

    model = GlossModel.of([(["small"], entry("NOUN")), (["water", "3SG.FUT"], entry("NOUN"))] * 2)
    model = GlossModel.from_state(model.to_state())
    assert UPOS[gloss_upos("small").argmax()] == "ADJ"
    assert [UPOS[model(gloss).argmax()] for gloss in ("small", "3SG.FUT")] == ["NOUN", "AUX"]
