import os
from pathlib import Path

import pytest

from project.tasks import TASKS, Task, load_task, malagasy_task, write_task
from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.formats.corpus import read_sentences
from spacy_weakccg.formats.dictionary import read_dictionary


@pytest.fixture
def data():
    if not os.environ.get("WEAKCCG_DATA"):
        pytest.skip("WEAKCCG_DATA does not name the folder of corpora")
    return Path(os.environ["WEAKCCG_DATA"])


def test_pmb_alternates_between_dictionary_and_raw_text(tmp_path):
    folder = tmp_path / "pmb" / "nl"
    folder.mkdir(parents=True)
    tokens = [("a", "s"), ("b", "n"), ("a", "np"), ("c", "n")]
    text = "".join(f"{word}\t_\t_\t_\t{category}\n\n" for word, category in tokens)
    for name in ("train.conll", "dev.conll"):
        (folder / name).write_text(text)
    task = load_task("pmb-nl", tmp_path)
    assert (task.ccg_dict, task.raw) == ({"a": ["np", "s"]}, [["b"], ["c"]])
    assert task.gold[0] == Sentence(["a"], supertags=["s"], ccg_heads=[0])


def test_written_files_replace_those_of_another_task(tmp_path):
    tree = Sentence(["go"], spaces=[True], tags=["VERB"], heads=[0])
    write_task(Task("first", [["a"]], ccg_dict={"a": ["n"]}, tagged=[tree]), tmp_path)
    task = Task("second", [["3 000", "go"]], {"go": ["VERB"]}, trees=[tree], gold=[tree, tree])
    write_task(task, tmp_path)
    names = {path.name for path in tmp_path.iterdir()}
    assert names == {"raw.txt", "pos-dict.tsv", "trees.conllu", "eval.conllu"}
    assert read_dictionary(tmp_path / "pos-dict.tsv") == {"go": {"VERB": 1}}
    assert list(read_sentences(tmp_path / "eval.conllu")) == task.gold
    assert [len(s.words) for s in read_sentences(tmp_path / "raw.txt")] == [2]


@pytest.mark.parametrize(("name", "split"), [("ud-xx", "dev"), ("mlg", "train")])
def test_unknown_names(tmp_path, name, split):
    with pytest.raises(WeakCCGError, match="there is no"):
        load_task(name, tmp_path, split)


@pytest.mark.parametrize("name", TASKS)
def test_dev_sentences_are_not_trained_on(data, name):
    task = load_task(name, data)
    assert (task.raw or task.prose) and task.gold
    assert task.pos_dict or task.ccg_dict or task.published_dict
    assert {s.source for s in task.gold}.isdisjoint(s.source for s in task.tagged + task.trees)


@pytest.mark.parametrize(
    ("name", "split", "sizes"),
    [
        ("mlg", "dev", (28216, 0, 0, 176)),
        ("mlg-2h+2h", "dev", (28216, 82, 0, 94)),
        ("mlg-4h+4h", "dev", (28216, 132, 0, 44)),
        ("mlg-4h+4h", "test", (28216, 176, 0, 207)),
        ("ud-en-100trees", "dev", (1500, 0, 100, 501)),
        ("ud-en", "test", (2001, 0, 0, 2077)),
    ],
)
def test_sizes(data, name, split, sizes):
    task = load_task(name, data, split)
    assert tuple(map(len, (task.raw, task.tagged, task.trees, task.gold))) == sizes


@pytest.mark.parametrize("stage", range(1, 9))
def test_no_amount_of_malagasy_sentences_trains_on_the_dev_set(data, stage):
    task = malagasy_task(data, "dev", words=0, sentences=stage, raw_tokens=100)
    assert task.tagged and len(task.gold) == 44
    trained, scored = (
        {s.source.rsplit(":")[-1] for s in part} for part in (task.tagged, task.gold)
    )
    assert trained.isdisjoint(scored), "the stages' files share their line numbers"


def test_gold_head_coverage(data):
    gold = load_task("pmb-en", data, "test").gold
    assert (sum(s.ccg_heads is not None for s in gold), len(gold)) == (917, 1053)
