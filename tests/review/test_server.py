"""The page's interface, without a browser."""

from pathlib import Path

import pytest

from spacy_weakccg.batch.stream import Options, parse_file
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.corpora.block import read_blocks
from spacy_weakccg.formats.source import Source
from spacy_weakccg.review.review import Review
from spacy_weakccg.review.server import make_app
from spacy_weakccg.review.setup import Setup, find_setup
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.training.tasks import as_taught
from spacy_weakccg.workflow.train import train_pipeline

pytest.importorskip("flask")

WORDS = "the\tart\na\tart\ndog\tn\ncat\tn\nsees\tv\nsleeps\tv\nold\tadj\n"
TEXT = "the old dog sees a cat. a cat sleeps. the dog sleeps.\n"
ADDRESS = "http://127.0.0.1:8765"


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder = tmp_path_factory.mktemp("review")
    (folder / "words.tsv").write_text(WORDS)
    (folder / "text.txt").write_text(TEXT.replace(". ", ".\n\n"))
    inputs = Inputs(raw=folder / "text.txt", pos_dict=folder / "words.tsv")
    train_pipeline(inputs, lang="xx").to_disk(folder / "model")
    return folder / "model", inputs


class Page:
    def __init__(self, trees, model, inputs):
        self.trees, self.review = trees, Review(Setup(trees, model, inputs))
        self.client = make_app(self.review, 8765, "secret").test_client()

    def ask(self, path, body=None, status=200):
        method = self.client.get if body is None else self.client.post
        reply = method(f"/api/{path}", base_url=ADDRESS, headers={"X-Token": "secret"}, json=body)
        assert reply.status_code == status, reply.json
        return reply.json

    def edit(self, view, action, status=200, **fields):
        view = self.ask(f"sentences/{view}") if isinstance(view, int) else view
        body = {"index": view["index"], "revision": view["revision"], "action": action}
        return self.ask("edit", body | fields, status)

    def approve(self, index):
        view = self.ask(f"sentences/{index}")
        shown = [[word["tag"], word["head"], word["label"]] for word in view["words"]]
        return self.edit(view, "approve", shown=shown)

    def statuses(self):
        return [sentence["status"] for sentence in self.ask("state")["sentences"]]

    def taught(self):
        return as_taught(Reader().trees(Source(self.trees)))


@pytest.fixture
def page(trained, tmp_path):
    return Page(tmp_path / "trees.conllu", *trained)


def test_only_what_is_set_or_approved_is_learned(page):
    assert page.statuses() == ["untouched"] * 3 and page.taught() == []
    words = page.edit(0, "set", word=2, head=6, tag="n")["sentence"]["words"]
    assert (words[1]["head"], words[1]["tag"], words[1]["own_tag"]) == (6, "NOUN", "n")
    assert [word["set"] for word in words] == [[], ["tag", "head"], *[[]] * 5]
    page.approve(1)
    assert page.statuses() == ["partial", "approved", "untouched"]
    some, whole = page.taught()
    assert (some.heads, some.xpos) == ([None, 5, *[None] * 5], [None, "n", *[None] * 5])
    assert (whole.heads, whole.xpos[:3], whole.supertags) == ([1, 2, 2, 2], ["art", "n", "v"], None)
    page.edit(0, "reset")
    assert page.statuses()[0] == "untouched" and len(page.taught()) == 1


def test_the_curve_scores_the_model_without_the_corrections(page):
    page.edit(1, "set", word=1, head=3)
    page.approve(1)
    (point,) = page.ask("state")["curve"]
    assert (point["after"], point["words"], point["tags"], point["heads"]) == (0, 4, 1, 0.75)


def test_undo_outlives_the_server(page, trained):
    before = page.trees.read_text()
    undo = page.edit(0, "split_sentence", word=4)["undo"]
    after, page = page.trees.read_text(), Page(page.trees, *trained)
    redo = page.ask("undo", {"undo": undo})["undo"]
    assert page.trees.read_text() == before != after
    page.ask("undo", {"undo": redo})
    assert page.trees.read_text() == after and page.ask("more", {}) == {"added": 0}


def test_a_stale_tab_overwrites_nothing(page):
    stale = page.ask("sentences/0")
    page.edit(0, "set", word=1, label="amod")
    saved = page.trees.read_text()
    page.edit(stale, "set", status=409, word=1, label="obj")
    assert page.trees.read_text() == saved


def test_an_outside_edit_is_kept(page):
    view, blocks = page.ask("sentences/2"), read_blocks(page.trees)
    blocks[1].words[0].label = "nummod"
    page.trees.write_text(f"{blocks[1]}{blocks[2]}# the end\n")
    assert page.edit(view, "set", word=1, label="amod")["sentence"]["index"] == 1
    assert page.trees.read_text().startswith(str(blocks[1]))
    assert page.trees.read_text().endswith("\n\n# the end\n")
    assert page.ask("sentences/0")["words"][0]["label"] == "nummod"


def test_a_broken_file_is_named_and_left(page):
    view = page.ask("sentences/0")
    page.trees.write_text(broken := "# x\n1\tdog\n" + page.trees.read_text())
    assert "trees.conllu:2: " in page.edit(view, "set", status=400, word=1, head=0)["error"]
    assert page.trees.read_text() == broken


