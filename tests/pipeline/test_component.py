"""What the three components have in common."""

import pytest
import spacy
import srsly
from spacy.tokens import Doc, DocBin

from spacy_weakccg.errors import WeakCCGError

TEXT = "The dog chased a zorble.  She smiled."


def annotation(doc):
    tokens = [(t.tag_, t.pos_, t.head.i, t.dep_, t._.supertag, t._.ccg_head) for t in doc]
    return tokens, [t._.supertag_probs for t in doc], [sent._.ccg for sent in doc.sents]


def test_english_without_data_trains_on_the_starter_set_and_says_so(blank, caplog):
    nlp = blank("weak_supertagger")
    nlp.initialize()
    assert "starter set" in caplog.text
    assert nlp("The dog sleeps.")[1]._.supertag == "N"


def test_another_language_without_data_says_what_to_pass(blank, component):
    with pytest.raises(WeakCCGError, match=rf"'de'.*\[initialize.components.{component}\]"):
        blank(component, lang="de").initialize()


def test_an_untrained_component_says_how_to_train_it(blank, component):
    with pytest.raises(WeakCCGError, match=r"not trained.*fit\(raw, dictionary"):
        blank(component)("Hello.")


def test_each_component_works_alone(toy, component):
    doc = toy(component)("a dog sings")
    tags, supertags = [t.tag_ for t in doc], [t._.supertag for t in doc]
    is_tagger = component == "weak_tagger"
    assert tags == (["DET", "NOUN", "VERB"] if is_tagger else [""] * 3)
    assert supertags == ([""] * 3 if is_tagger else ["np/n", "n", r"s:dcl\np"])
    assert doc.has_annotation("DEP") == (component == "weak_ccg_parser")


def test_fit_takes_prose_docs_or_lists_of_words(blank):
    nlp = blank("weak_tagger")
    tagger, dictionary = nlp.get_pipe("weak_tagger"), {"we": ["P"], "run": {"V": 2}, ".": ["."]}
    prose, words = "we run. we hop.", [["we", "run", "."], ["we", "hop", "."]]
    forms = [words, prose, [prose], [nlp.make_doc(prose)]]
    assert len({tagger.fit(raw, dictionary).to_bytes(exclude=["tokenizer"]) for raw in forms}) == 1
    assert [(token.tag_, token.pos_) for token in nlp("we run")] == [("P", "ADP"), ("V", "VERB")]


@pytest.mark.parametrize(
    ("raw", "dictionary", "cause"),
    [
        ([], {"a": ["N"]}, "no words"),
        (["a"], {}, "no word has a tag|no CCG dictionary"),
        (["b"], {"a": "N"}, "shares"),
    ],
)
def test_fit_refuses_data_that_teaches_nothing(blank, component, raw, dictionary, cause):
    with pytest.raises(WeakCCGError, match=cause):
        blank(component).get_pipe(component).fit(raw, dictionary)


def test_initialize_leaves_a_fitted_component_alone(toy, component):
    nlp = toy(component)
    before = nlp.get_pipe(component).to_bytes()
    nlp.initialize()
    assert nlp.get_pipe(component).to_bytes() == before


@pytest.mark.parametrize("overwrite", [False, True])
def test_overwrite_decides_whether_annotation_stays(toy, overwrite):
    nlp = toy(overwrite=overwrite)
    words, deps = ["a", "dog", "sings"], ["ROOT", "dep", "dep"]
    doc = Doc(nlp.vocab, words, tags=["MINE"] * 3, heads=[0, 0, 0], deps=deps)
    doc[1]._.supertag = "np"
    dog = nlp(doc)[1]
    expected = ("NOUN", "n", 2, "nsubj") if overwrite else ("MINE", "np", 0, "dep")
    assert (dog.tag_, dog._.supertag, dog.head.i, dog.dep_) == expected


def test_a_batch_is_annotated_as_its_texts_are_alone(starter):
    texts = [TEXT, "", " ", "Where is the station?", "no full stop", TEXT]
    assert list(map(annotation, starter.pipe(texts))) == [annotation(starter(t)) for t in texts]


def test_annotation_survives_a_doc_bin(starter):
    doc = starter(TEXT)
    data = DocBin(docs=[doc], store_user_data=True).to_bytes()
    [copy] = DocBin().from_bytes(data).get_docs(starter.vocab)
    assert annotation(copy) == annotation(doc)


def test_disk_round_trip(starter, tmp_path):
    starter.to_disk(tmp_path)
    assert annotation(spacy.load(tmp_path)(TEXT)) == annotation(starter(TEXT))


def test_bytes_round_trip(starter, blank):
    assert annotation(blank().from_bytes(starter.to_bytes())(TEXT)) == annotation(starter(TEXT))


def flipped(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]


def newer(data):
    return srsly.msgpack_dumps(srsly.msgpack_loads(data) | {"format": 999})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (flipped, "damaged"),
        (lambda data: data[:-10], "damaged"),
        (lambda data: b"", "damaged"),
        (newer, "Upgrade"),
    ],
    ids=["flipped", "cut", "empty", "newer"],
)
def test_a_model_that_cannot_be_read_is_named(starter, blank, component, tmp_path, change, cause):
    starter.get_pipe(component).to_disk(tmp_path)
    file = tmp_path / "model"
    file.write_bytes(change(file.read_bytes()))
    with pytest.raises(WeakCCGError, match=cause) as error:
        blank(component, lang="xx").get_pipe(component).from_disk(tmp_path)
    assert str(file) in str(error.value)


def test_one_component_refuses_another_s_model(starter, blank):
    data = starter.get_pipe("weak_tagger").to_bytes()
    with pytest.raises(WeakCCGError, match="holds a weak_tagger"):
        blank().get_pipe("weak_supertagger").from_bytes(data)


@pytest.mark.parametrize(
    ("name", "learner"), [("weak_tagger", "Gibbs.v1"), ("weak_ccg_parser", "TreeGibbs.v1")]
)
def test_a_seed_gives_one_model_whatever_the_threads(blank, monkeypatch, name, learner):
    def trained(seed, threads):
        monkeypatch.setenv("WEAKCCG_THREADS", str(threads))
        nlp = blank(name, learner={"@weakccg_learners": learner, "burn_in": 1, "samples": 2})
        nlp.config["training"]["seed"] = seed
        nlp.initialize()
        return hash(nlp.get_pipe(name).to_bytes())

    assert trained(seed=1, threads=1) == trained(seed=1, threads=2) != trained(seed=2, threads=2)
