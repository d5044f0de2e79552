"""A pipeline that has parts of speech and no CCG dictionary."""

import pytest
import spacy
from spacy import displacy
from spacy.matcher import DependencyMatcher
from spacy.tokens import Doc

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.documents.corpus import example
from spacy_weakccg.errors import WeakCCGError

LISTS = {
    "DET": "the a",
    "NOUN": "dog cat park",
    "VERB": "sees sleeps",
    "ADJ": "old",
    "ADP": "in",
    "PUNCT": ".",
}
TAGS = {word: tag for tag, words in LISTS.items() for word in words.split()}
TEXT = "the old dog sees a cat in the park ."
RAW = [TEXT, "a cat sleeps .", "in the park the dog sleeps .", "a cat sees the dog ."] * 3


def analysis(doc):
    return [(token.head.i, token.dep_, token._.supertag) for token in doc]


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("en")
    nlp.add_pipe("weak_tagger").fit(RAW, {word: [tag] for word, tag in TAGS.items()})
    nlp.add_pipe("weak_supertagger").fit(RAW)
    nlp.add_pipe("weak_ccg_parser").fit(RAW)
    return nlp


def test_spacy_understands_the_output(nlp):
    doc = nlp("the old dog sees a cat .")
    assert [chunk.text for chunk in doc.noun_chunks] == ["the old dog", "a cat"]
    matcher = DependencyMatcher(nlp.vocab)
    verb = {"RIGHT_ID": "verb", "RIGHT_ATTRS": {"POS": "VERB"}}
    noun = {"LEFT_ID": "verb", "REL_OP": ">", "RIGHT_ID": "noun", "RIGHT_ATTRS": {"DEP": "obj"}}
    matcher.add("object", [[verb, noun]])
    assert [tokens for _, tokens in matcher(doc)] == [[3, 5]]
    assert ">nsubj<" in displacy.render(doc)
    assert [leaf.label for leaf in doc[:]._.ccg.leaves()] == [t._.supertag for t in doc]


@pytest.mark.parametrize("lang", ["en", "xx"])
def test_noun_chunks_leave_out_copulas_and_markers(blank, lang):
    doc = Doc(
        blank("weak_ccg_parser", lang=lang).vocab,
        ["Ann", "Lee", "is", "my", "friend", "in", "town"],
        pos=["PROPN", "PROPN", "AUX", "PRON", "NOUN", "ADP", "NOUN"],
        heads=[4, 0, 4, 4, 4, 6, 4],
        deps=["nsubj", "flat", "cop", "nmod", "ROOT", "case", "nmod"],
    )
    assert [chunk.text for chunk in doc.noun_chunks] == ["Ann Lee", "my friend", "town"]


def test_another_parsers_labels_keep_the_languages_chunks(nlp):
    doc = Doc(nlp.vocab, ["see", "me"], pos=["VERB", "PRON"], heads=[0, 0], deps=["ROOT", "dobj"])
    assert [chunk.text for chunk in doc.noun_chunks] == ["me"]
    doc[1].dep_ = "npadvmod"
    assert not list(doc.noun_chunks)


def test_it_runs_on_the_tags_of_another_component(nlp):
    other = spacy.blank("en")
    ruler = other.add_pipe("attribute_ruler")
    for word, tag in TAGS.items():
        ruler.add([[{"ORTH": word}]], {"POS": tag})
    other.add_pipe("weak_ccg_parser").fit(RAW)
    assert analysis(other(TEXT)) == analysis(nlp(TEXT))


def test_it_runs_on_gold_tags_and_asks_for_them(nlp, blank):
    other = blank("weak_ccg_parser")
    docs = [Doc(other.vocab, t.split(), pos=[TAGS[w] for w in t.split()]) for t in RAW]
    other.get_pipe("weak_ccg_parser").fit(docs)
    assert analysis(other(docs[0])) == analysis(nlp(TEXT))
    with pytest.raises(WeakCCGError, match=r"needs token\.pos_"):
        other(TEXT)


@pytest.mark.parametrize(("start", "end"), [(3, 6), (4, 9)])
def test_spans_constrain_the_parse(nlp, start, end):
    doc = nlp.make_doc(TEXT)
    doc.spans["ccg_brackets"] = [doc[start:end]]
    doc = nlp(doc)
    tops = [t for t in doc[start:end] if t.head == t or not start <= t.head.i < end]
    assert len(tops) == 1
    spans = [(i, j) for _, i, j in doc[:]._.ccg.spans()]
    assert not any(i < start < j < end or start < i < end < j for i, j in spans)


@pytest.mark.parametrize(("tag", "head"), [(r"(N\N)/NP", "cat"), (r"(s\s)/np", "sees")])
def test_a_supertag_that_the_user_sets_is_obeyed(nlp, tag, head):
    doc = nlp.make_doc(TEXT)
    doc[6]._.supertag = tag
    doc = nlp(doc)
    assert (doc[6]._.supertag, doc[8].head.text) == (tag, head)
    assert not doc[:]._.ccg.is_fallback
    assert nlp.get_pipe("weak_ccg_parser").nbest(doc, 2)[0][0] == doc[:]._.ccg


def test_nbest_gives_distinct_derivations_in_order(nlp):
    doc = nlp(TEXT)
    derivations, probabilities = zip(*nlp.get_pipe("weak_ccg_parser").nbest(doc, 4))
    assert len({tuple(derivation.heads()) for derivation in derivations}) == 4
    assert derivations[0] == doc[:]._.ccg
    assert list(probabilities) == sorted(probabilities, reverse=True)
    assert 0 < sum(probabilities) <= 1.001


@pytest.mark.parametrize(
    "text",
    ["", " \n ", ".", "dog", " the  dog\n\nsleeps . ", "the dog sees a cat " * 100],
    ids=["empty", "space", "mark", "word", "spaced", "long"],
)
def test_each_sentence_of_any_text_has_one_root(nlp, text):
    doc = nlp(text)
    assert all(token.dep_ for token in doc)
    assert sum(token.dep_ == "ROOT" for token in doc) == len(list(doc.sents))


def test_saving_changes_no_parse(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    assert analysis(spacy.load(tmp_path)(TEXT)) == analysis(nlp(TEXT))


def test_conll_las_counts_punctuation_and_ignores_subtypes(nlp):
    deps = ["det:def", "nsubj", "root", "punct"]
    scored = example(Sentence(RAW[1].split(), heads=[1, 2, 2, 0], deps=deps), nlp.vocab)
    scores = nlp.evaluate([scored])
    assert (scores["dep_las"], scores["conll_las"]) == (1, 0.75)
