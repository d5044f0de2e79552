from spacy.tokens import Doc
from spacy.vocab import Vocab

import spacy_weakccg.documents.extensions  # noqa: F401  (adds the extensions)
from spacy_weakccg.display import render


def test_lemmas_and_features_are_shown_when_asked_for():
    layers = {"lemmas": ["<goose>"], "morphs": ["Case=Nom|Number=Plur"], "pos": ["NOUN"]}
    doc = Doc(Vocab(), ["geese"], heads=[0], deps=["ROOT"], **layers)
    table = render(doc, "text", morphology=True)
    assert table.split() == ["geese", "<goose>", "NOUN", "Case=Nom|Number=Plur"]
    for style in ("dep", "ccg", "page"):
        drawn = render(doc, style, morphology=True)
        assert ">&lt;goose&gt;<" in drawn and ">Number=Plur<" in drawn
        assert "goose" not in render(doc, style)
