"""The tokenizer in a pipeline: when it is taught, and how it is saved."""

import pickle

import pytest
import spacy
import srsly

from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.segmenting.examples import Examples
from spacy_weakccg.segmenting.teaching import teach_tokenizer

TEXT = "Mipetraka amin'ny trano be. Tsara ny 学生老师."
WORDS = ["Mipetraka", "amin'", "ny", "trano", "be", ".", "Tsara", "ny", "学生", "老师", "."]
LISTED = {"amin'": ["ADP"], "ny": ["DET"], ".": ["PUNCT"]}
LISTED |= {word: ["NOUN"] for word in ("trano be", "学生", "老师")}


def words(nlp, text=TEXT):
    return [token.text for token in nlp.make_doc(text)]


def taught(nlp):
    teach_tokenizer(nlp, Examples(LISTED, (), [TEXT]))
    return nlp


def test_it_is_saved_with_the_pipeline(blank, tmp_path):
    nlp = blank("weak_tagger", lang="xx")
    nlp.get_pipe("weak_tagger").fit(iter([TEXT]), LISTED)
    nlp.to_disk(tmp_path)
    copies = [
        spacy.load(tmp_path),
        blank("weak_tagger", lang="xx").from_bytes(nlp.to_bytes()),
        blank("weak_tagger", lang="xx").from_disk(tmp_path),
        pickle.loads(pickle.dumps(nlp)),
    ]
    for copy in copies:
        assert words(copy) == WORDS
        assert [len(sentence) for sentence in copy(TEXT).sents] == [6, 5]
        assert copy.tokenizer.to_bytes() == nlp.tokenizer.to_bytes()


def test_listed_words_come_out_of_prose_whole(blank, tmp_path):
    (tmp_path / "raw").write_text("Mipetraka amin'ny trano. Tsara ny trano.")
    (tmp_path / "words").write_text("amin'|ADP ny|DET trano|NOUN .|PUNCT")
    nlp = blank("weak_tagger", lang="xx")
    files = {"raw": str(tmp_path / "raw"), "dictionary": str(tmp_path / "words")}
    nlp.config["initialize"]["components"]["weak_tagger"] = files
    nlp.initialize()
    assert "amin'ny" not in nlp.get_pipe("weak_tagger").expanded_dictionary()
    assert [token.tag_ for token in nlp("amin’ny trano")] == ["ADP", "DET", "NOUN"]


def test_a_later_lesson_does_not_undo_an_earlier_one(blank):
    nlp = blank("weak_tagger", lang="xx")
    nlp.get_pipe("weak_tagger").fit([TEXT], LISTED)
    teach_tokenizer(nlp, Examples(paragraphs=["Other text."]), ["weak_tagger"])
    teach_tokenizer(nlp, Examples({"@-@": ["N"]}), ["weak_supertagger"])
    assert words(nlp, TEXT + " @-@") == [*WORDS, "@-@"]
    teach_tokenizer(nlp, Examples({"ny": ["DET"]}), ["weak_tagger"])
    assert words(nlp, "amin'ny") == ["amin'ny"]


def test_a_language_keeps_its_own_rules():
    text = "Dr. Lee can't pay $5 in the U.S. :) It's 10km, isn't it?"
    before, after = spacy.blank("en")(text), taught(spacy.blank("en"))(text)
    assert [(t.text, t.norm_) for t in after] == [(t.text, t.norm_) for t in before]


@pytest.mark.parametrize("lang", ["xx", "en"])
def test_special_cases_count_before_and_after_training(lang):
    nlp = spacy.blank(lang)
    nlp.tokenizer.add_special_case("gimme", [{"ORTH": "gim"}, {"ORTH": "me"}])
    assert words(taught(nlp), "(gimme)") == ["(", "gim", "me", ")"]
    nlp.tokenizer.add_special_case("a+b!", [{"ORTH": "a+b!"}])
    nlp.tokenizer.add_special_case("amin'ny", [{"ORTH": "amin'ny"}])
    nlp.tokenizer.from_bytes(nlp.tokenizer.to_bytes())
    assert words(nlp, "(gimme) a+b! amin'ny") == ["(", "gim", "me", ")", "a+b!", "amin'ny"]


@pytest.mark.parametrize("lang", ["xx", "en"])
def test_special_cases_keep_their_norms(lang):
    nlp = spacy.blank(lang)
    nlp.tokenizer.add_special_case("gimme", [{"ORTH": "gim", "NORM": "give"}, {"ORTH": "me"}])
    taught(nlp).tokenizer.add_special_case("u", [{"orth": "u", "norm": "you"}])
    nlp.tokenizer.add_special_case("N Y", [{spacy.attrs.ORTH: "N Y", spacy.attrs.NORM: "york"}])
    for _ in ("as made", "as loaded"):
        norms = [token.norm_ for token in nlp.make_doc("N Y gimme (gimme) gim me u!")]
        assert " ".join(norms) == "york give me ( give me ) gim me you !"
        nlp.tokenizer.from_bytes(nlp.tokenizer.to_bytes())


def test_anothers_tokenizer_stays():
    with_ner, changed, replaced = (spacy.blank("xx") for _ in range(3))
    with_ner.add_pipe("ner")
    changed.tokenizer.infix_finditer = None
    replaced.tokenizer = spacy.blank("xx").make_doc
    for nlp in (with_ner, changed, replaced):
        before = nlp.tokenizer
        assert taught(nlp).tokenizer is before
        assert nlp.config["nlp"]["tokenizer"] == {"@tokenizers": "spacy.Tokenizer.v1"}


def test_a_sentencizer_finds_the_sentences():
    nlp = spacy.blank("xx")
    nlp.add_pipe("sentencizer", config={"punct_chars": [";"]})
    assert [s.text for s in taught(nlp)("A b. C; d").sents] == ["A b. C;", "d"]


def test_a_file_that_is_damaged_or_too_new():
    tokenizer = taught(spacy.blank("xx")).tokenizer
    saved = srsly.msgpack_loads(tokenizer.to_bytes())
    saved["weakccg"]["format"] += 1
    with pytest.raises(WeakCCGError, match="Upgrade"):
        tokenizer.from_bytes(srsly.msgpack_dumps(saved))
    with pytest.raises(WeakCCGError, match="damaged"):
        tokenizer.from_bytes(tokenizer.to_bytes()[:-9])
