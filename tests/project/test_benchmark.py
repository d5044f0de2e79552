from project.benchmark.runner import run
from project.markdown import table
from project.tasks import Task
from spacy_weakccg.sentence import Sentence


def test_runner_scores_with_and_without_the_parser():
    entries = {"dogs": ["NP"], "bark": [r"S\NP"]}
    gold = [
        Sentence(["dogs", "bark"], supertags=["NP", r"S\NP"], ccg_heads=[1, 1]),
        Sentence(["dogs", "dogs"]),
    ]
    task = Task("tiny", raw=[["dogs", "bark"]] * 3, ccg_dict=entries, gold=gold)
    result = run(task)
    assert result.scores == {"supertag_acc": 1, "ccg_uas": 1, "fallback": 0.5}
    assert result.seconds > 0
    assert run(task, parser=False).scores == {"supertag_acc": 1}


def test_table_leaves_out_empty_columns():
    rows = [{"Task": "a", "UAS": "", "Tags": "1.0"}, {"Task": "b"}]
    assert table(rows).splitlines() == [
        "| Task | Tags |",
        "| ---- | ---- |",
        "| a    | 1.0  |",
        "| b    |      |",
    ]
