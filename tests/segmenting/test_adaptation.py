import pytest
import spacy

from spacy_weakccg.segmenting.adaptation import adapt_tokenizer
from spacy_weakccg.sentence import Sentence

STEMS = [f"ta{letter}n" for letter in "abcdefghij"]


def split(nlp, text):
    return " ".join(token.text for token in nlp.make_doc(text))


@pytest.mark.parametrize(
    ("training", "text", "expected"),
    [
        ("amin' ny @-@", "(Amin'ny) amin’ny amin' a @-@ b", "( Amin' ny ) amin’ ny amin' a @-@ b"),
        ("amin' ny", "'trano'", "' trano '"),
        ("' ".join(STEMS) + "'", "zon'olona zon' olona", "zon' olona zon' olona"),
        ("do n't we 'll", "Don't, they'll do n't 'll", "Do n't , they 'll do n't 'll"),
        ("l' eau aujourd'hui", "L'eau aujourd'hui.", "L' eau aujourd'hui ."),
        ("-be ".join(STEMS) + "-be", "well-known.", "well-known ."),
        ("no. 5 said no .", "no.", "no ."),
        ("pp. 5", "(pp. 7)", "( pp. 7 )"),
    ],
)
def test_new_text_is_split_alike_after_saving(training, text, expected):
    nlp = spacy.blank("xx")
    adapt_tokenizer(nlp, [], [Sentence(training.split())])
    saved = nlp.to_bytes()
    adapt_tokenizer(nlp, [], [Sentence(training.split())])
    assert nlp.tokenizer.to_bytes() == spacy.blank("xx").from_bytes(saved).tokenizer.to_bytes()
    assert split(spacy.blank("xx").from_bytes(saved), text) == expected


def test_listed_words_come_out_of_prose_whole(blank, tmp_path):
    (tmp_path / "raw").write_text("Mipetraka amin'ny trano. Tsara ny trano.")
    (tmp_path / "words").write_text("amin'|ADP ny|DET trano|NOUN .|PUNCT")
    nlp = blank("weak_tagger", lang="xx")
    files = {"raw": str(tmp_path / "raw"), "dictionary": str(tmp_path / "words")}
    nlp.config["initialize"]["components"]["weak_tagger"] = files
    nlp.initialize()
    assert "amin'ny" not in nlp.get_pipe("weak_tagger").expanded_dictionary()
    assert [token.tag_ for token in nlp("amin'ny trano")] == ["ADP", "DET", "NOUN"]


def test_the_tokenizer_of_another_pipeline_stays(blank):
    nlp = blank("weak_tagger", lang="xx")
    nlp.add_pipe("ner")
    before = nlp.tokenizer.to_bytes()
    nlp.get_pipe("weak_tagger").fit([["amin'", "ny"]], {"amin'": ["ADP"], "ny": ["DET"]})
    assert nlp.tokenizer.to_bytes() == before
