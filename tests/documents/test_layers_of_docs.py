from spacy.tokens import Doc
from spacy.vocab import Vocab

from spacy_weakccg.documents.layers import Layers
from spacy_weakccg.documents.sentences import sentence_of, sentence_spans


def test_a_span_keeps_only_the_heads_within_it():
    words, spaces = ["a", "\n", "b", "c", "d"], [False, False, False, False, False]
    doc = Doc(Vocab(), words, spaces, heads=[4, 0, 0, 4, 4], deps=["x", "dep", "y", "z", "ROOT"])
    first, last = sentence_of(doc[:3]), sentence_of(doc[2:])
    assert (first.words, first.spaces, first.heads) == (["a", "b"], [True, False], [None, 0])
    assert (last.spaces, last.heads) == ([False, False, True], [None, 2, 2])
    assert sentence_of(doc[1:2]).words == sentence_of(doc[2:2]).words == []


def test_what_is_stored_agrees_with_the_derivation(starter):
    docs = list(starter.pipe(["We eat  rice.\n\nof of the the , ,", " ", "\nWho knows?"]))
    found, spans = list(Layers(docs)), [span for doc in docs for span in sentence_spans(doc)]
    assert [(a.sentence.ccg_heads, a.is_fallback, a.confidence) for a in found] == [
        (span._.ccg.heads(), span._.ccg.is_fallback, span._.ccg_confidence) for span in spans
    ]
    assert [a.derived() for a in found] == list(map(sentence_of, spans))
    assert len(found) > 1
