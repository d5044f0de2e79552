import pytest

from project.benchmark.cotraining import from_sentences
from project.benchmark.pmb import measure, pmb_task, summary, two_layers, with_one_stop
from project.benchmark.supertag import published
from spacy_weakccg.errors import WeakCCGError

DOGS, CATS, SLEEP = "dogs CON np", "cats CON np", r"sleep ENS s\np"
STOP, RARE_STOP = r". NIL s\s", r". NIL np\np"


@pytest.fixture
def task(tmp_path):
    files = {
        "train": [[DOGS, SLEEP, STOP]] * 4 + [[CATS, RARE_STOP]] * 2,
        "dev": [[DOGS, SLEEP, RARE_STOP]],
    }
    (tmp_path / "pmb/en").mkdir(parents=True)
    for name, sentences in files.items():
        blocks = ("".join("{}\t_\t_\t{}\t{}\n".format(*t.split()) for t in s) for s in sentences)
        (tmp_path / f"pmb/en/{name}.conll").write_text("\n".join(blocks))
    return pmb_task("pmb-en", tmp_path, "dev")


def test_one_run_is_scored_with_and_without_punctuation(task, tmp_path):
    assert task.ccg_dict["."] == [r"np\np", r"s\s"]
    task = with_one_stop(task, tmp_path)
    assert task.ccg_dict["."] == [r"s\s"]
    scores = measure(task, published()["factorial-b"], 0)
    assert scores["supertag_acc"] == pytest.approx(2 / 3)
    assert (scores["words"], scores["stop"], scores["second"]) == (1, 0, 1)


@pytest.mark.parametrize("model", ["factorial-cotraining", "factorial-bootstrapped"])
def test_tagged_sentences_replace_the_dictionaries(model, task, tmp_path):
    pool = two_layers("pmb-en", tmp_path, "train")
    small, large = (from_sentences(task, pool, size, 0) for size in (2, 6))
    assert (large.ccg_dict, large.second_dict, large.tagged[:2]) == (None, None, small.tagged)
    scores = measure(large, published()[model], 0)
    assert (scores["words"], scores["second"]) == (1, 1)
    with pytest.raises(WeakCCGError, match="has 6 sentences"):
        from_sentences(task, pool, 7, 0)


def test_seeds_become_a_mean_and_a_spread():
    runs = [{"supertag_acc": 0.7, "seconds": 1}, {"supertag_acc": 0.8, "seconds": 3}]
    assert summary(runs) == {"All": "75.0", "Spread": "10.0", "CPU s": "2.0"}
    assert "Spread" not in summary(runs[:1])
