import json

import pytest
from spacy.tokens import Doc
from spacy.training import Example

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.documents.corpus import annotated_doc
from spacy_weakccg.pipeline.evaluation import error_analysis, label_analysis, predict, report


@pytest.fixture
def tagger(blank):
    dictionary = {"the": ["DET"], "dog": ["NOUN", "ADJ"], "runs": ["NOUN"], "a": ["DET"]}
    return blank("weak_tagger").get_pipe("weak_tagger").fit(["the dog runs"], dictionary)


def judged(pipe, words, gold, predicted):
    layer = "supertags" if pipe.ccg else "tags"
    sentences = (Sentence(words.split(), **{layer: tags.split()}) for tags in (predicted, gold))
    return Example(*(annotated_doc(sentence, pipe.vocab) for sentence in sentences))


@pytest.fixture
def examples(tagger):
    return [
        judged(tagger, "The dog runs", "DET NOUN VERB", "DET NOUN NOUN"),
        judged(tagger, "Dog The runs hops", "NOUN X VERB VERB", "NOUN DET NOUN NOUN"),
    ]


def test_only_an_opening_capital_counts_as_listed(tagger, examples):
    analysis = error_analysis(tagger, examples)
    assert analysis["tokens"] == {"all": 7, "listed": 5, "unlisted": 2}
    assert analysis["accuracy"] == {"all": 3 / 7, "listed": 3 / 5, "unlisted": 0}
    scores = tagger.score(iter(examples))
    assert (scores["tag_listed_acc"], scores["tag_unlisted_acc"]) == (3 / 5, 0)


def test_the_commonest_confusion_comes_first(tagger, examples):
    assert error_analysis(tagger, examples, most=1)["confusions"] == [
        {"gold": "VERB", "predicted": "NOUN", "count": 3, "words": ["runs", "hops"]}
    ]


def test_the_dictionary_is_judged_on_the_words_that_occur(tagger, examples):
    assert error_analysis(tagger, examples)["dictionary"] == {
        "precision": 2 / 4,
        "recall": 2 / 5,
        "missing": [{"word": "runs", "tag": "VERB", "count": 2}],
    }


def test_categories_compare_across_notations(toy):
    pipe = toy("weak_supertagger").get_pipe("weak_supertagger")
    examples = [judged(pipe, "a fox sleeps", r"NP/N N S[dcl]\NP", r"np/n n/n s:dcl\np")]
    analysis = error_analysis(pipe, examples)
    assert analysis["dictionary"]["precision"] == 1
    assert [(c["gold"], c["predicted"]) for c in analysis["confusions"]] == [("n", "n/n")]
    scores = pipe.score(examples)
    assert (scores["supertag_listed_acc"], scores["supertag_unlisted_acc"]) == (1, 0)


def test_upos_is_read_beside_fine_tags_and_a_split_token_is_wrong(tagger):
    gold = Doc(tagger.vocab, ["dog", " ", "runs"], tags=["NN", "", "NNS"], pos=["NOUN", "", "NOUN"])
    predicted = Doc(tagger.vocab, ["dog", " ", "run", "s"], tags=["NOUN"] * 4)
    assert error_analysis(tagger, [Example(predicted, gold)])["confusions"] == [
        {"gold": "NOUN", "predicted": None, "count": 1, "words": ["runs"]}
    ]


@pytest.mark.parametrize("texts", [[], [""], ["no tags"]])
def test_nothing_to_score_gives_none_and_never_nan(tagger, texts):
    examples = [Example(tagger.nlp(text), tagger.nlp.make_doc(text)) for text in texts]
    analysis = json.loads(json.dumps(error_analysis(tagger, examples), allow_nan=False))
    assert analysis["accuracy"] == {"all": None, "listed": None, "unlisted": None}
    assert analysis["dictionary"] == {"precision": None, "recall": None, "missing": []}


def test_a_dictionary_s_own_tags_are_judged_in_upos_if_the_reference_lacks_them(blank):
    nlp, words = blank("weak_tagger"), ["the", "dog", "runs"]
    nlp.get_pipe("weak_tagger").fit([words], {"the": ["det"], "dog": ["n"], "runs": ["n", "vt"]})
    upos = ["DET", "ADJ", "VERB"]
    found = report(nlp, predict(nlp, [Sentence(words[:2], upos=upos[:2])]))
    analysis = found["analysis"]["weak_tagger"]
    assert "tag_acc" not in found and found["pos_acc"] == analysis["accuracy"]["all"] == 1 / 2
    assert [(c["gold"], c["predicted"]) for c in analysis["confusions"]] == [("ADJ", "NOUN")]
    assert analysis["dictionary"]["missing"] == [{"word": "dog", "tag": "ADJ", "count": 1}]
    own = Sentence(words[:2], tags=["det", "vt"], upos=["DET", "VERB"])
    found = report(nlp, predict(nlp, [own]))
    assert found["tag_acc"] == 1 / 2
    assert found["analysis"]["weak_tagger"]["confusions"][0]["predicted"] == "n"


def test_labels_are_scored_as_las_scores_them(tagger):
    def tree(heads, deps):
        words = ["my", "dog", "ate", "fish", "today", "."]
        return Doc(tagger.vocab, words, heads=heads, deps=deps.split())

    gold = tree([1, 2, 2, 2, 2, 2], "nmod:poss nsubj ROOT obj obl punct")
    predicted = tree([1, 3, 2, 2, 3, 4], "nmod nsubj ROOT iobj nmod dep")
    analysis = label_analysis([Example(predicted, gold)])
    assert {label: tuple(row.values()) for label, row in analysis["scores"].items()} == {
        "nmod": (1, 2, 1 / 2, 1, 2 / 3),
        "nsubj": (1, 1, 0, 0, 0),
        "obj": (1, 0, None, 0, 0),
        "obl": (1, 0, None, 0, 0),
        "root": (1, 1, 1, 1, 1),
        "iobj": (0, 1, 0, None, 0),
    }
    assert analysis["confusions"] == [
        {"gold": "obj", "predicted": "iobj", "count": 1, "words": ["fish"], "right_head": 1},
        {"gold": "obl", "predicted": "nmod", "count": 1, "words": ["today"], "right_head": 0},
    ]
    assert len(label_analysis([Example(predicted, gold)], most=1)["confusions"]) == 1