def tree(arcs, misc="_"):
    rows = zip(["the", "dog", "sees", "cat"], map(str.split, arcs.split(",")))
    lines = (
        f"{i}\t{w}\t_\t_\t_\t_\t{h}\t{d}\t_\t{misc}\n" for i, (w, (h, d)) in enumerate(rows, 1)
    )
    return "".join(lines) + "\n"


@pytest.mark.parametrize(
    ("text", "cause", "kept"),
    [
        (tree("2 det, 0 root, 0 root, 3 obj"), "one root: words 2, 3", [1, 4]),
        (tree("2 det, _ root, 0 root, 3 obj"), "one root: words 2, 3", [1, 4]),
        (tree("2 det, 1 nsubj, 4 conj, 3 obj"), "1 → 2 → 1. The heads run in a cycle: 3", []),
        (tree("2 det, 9 nsubj, 0 root, 4 obj"), "word 2 is '9'", [1, 3]),
        (tree("2 det, 3 nsubj, 0 root, 3 obj", "CCGHead=5"), "CCGHead", [1, 2, 3, 4]),
    ],
    ids=["roots", "root label", "cycles", "strays", "misc"],
)
def test_what_is_no_tree_opens_and_can_be_mended(page, text, cause, kept):
    page.trees.write_text(text)
    view = page.ask("sentences/0")
    assert cause in " ".join(view["faults"]) and page.statuses() == ["faulty"]
    assert [i for i, word in enumerate(view["words"], 1) if "head" in word["set"]] == kept
    assert page.ask("more", {}) == {"added": 3} and page.trees.read_text().startswith(text)
    page.ask("undo", {"undo": page.edit(0, "set", word=3, head=0)["undo"]})
    assert page.trees.read_text().startswith(text)
    assert page.approve(0)["sentence"]["faults"] == []
    assert [row.head for row in read_blocks(page.trees)[0].words].count("0") == 1


def test_a_tree_that_is_given_back_is_untouched_and_keeps_its_xpos(toy, tmp_path):
    toy().to_disk(tmp_path / "model")
    (trees := tmp_path / "trees.conllu").write_text("1\tdog\t_\tNOUN\tNN\t_\t0\troot\t_\t_\n")
    page = Page(trees, tmp_path / "model", Inputs())
    page.edit(0, "reset")
    assert page.statuses() == ["untouched"] and page.taught() == []
    page.edit(0, "set", word=1, head=0)
    assert read_blocks(trees)[0].words[0].xpos == "NN"


def test_another_schemes_labels_are_approved_as_they_stand(page):
    page.trees.write_text(tree("2 det, 3 Sb, 0 Pred, 3 _"))
    page.edit(0, "set", word=4, label="comp:obj@x")
    page.approve(0)
    assert page.taught()[0].deps == ["det", "Sb", "Pred", "comp:obj@x"]


@pytest.mark.parametrize(
    "fields",
    [
        {"action": "set", "word": 1, "head": 1},
        {"action": "set", "word": 0, "head": 2},
        {"action": "set", "word": 1, "head": 99},
        {"action": "set", "word": "1", "head": 2},
        {"action": "set", "word": 1, "label": "a\tb"},
        {"action": "set", "word": 1, "tag": "NUON"},
        {"action": "split_word", "word": 1, "parts": ["a\n2", "b"]},
        {"action": "split_word", "word": 1, "parts": ["\ud800", "b"]},
        {"action": "join_sentences"},
        {"action": "approve", "shown": [["X", 0, "root"]] * 4},
        {"action": "fly"},
    ],
)
def test_a_bad_edit_changes_nothing(page, fields):
    before = page.trees.read_text()
    assert page.edit(2, status=400, **fields)["error"]
    assert page.trees.read_text() == before


def test_only_its_own_page_is_answered(page):
    def status(path="/api/state", base_url=ADDRESS, **headers):
        return page.client.get(path, base_url=base_url, headers=headers).status_code

    token = {"X-Token": "secret"}
    assert status(**token) == status(Origin=ADDRESS, **token) == status("/") == 200
    assert status() == status(**{"X-Token": "sécret"}) == 403
    assert status(Origin="http://127.0.0.1:1", **token) == status(Origin="null", **token) == 403
    assert status(base_url="http://other.test:8765", **token) == 403
    assert status("/", base_url="http://other.test:8765") == 403
    assert status("/static/../server.py", **token) == status("/trees.conllu", **token) == 404


def test_what_parse_wrote_is_untouched_for_training_too(page, trained, tmp_path):
    parse_file(page.review.model.nlp, trained[1].raw[0], page.trees, Options())
    assert page.statuses() == ["untouched"] * 3
    page.review.treebank.settle()
    assert page.taught() == []


def test_a_model_names_the_files_to_retrain_on(trained):
    model, inputs = trained
    setup = find_setup(Path("new.conllu"), model, Inputs(), None, None)
    assert (setup.inputs, setup.lang, setup.can_train) == (inputs, "xx", True)
    with pytest.raises(WeakCCGError, match="no such pipeline"):
        find_setup(Path("new.conllu"), model / "none", Inputs(), None, None)
