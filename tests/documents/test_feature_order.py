from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_weakccg.documents.sentences import sentences_in


def test_features_are_sorted_as_in_ud():
    doc = Doc(Vocab(), ["two"], morphs=["Number=Plur|NumType=Card"])
    assert next(sentences_in([doc])).features == ["Number=Plur|NumType=Card"]
