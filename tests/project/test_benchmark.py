import pytest

from project.benchmark.curves import plot
from project.benchmark.peer import run_spacy
from project.benchmark.pos import by_hour
from project.benchmark.runner import run
from project.markdown import table
from project.tasks import Task
from spacy_weakccg.annotation.sentence import Sentence


def test_runner_scores_with_and_without_the_parser():
    entries = {"dogs": ["NP"], "bark": [r"S[dcl]\NP"]}
    gold = [
        Sentence(["dogs", "bark"], supertags=["NP", r"S[dcl]\NP"], ccg_heads=[1, 1]),
        Sentence(["dogs", "dogs", "dogs"]),
    ]
    task = Task("tiny", raw=[["dogs", "bark"]] * 3, ccg_dict=entries, gold=gold)
    result = run(task)
    supertags = {"supertag_acc": 1, "supertag_listed_acc": 1}
    assert result.scores == {**supertags, "ccg_uas": 1, "fallback": 0.5}
    assert result.seconds > 0
    assert run(task, parser=False).scores == supertags


def test_spacy_learns_tags_and_heads_from_the_same_task():
    tree = Sentence(["dogs", "chase", "cats"], tags=["NOUN", "VERB", "NOUN"], heads=[1, 1, 1])
    # spaCy's parser drops any move that it sees fewer than 30 times.
    task = Task("tiny", raw=[], trees=[tree] * 30, gold=[tree])
    scores = run_spacy(task, ["tagger", "parser"]).scores
    assert (scores["tag_acc"], scores["tag_listed_acc"], scores["dep_uas"]) == (1, 1, 1)


def test_curves_become_a_table_and_a_picture(tmp_path):
    pytest.importorskip("matplotlib")
    curves = {"Words": {0.5: 0.7, 1.0: 0.8}, "Both": {1.0: 0.9}}
    assert by_hour(curves) == [
        {"Hours": "0.5", "Words": "70.0", "Both": ""},
        {"Hours": "1", "Words": "80.0", "Both": "90.0"},
    ]
    plot(curves, "Title", tmp_path / "new/plot.png")
    assert (tmp_path / "new/plot.png").read_bytes().startswith(b"\x89PNG")


def test_table_leaves_out_empty_columns():
    rows = [{"Task": "a", "UAS": "", "Tags": "1.0"}, {"Task": "b"}]
    assert table(rows).splitlines() == [
        "| Task | Tags |",
        "| ---- | ---- |",
        "| a    | 1.0  |",
        "| b    |      |",
    ]
