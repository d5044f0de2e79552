from dataclasses import replace

import numpy as np
import pytest
import spacy
from spacy.tokens import DocBin

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.batch.blocks import parsed_blocks
from spacy_weakccg.core.table import Table
from spacy_weakccg.core.text import Text
from spacy_weakccg.documents.tokens import Tokens
from spacy_weakccg.grammar.relations import UPOS
from spacy_weakccg.pipeline.completion import complete
from spacy_weakccg.universal.retagging import Retagger
from spacy_weakccg.universal.tag_converter import Jackknife, TagConverter

#: As in many dictionaries, an auxiliary is a verb, and there are no determiners.
LISTED = {"dog cat bird": "NOUN", "will sleep sing": "VERB", "the": "ADJ", ".": "PUNCT"}
TAGS = ["DET", "NOUN", "AUX", "VERB", "PUNCT"]
TEXT = "the dog will sing ."


def trained(tag_of=str, **tuning):
    nlp = spacy.blank("xx")
    nlp.add_pipe("weak_tagger")
    nlp.add_pipe("weak_ccg_parser", config={"induction": {"tuning": tuning}})
    raw = [
        ["the", noun, "will", verb, "."]
        for noun in ("dog", "cat", "bird")
        for verb in ("sleep", "sing")
    ]
    dictionary = {word: [tag_of(tag)] for words, tag in LISTED.items() for word in words.split()}
    nlp.get_pipe("weak_tagger").fit(raw, dictionary)
    deps = ["det", "nsubj", "aux", "ROOT", "punct"]
    trees = [Sentence(words, tags=TAGS, heads=[1, 3, 3, 3, 3], deps=deps) for words in raw * 4]
    nlp.get_pipe("weak_ccg_parser").fit(raw, trees=trees)
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return trained(str.lower)


def layers(doc):
    return [(t.tag_, t.pos_, t.head.i, t.dep_, t._.supertag, t._.arc_confidence) for t in doc]


def test_trees_teach_classes_that_the_dictionary_lacks(nlp):
    doc = nlp(TEXT)
    assert [token.pos_ for token in doc] == TAGS
    assert [token.tag_ for token in doc] == ["adj", "noun", "verb", "verb", "punct"]
    assert [token.dep_ for token in doc] == ["det", "nsubj", "aux", "ROOT", "punct"]


def test_a_second_run_changes_nothing(nlp):
    [stored] = DocBin(docs=[nlp(TEXT)], store_user_data=True).get_docs(nlp.vocab)
    assert layers(nlp(nlp(TEXT))) == layers(nlp(stored)) == layers(nlp(TEXT))


def test_a_given_tag_stays(nlp):
    before, after = nlp.make_doc(TEXT), nlp(TEXT)
    before[2].pos_ = after[2].pos_ = "VERB"  # which is also the tagger's own guess
    [completed] = complete(nlp, [Sentence(TEXT.split(), tags=[None, None, "VERB", None, None])])
    for doc in (nlp(before), nlp(nlp(after)), completed):
        assert [doc[0].pos_, doc[2].pos_] == ["DET", "VERB"]


def test_a_given_class_that_the_dictionary_lacks_leaves_its_own_tag(nlp):
    [doc] = complete(nlp, [Sentence(TEXT.split(), tags=[None, None, "PART", None, None])])
    assert (doc[2].tag_, doc[2].pos_) == ("verb", "PART")


def test_a_guess_is_open_even_if_tags_of_another_class_outweigh_it(nlp, monkeypatch):
    tagger, doc = nlp.get_pipe("weak_tagger"), nlp.make_doc("will")
    tags = np.array(sorted(map(tagger.labels.index, ("adj", "noun", "verb"))), np.int32)
    likely = Table(np.array([0, 3]), tags, np.array([0.4, 0.3, 0.3], np.float32))
    monkeypatch.setattr(tagger, "probabilities", lambda text: likely)
    for tag, upos in zip(tags, ("VERB", "NOUN", "NOUN")):
        monkeypatch.setitem(tagger.tag_map, tagger.labels[tag], upos)
    assert tagger(doc)[0].pos_ == "VERB" and Tokens([doc]).is_guessed.all()


def test_the_jackknife_does_not_see_a_trees_own_tags():
    words = Text.of([["a"], ["b"], ["b"], ["c"], ["c"]])
    tags = np.array([UPOS.index(tag) for tag in ("AUX", "DET", "DET", "X", "X")], np.int32)
    beliefs = np.eye(len(UPOS), dtype=np.float32)[[UPOS.index("X")] * 5]
    trees = replace(words, pos=Text(UPOS, tags, words.starts), beliefs=beliefs)
    known = np.ones(5, bool)
    seen = TagConverter.of(trees, known).probabilities(trees)[0, tags[0]]
    assert Jackknife(trees, known)(trees).beliefs[0, tags[0]] < 0.1 < seen


def test_a_cleared_tag_is_guessed_and_corrected_again(nlp):
    doc = nlp(TEXT)
    doc[2].pos_ = ""
    assert nlp(doc)[2].pos_ == "AUX"


def test_saving_keeps_the_corrections(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    assert layers(spacy.load(tmp_path)(TEXT)) == layers(nlp(TEXT))


def test_conllu_has_xpos_only_for_another_tag_set(nlp):
    for pipeline, xpos in ((nlp, "verb"), (trained(), "_")):
        [block] = parsed_blocks(pipeline, [pipeline.make_doc(TEXT)])
        assert (block.words[2].upos, block.words[2].xpos) == ("AUX", xpos)


@pytest.mark.parametrize("tuning", [{"retag": False}, {"@weakccg_learners": "FineTuning.v1"}])
def test_it_can_be_switched_off(tuning):
    assert all(token.pos_ == token.tag_ for token in trained(updates=20, **tuning)(TEXT))


def test_only_open_tags_are_in_doubt():
    words = Text.of([["a", "b"]])
    pos = Text(UPOS, np.zeros(2, np.int32), words.starts)
    text = Text(words.vocabulary, words.words, words.starts, pos, None, np.array([True, False]))
    scores = np.tile(20 * np.eye(len(UPOS), dtype=np.float32)[3], (2, 1))
    assert Retagger(1.0, 0.02).probabilities(text, scores).argmax(axis=1).tolist() == [3, 0]
