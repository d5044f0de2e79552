"""Components that are taken from a saved pipeline into another, whose vocab is its own."""

import pytest
import spacy

TEXT = "the old dog sees a cat . a cat sleeps ."
WORDS = "word\tlemma\ttag\nthe\tthe\tart\na\ta\tart\nold\told\tadj\ndog\tdog\tn\ncat\tcat\tn\n"
WORDS += "sees\tsee\tv\nsleeps\tsleep\tv\n.\t.\tpunct\nb'aq\tb'aq\tn\n"
TOKENIZER = {"@tokenizers": "weakccg.Tokenizer.v1"}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    (folder / "raw.txt").write_text(TEXT)
    (folder / "words.tsv").write_text(WORDS)
    nlp = spacy.blank("xx")
    for name in ("weak_tagger", "weak_supertagger", "weak_ccg_parser"):
        nlp.add_pipe(name)
        nlp.config["initialize"]["components"][name] = {"raw": str(folder / "raw.txt")}
    nlp.config["initialize"]["components"]["weak_tagger"]["dictionary"] = str(folder / "words.tsv")
    nlp.initialize()
    nlp.to_disk(folder / "model")
    return folder / "model"


def sourced(saved, lang="xx", **settings):
    nlp, source = spacy.blank(lang, config={"nlp": settings}), spacy.load(saved)
    for name in source.pipe_names:
        nlp.add_pipe(name, source=source)
    return nlp, source


def annotation(doc):
    tokens = [(t.tag_, t.pos_, t.lemma_, t.dep_, t.head.i, t._.supertag) for t in doc]
    return tokens, [chunk.text for chunk in doc.noun_chunks]


@pytest.mark.parametrize("lang", ["xx", "en"])
def test_they_annotate_as_at_home_also_once_saved(saved, tmp_path, lang):
    expected = annotation(spacy.load(saved)(TEXT))
    assert expected[0][3][:3] == ("v", "VERB", "see") and "a cat" in expected[1]
    nlp, _ = sourced(saved, lang)
    assert annotation(nlp(TEXT)) == expected
    nlp.initialize()
    assert annotation(next(nlp.pipe([TEXT]))) == expected
    nlp.to_disk(tmp_path)
    assert annotation(spacy.load(tmp_path)(TEXT)) == expected


def test_the_learned_tokenizer_comes_along_only_if_it_is_copied(saved, tmp_path):
    assert type(sourced(saved)[0].tokenizer) is spacy.tokenizer.Tokenizer
    nlp, source = sourced(saved, tokenizer=TOKENIZER)
    nlp.tokenizer.from_bytes(source.tokenizer.to_bytes())
    nlp.to_disk(tmp_path)
    copy = spacy.load(tmp_path)
    assert copy.tokenizer.spelling == source.tokenizer.spelling
    assert [token.text for token in copy("a b'aq.")] == ["a", "b'aq", "."]


def test_retraining_teaches_the_new_pipelines_tokenizer(saved):
    nlp, source = sourced(saved)
    nlp.config["initialize"]["components"] = source.config["initialize"]["components"]
    nlp.initialize()
    assert nlp.config["nlp"]["tokenizer"] == TOKENIZER


def test_analyze_pipes_knows_which_parser_needs_parts_of_speech(saved, toy):
    for induced in (spacy.load(saved), sourced(saved)[0]):
        assert not any(induced.analyze_pipes()["problems"].values())
        induced.remove_pipe("weak_tagger")
        assert induced.analyze_pipes()["problems"]["weak_ccg_parser"] == ["token.pos"]
    given = toy("weak_ccg_parser")
    loaded = spacy.util.load_model_from_config(given.config).from_bytes(given.to_bytes())
    for nlp in (given, loaded):
        assert nlp.analyze_pipes()["problems"] == {"weak_ccg_parser": []}
