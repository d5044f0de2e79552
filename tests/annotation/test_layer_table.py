"""Every plain layer goes through every form that a sentence takes."""

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_weakccg.annotation.layers import PLAIN
from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.documents.chunks import add_noun_chunks
from spacy_weakccg.documents.corpus import annotated_doc
from spacy_weakccg.documents.sentences import sentence_of
from spacy_weakccg.formats.corpora.conllu import format_conllu, parse_conllu
from spacy_weakccg.formats.corpora.jsonl import format_jsonl, parse_jsonl
from spacy_weakccg.formats.text import Line
from spacy_weakccg.pipeline.scorers import score

VALUES = {
    "lemma": ["dog", "bark"],
    "lemma_source": ["guess", "guess"],
    "features": ["Case=Nom|Number=Plur", "Tense=Past"],
    "gloss": ["dog-PL|big", "bark=PST"],
    "morphemes": ["dog-s", "bark-ed"],
    "morpheme_glosses": ["dog-PL", "bark-PST"],
    "supertag": ["NP", "S\\NP"],
}
VOCAB = spacy.blank("xx").vocab


def lines(text):
    return [Line("file", number, line) for number, line in enumerate(text.split("\n"), 1)]


def sentence_with(layer, *values):
    return Sentence(["dogs", "barked", "."], **{layer.field: [*values, None]})


TRIPS = {
    "conllu": lambda sentence: next(parse_conllu(lines(format_conllu(sentence)))),
    "jsonl": lambda sentence: next(parse_jsonl(lines(format_jsonl(sentence)))),
    "doc": lambda sentence: sentence_of(annotated_doc(sentence, VOCAB)[:]),
}


@pytest.mark.parametrize("trip", TRIPS.values(), ids=TRIPS)
@pytest.mark.parametrize("layer", PLAIN, ids=lambda layer: layer.name)
def test_a_layer_comes_back(layer, trip):
    sentence = sentence_with(layer, *VALUES[layer.name])
    assert layer.of(trip(sentence)) == layer.of(sentence)


@pytest.mark.parametrize("layer", [own for own in PLAIN if own.score], ids=lambda own: own.name)
def test_a_layer_is_scored(layer):
    first, second = VALUES[layer.name]
    gold, found = (annotated_doc(sentence_with(layer, first, v), VOCAB) for v in (second, first))
    wanted = 2 / 3 if layer.name == "features" else 1 / 2  # to have none is right for the stop
    assert score([Example(found, gold)], layer.score) == {layer.score: wanted}


def test_own_tags_are_judged_by_their_upos_where_the_reference_has_no_other():
    gold = annotated_doc(Sentence(["dogs", "bark"], tags=["NOUN", "VERB"]), VOCAB)
    found = Doc(VOCAB, ["dogs", "bark"], tags=["n", "adj"], pos=["NOUN", "ADJ"])
    assert score([Example(found, gold)], "tag_acc") == {"tag_acc": 0.5}


def test_a_subtype_does_not_hide_noun_chunks():
    add_noun_chunks(vocab := spacy.blank("en").vocab)
    doc = Doc(
        vocab,
        ["My", "aunt", "bought", "a", "piano"],
        pos=["PRON", "NOUN", "VERB", "DET", "NOUN"],
        heads=[1, 2, 2, 4, 2],
        deps=["nmod:poss", "nsubj", "ROOT", "det", "obj"],
    )
    assert [chunk.text for chunk in doc.noun_chunks] == ["My aunt", "a piano"]
