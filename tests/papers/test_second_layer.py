import pytest
import spacy
from spacy.tokens import Doc, DocBin

CATEGORIES = {"the": "NP/N", "we": "NP", "dog": "N", "run": ["N", r"S\NP"], "sleep": r"S\NP"}
SECONDS = {"the": "DET", "we": "PRON", "dog": "NOUN", "run": ["NOUN", "VERB"], "sleep": "VERB"}
RAW = [text.split() for text in ["the dog sleep", "we sleep", "we run", "the run sleep"]] * 20


def trained(last_stage=None, **settings):
    nlp = spacy.blank("xx")
    learner = {"@weakccg_learners": "FactorialB.v1", "transition_prior": 0.1, **settings}
    config = {"learner": learner, "teacher": None, "last_stage": last_stage}
    nlp.add_pipe("weak_supertagger", config=config).fit(RAW, CATEGORIES, second_dictionary=SECONDS)
    return nlp


def seconds(doc):
    return " ".join(token._.second_tag for token in doc)


@pytest.mark.parametrize("last_stage", [None, {"@weakccg_stages": "MEMM.v1"}])
def test_ambiguous_and_unseen_words_get_second_tags(last_stage):
    nlp = trained(last_stage, second_tags=True)
    nlp.from_bytes(nlp.to_bytes())
    docs = DocBin(docs=nlp.pipe(["We run", "", "the run sleep", "the yak"]), store_user_data=True)
    found = [seconds(doc) for doc in docs.get_docs(nlp.vocab)]
    assert found == ["PRON VERB", "", "DET NOUN VERB", "DET NOUN"]
    assert len(nlp("")) == 0


def test_a_second_tag_that_is_set_stays():
    nlp = trained(second_tags=True)
    doc = Doc(nlp.vocab, words=["we", "run"])
    doc[0]._.second_tag = "MINE"
    assert seconds(nlp(doc)) == "MINE VERB"


def test_the_second_layer_is_kept_only_on_request():
    assert [token._.second_tag for token in trained()("we run")] == ["", ""]
