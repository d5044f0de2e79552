"""The components among the rest of spaCy."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
import srsly
from spacy.matcher import Matcher
from spacy.tokens import Doc, DocBin
from spacy.training import Example

from spacy_weakccg.pipeline.corpus import Corpus
from spacy_weakccg.training.starter import starter_folder

TEXTS = [
    "The dog chased a cat. It ran away.",
    "Did you see the book that Mary bought?",
    "",
    " the the\n\nof , of ",
]
RAW = ["the dog sleeps", "a cat sees the dog"]
CATEGORIES = {"the": "NP/N", "a": "NP/N", "dog": "N", "cat": "N", "sleeps": r"S\NP"}


def annotation(doc):
    tokens = [
        (
            t.text,
            t.tag_,
            t.dep_,
            t.head.i - t.i,
            t._.supertag,
            t._.ccg_head - t.i,
            t._.supertag_probs,
        )
        for t in doc
    ]
    return tokens, [(sent._.ccg, sent._.ccg_confidence) for sent in doc.sents]


def spacy_command(*args, cwd=None):
    command = [sys.executable, "-m", "spacy", *map(str, args)]
    result = subprocess.run(command, capture_output=True, text=True, cwd=cwd)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.fixture(scope="module")
def nlp(starter):
    return starter


@pytest.fixture(scope="module")
def expected(nlp):
    return [annotation(nlp(text)) for text in TEXTS]


@pytest.fixture(scope="module")
def saved(nlp, tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved") / "model"
    nlp.to_disk(folder)
    return folder


def test_a_batch_is_annotated_as_its_docs_are_alone(nlp, expected):
    assert [annotation(doc) for doc in nlp.pipe(TEXTS)] == expected


def test_processes(nlp, expected):
    assert [annotation(doc) for doc in nlp.pipe(TEXTS, n_process=2, batch_size=1)] == expected


def test_pickling_as_spawned_processes_need_it(nlp, expected):
    copy = pickle.loads(pickle.dumps(nlp))
    assert [annotation(doc) for doc in copy.pipe(TEXTS)] == expected


def test_threads(nlp, expected):
    with ThreadPoolExecutor(4) as pool:
        assert [annotation(doc) for doc in pool.map(nlp, TEXTS * 10)] == expected * 10


def test_docbin(nlp, expected):
    data = DocBin(docs=nlp.pipe(TEXTS), store_user_data=True).to_bytes()
    docs = DocBin().from_bytes(data).get_docs(spacy.blank("en").vocab)
    assert [annotation(doc) for doc in docs] == expected


def test_docs_join_and_come_apart(nlp, expected):
    joined = Doc.from_docs(list(nlp.pipe(TEXTS[:2])))
    assert annotation(joined) == (expected[0][0] + expected[1][0], expected[0][1] + expected[1][1])
    assert annotation(list(joined.sents)[-1].as_doc(copy_user_data=True)) == expected[1]


def test_matcher(nlp):
    matcher = Matcher(nlp.vocab)
    matcher.add("transitive", [[{"_": {"supertag": r"(S[dcl]\NP)/NP"}}]])
    assert [span.text for span in matcher(nlp("The dog \n chased a cat."), as_spans=True)] == [
        "chased"
    ]
    assert matcher(nlp.make_doc("not yet tagged")) == []


def test_prediction_changes_no_component(nlp):
    before = [pipe.to_bytes() for _, pipe in nlp.pipeline]
    list(nlp.pipe(["Zorbles quixed the frumious blick!", *TEXTS]))
    assert [pipe.to_bytes() for _, pipe in nlp.pipeline] == before


def test_joining_a_pipeline_leaves_its_components_and_annotation_alone():
    nlp = spacy.blank("en")
    nlp.add_pipe("tagger")
    example = Example.from_dict(nlp.make_doc("the dog sleeps"), {"tags": ["DT", "NN", "VBZ"]})
    optimizer = nlp.initialize(lambda: [example])
    for _ in range(20):
        nlp.update([example], sgd=optimizer)
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "ANIMAL", "pattern": "dog"}])
    weights = nlp.get_pipe("tagger").model.to_bytes()
    for name in ("weak_supertagger", "weak_ccg_parser"):
        nlp.add_pipe(name).fit(RAW, CATEGORIES | {"sees": r"(S\NP)/NP"})
    doc = nlp("the dog sleeps")
    assert [(t.tag_, t.ent_type_, t.head.i) for t in doc] == [
        ("DT", "", 1),
        ("NN", "ANIMAL", 2),
        ("VBZ", "", 2),
    ]
    assert nlp.get_pipe("tagger").model.to_bytes() == weights


def test_spacy_evaluate_and_apply(nlp, saved, tmp_path, expected):
    examples = Corpus(str(starter_folder() / "eval.conllu"), False, None, 0)(nlp)
    gold = DocBin(docs=[example.reference for example in examples], store_user_data=True)
    gold.to_disk(tmp_path / "gold.spacy")
    spacy_command("evaluate", saved, tmp_path / "gold.spacy", "--output", tmp_path / "scores.json")
    scores = srsly.read_json(tmp_path / "scores.json")
    assert scores["tag_acc"] > 0.9 and scores["dep_uas"] > 0.8

    (tmp_path / "in.txt").write_text(TEXTS[0])
    spacy_command("apply", saved, tmp_path / "in.txt", tmp_path / "out.spacy")
    [doc] = DocBin().from_disk(tmp_path / "out.spacy").get_docs(nlp.vocab)
    assert annotation(doc) == expected[0]


def test_spacy_package_builds_installs_and_loads(saved, tmp_path):
    spacy_command(
        "package", saved, tmp_path, "--name", "demo", "--version", "1.0", "--build", "wheel"
    )
    [wheel] = tmp_path.glob("*/dist/*.whl")
    [meta] = tmp_path.glob("*/meta.json")
    assert any(name.startswith("spacy-weakccg>=") for name in srsly.read_json(meta)["requirements"])
    install = [
        "install",
        "--quiet",
        "--no-deps",
        "--no-index",
        "--target",
        tmp_path / "site",
        wheel,
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    script = "import spacy; assert spacy.load('en_demo')('Dogs bark.')[0].dep_ == 'nsubj'"
    subprocess.run([sys.executable, "-c", script], check=True, cwd=tmp_path / "site")
