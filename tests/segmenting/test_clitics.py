import pytest
import spacy
import srsly

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.documents.corpus import bare_doc, read_corpus
from spacy_weakccg.documents.sentences import sentences_in
from spacy_weakccg.documents.tokens import Tokens
from spacy_weakccg.formats.dictionary import read_word_list
from spacy_weakccg.segmenting.examples import Examples
from spacy_weakccg.segmenting.teaching import teach_tokenizer
from spacy_weakccg.training.data import TrainingData
from spacy_weakccg.training.splitting import describe_splitting, in_words, splits_from

LISTED = {word: ["X"] for word in ["ma", "sor", "nan", "=at", "=a", "di=", "at", "mat", "kat", "k"]}
FUSED = {"del": ["de", "el"]}


def taught(listed=LISTED, splits=FUSED, split=None, prose=()):
    config = {"nlp": {"tokenizer": {"@tokenizers": "weakccg.Tokenizer.v1", "split": split}}}
    nlp = spacy.blank("xx", config=config)
    teach_tokenizer(nlp, Examples(listed, (), prose, splits))
    return nlp


def words(nlp, text):
    return "|".join(word for sentence in sentences_in([nlp(text)]) for word in sentence.words)


@pytest.mark.parametrize(
    "text, wanted",
    [
        ("sorat", "sor|at"),
        ("Disorata,", "Di|sor|at|a|,"),
        ("kat", "kat"),
        ("kata", "kat|a"),
        ("tebat", "tebat"),
        ("Del", "De|el"),
        ("DEL", "DE|EL"),
        ("delat", "de|el|at"),
        ("<b>#sor</b> <a@b.org>", "<b>|#sor|</b>|<|a@b.org|>"),
    ],
)
def test_a_token_is_split_where_the_rest_is_a_word(text, wanted):
    nlp = taught()
    assert words(nlp, text) == wanted
    nlp.tokenizer.from_bytes(nlp.tokenizer.to_bytes())
    assert words(nlp, text) == wanted and nlp(text).text == text


def test_components_tell_a_clitic_from_a_free_word():
    doc = taught()("sorat at")
    assert Tokens([doc]).text.sentence(0) == ["sor", "=at", "at"]
    [sentence] = sentences_in([doc])
    assert (sentence.words, sentence.fused) == (["sor", "at", "at"], [(0, 2, "sorat")])
    assert taught().tokenizer.as_listed(sentence).words == ["sor", "=at", "at"]


def test_a_tokenizer_of_format_1_keeps_its_ways():
    nlp = taught({"de": ["X"]})
    state = srsly.msgpack_loads(nlp.tokenizer.to_bytes())
    del state["weakccg"]["split"]
    for name in ("bound", "hosts", "keeps_case", "markup"):
        del state["weakccg"]["spelling"][name]
    nlp.tokenizer.from_bytes(srsly.msgpack_dumps(state))
    assert words(nlp, "Del #de") == "de|el|#|de"


@pytest.mark.parametrize("split", [None, True, False])
def test_splitting_is_a_setting(split, tmp_path):
    nlp = taught(split=split)
    assert words(nlp, "sorat del") == ("sorat|del" if split is False else "sor|at|de|el")
    (path := tmp_path / "text.txt").write_text("sorat del\n")
    [sentence] = read_corpus(path, nlp, tokenized=True)
    seen = Tokens([bare_doc(sentence, nlp.vocab)]).text.sentence(0)
    assert seen == (["sor", "=at", "de", "el"] if split else ["sorat", "del"])
    assert sentence.text == "sorat del"


def test_a_phrase_tells_of_its_unlisted_words():
    listed = {"ar gyfer": ["ADP"], "ar": ["ADP"], "De Affrica": ["PROPN"], "afal": ["NOUN"]}
    nlp = taught(listed)
    data = TrainingData([Sentence(["ar", "gyfer", "De", "Affrica", "de", "de"])], listed)
    assert words(nlp, "ar gyfer") == "ar|gyfer"
    entries = in_words(data, nlp.tokenizer).dictionary
    assert {word: set(entries[word]) for word in entries.keys() - listed.keys()} == {
        "gyfer": {"ADP", "NOUN"},
        "Affrica": {"PROPN"},
    }
    assert "2 phrases" in next(describe_splitting(data, nlp.tokenizer))


def test_a_reduplication_shows_that_hyphens_join():
    nlp = taught({"xam": ["VERB"]}, prose=["xam-xam xam-xamu"])
    assert words(nlp, "way-jur") == "way-jur"


def test_only_some_joined_analyses_are_multiword_tokens(tmp_path):
    (path := tmp_path / "forms.txt").write_text(
        "i:i<pr>\nei:ei<det>\nfo:fo<prn>\na:a<rel>\nyw:bod<vbser>\n"
        "iddo:i<pr>+fo<prn>\ni'w:i<pr>+ei<det>\nsydd:a<rel>+bod<vbser>\n"
    )
    listed = read_word_list(path, None)
    entries = listed.counts()
    assert words(taught(entries, listed.splits()), "iddo i'w sydd") == "i|fo|i|'w|sydd"
    assert (set(entries["'w"]), set(entries["sydd"])) == ({"det"}, {"vbser"})
    assert splits_from(listed, [Sentence(["iddo"])]) == {}
