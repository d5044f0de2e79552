import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.batch.blocks import parsed_blocks
from spacy_weakccg.formats.dictionary import read_dictionary
from spacy_weakccg.morphology.analyses import Analyses, Analysis
from spacy_weakccg.pipeline.completion import complete
from spacy_weakccg.training.morphology import taught_morphology

WORDS = """word tag lemma features
lo DET le Number=Sing
los DET le Number=Plur
gato NOUN gato Number=Sing
gatos NOUN gato Number=Plur
patos NOUN pato Number=Plur
ratos NOUN rato Number=Plur
crisis NOUN crisis Number=Sing
crisis NOUN crisis Number=Plur
""".replace(" ", "\t")
PHRASE = {"heads": [1, 1], "deps": ["det", "ROOT"]}


@pytest.fixture
def fitted(tmp_path):
    """After no tagger of ours."""

    def fit(*trees):
        (path := tmp_path / "words.tsv").write_text(WORDS, encoding="utf-8")
        nlp = spacy.blank("xx")
        raw = [Sentence(["los", "gatos"], tags=["DET", "NOUN"])]
        nlp.add_pipe("weak_morphologizer").fit(raw, read_dictionary(path), trees=trees)
        return nlp

    return fit


def noun(nlp, text, **given):
    return nlp(Doc(nlp.vocab, text.split(), pos=["DET", "NOUN"], **PHRASE, **given))[1]


def test_agreement_chooses_among_analyses(fitted):
    nlp = fitted()
    assert str(noun(nlp, "lo crisis").morph) == "Number=Sing"
    assert str(noun(nlp, "los crisis").morph) == "Number=Plur"


def test_an_unlisted_form_is_guessed_by_analogy(fitted):
    nlp = spacy.blank("xx")
    nlp.add_pipe("weak_morphologizer").from_bytes(fitted().pipeline[0][1].to_bytes())
    new, listed = noun(nlp, "los platos"), noun(nlp, "los patos")
    assert (new.lemma_, str(new.morph), new._.lemma_source) == ("plato", "Number=Plur", "guess")
    assert (listed.lemma_, listed._.lemma_source) == ("pato", "")


def test_one_tree_teaches_its_conventions(fitted):
    layers = {"lemmas": ["lo", "gato"], "features": [None, "Gender=Masc|Number=Plur"]}
    nlp = fitted(Sentence(["los", "gatos"], tags=["DET", "NOUN"], **PHRASE, **layers))
    article, taught = noun(nlp, "los gatos").doc
    assert (article.lemma_, str(article.morph)) == ("lo", "")
    assert str(taught.morph) == "Gender=Masc|Number=Plur"
    other = noun(nlp, "lo gato").doc[0]
    assert other.lemma_ == "lo"


def test_mutations_are_found_from_the_text():
    stems = ["artref", "adair", "effyl", "alon", "astell", "ariad", "egin"]
    analyses = Analyses.of((f"c{s}", Analysis(f"c{s}", "NOUN", "", "")) for s in stems)
    analyses.learn_mutations([start + stem for start in ("g", "ailc") for stem in stems])
    assert analyses.mutations == [("g", "c")]
    assert [analysis.lemma for analysis in analyses.unmutated("Gegin")] == ["cegin"]


def test_given_cells_stay_and_are_scored(fitted):
    nlp = fitted()
    given = noun(nlp, "los platos", lemmas=["", "PLATO"], morphs=["Number=Plur", "Number=Dual"])
    assert (given.lemma_, str(given.morph), given._.lemma_source) == ("PLATO", "Number=Dual", "")
    scores = nlp.pipeline[0][1].score([Example(noun(nlp, "los platos").doc, given.doc)])
    assert scores["lemma_acc"] == scores["morph_acc"] == 0.5


def test_its_own_cells_are_not_learned_until_approved(fitted):
    nlp = fitted()
    [block] = parsed_blocks(nlp, [Doc(nlp.vocab, ["los", "platos"], pos=["DET", "NOUN"], **PHRASE)])
    assert not taught_morphology([block.sentence()])
    block.words[1].lemma = "plata"
    [taught] = taught_morphology([block.sentence()])
    assert (taught.lemmas, taught.features) == ([None, "plata"], None)
    [doc] = complete(nlp, [block.sentence()])
    assert [(t.lemma_, t._.lemma_source) for t in doc] == [("le", ""), ("plata", "")]
    block.put("status", "approved")
    assert taught_morphology([block.sentence()])[0].lemmas == ["le", "plata"]


def test_the_starter_has_both_layers():
    nlp = spacy.blank("en")
    nlp.add_pipe("weak_morphologizer")
    nlp.initialize()
    words, tags = "The children bought two pianos .", "DET NOUN VERB NUM NOUN PUNCT"
    doc = nlp(Doc(nlp.vocab, words.split(), pos=tags.split()))
    assert [token.lemma_ for token in doc] == ["the", "child", "buy", "two", "piano", "."]
    assert str(doc[4].morph) == "Number=Plur"
