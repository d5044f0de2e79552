from xml.etree import ElementTree

import pytest
import spacy
from spacy.tokens import Doc

from spacy_weakccg.display import render
from spacy_weakccg.errors import WeakCCGError

VOCAB = spacy.blank("xx").vocab


def texts(svg):
    return [
        "".join(t.itertext()).strip() for t in ElementTree.fromstring(svg).iterfind(".//{*}text")
    ]


def test_arcs_have_labels_tags_and_supertags(starter):
    doc = starter("My aunt bought a piano.")
    drawn = render(doc, style="dep")
    assert {"nsubj", "aunt", "NOUN", doc[2]._.supertag} <= set(texts(drawn))
    assert drawn in drawn._repr_html_()


@pytest.mark.parametrize("style", ["ccg", "dep", "text", "page"])
def test_every_sentence_is_drawn_and_white_space_is_not(starter, style):
    doc = starter("\nMy aunt  sleeps.\n\nWe eat rice.")
    drawn = render(doc, style)
    assert "aunt" in drawn and "rice" in drawn and r"\n" not in drawn
    assert "aunt" not in render(list(doc.sents)[-1], style)


def test_text_stays_text():
    words, tags, deps = ["<b>", "&\x00"], ["<i>", '"'], ["<u>", "ROOT"]
    doc = Doc(VOCAB, words=words, tags=tags, heads=[1, 1], deps=deps)
    assert set(texts(render(doc, "dep"))) == {"<b>", r"&\x00", "<i>", '"', "<u>", "root"}
    assert not any(tag in render(doc, "page") for tag in ("<b>", "<i>", "<u>", "\x00"))


def test_arcs_run_right_to_left_in_any_language():
    doc = Doc(VOCAB, words=["ئىت", "ئۇخلايدۇ"], heads=[1, 1], deps=["nsubj", "ROOT"])
    assert texts(render(doc, "dep")) == ["nsubj", "root", "ئۇخلايدۇ", "ئىت"]


def test_an_unparsed_doc_shows_its_tags():
    doc = Doc(VOCAB, words=["a", "dog"], tags=["DET", "N"])
    assert render(doc, "text") == "a    DET\ndog  N"
    assert texts(render(doc)) == ["a", "dog", "DET", "N"]


def test_a_sentence_of_500_tokens_is_drawn(starter):
    doc = starter(" ".join(["we eat rice with beans"] * 100))
    assert render(doc, "text").count("rice") == 100
    assert [texts(render(doc, style)).count("rice") for style in ("ccg", "dep")] == [100, 100]


@pytest.mark.parametrize(("doc", "style"), [(Doc(VOCAB), "tree"), ("a string", "ccg")])
def test_a_mistake_is_explained(doc, style):
    with pytest.raises(WeakCCGError, match=r"no style|pass a Doc"):
        render(doc, style)
