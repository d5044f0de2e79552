import pytest

from project.assets import checksums
from project.benchmark.prose import GROUPS, measure, rows
from project.benchmark.runner import Result
from project.prose import written
from project.tasks import SCRIPTS, load_task, source_paths, write_task
from spacy_weakccg.errors import InputError


def treebank(data, language, size, stop="."):
    """Sentence `i` is `Wi ran.`, and its text has a space that its tokens do not record."""
    path = data / "ud-sources" / SCRIPTS[language]
    path.parent.mkdir(parents=True)
    blocks = []
    for i in range(size):
        tokens = enumerate([(f"W{i}", "NOUN"), ("ran", "VERB"), (stop, "PUNCT")], 1)
        lines = [f"{n}\t{word}\t_\t{tag}" + "\t_" * 6 for n, (word, tag) in tokens]
        blocks.append("\n".join(["# text_en = no", f"# text = W{i} ran{stop}", *lines]))
    path.write_text("\n\n".join(blocks) + "\n\n", encoding="utf-8")


def test_scripts_learn_from_one_half_and_are_scored_on_the_other(tmp_path):
    treebank(tmp_path, "ka", 12)
    task = load_task("scripts-ka", tmp_path, "test")
    assert task.prose == ["W0 ran. W1 ran. W2 ran. W3 ran. W4 ran.", "W5 ran."]
    assert task.gold_prose == ["W6 ran. W7 ran. W8 ran. W9 ran. W10 ran.", "W11 ran."]
    assert "W5" in task.pos_dict and "W6" not in task.pos_dict
    assert task.gold[0].words == ["W6", "ran", "."]


def test_the_dev_split_stays_within_the_first_half(tmp_path):
    treebank(tmp_path, "zh", 8, "。")
    task = load_task("scripts-zh", tmp_path, "dev")
    assert (task.prose, task.gold_prose) == (["W0 ran。W1 ran。"], ["W2 ran。W3 ran。"])


def test_scripts_are_scored_by_what_the_written_prose_teaches(tmp_path):
    treebank(tmp_path, "hy", 40, ":")
    task = load_task("scripts-hy", tmp_path, "test")
    write_task(task, tmp_path / "corpus")
    assert not (tmp_path / "corpus/raw.txt").exists()
    assert measure(tmp_path / "corpus", task).scores == {"tokens_f": 1, "sents_f": 1}


def test_a_sentence_without_its_text_is_refused(tmp_path):
    (tmp_path / "a.conllu").write_text("1\tgo" + "\t_" * 8 + "\n")
    with pytest.raises(InputError, match="no `# text`"):
        written(tmp_path / "a.conllu")


def test_the_published_task_pins_its_treebank_and_its_lexicon():
    assert [len(checksums(path)) for path in source_paths("published")] == [3, 1]


def test_a_mean_is_given_for_each_whole_group():
    names = [*GROUPS["scripts"], "prose-cy", "published"]
    found = rows({name: Result({"sents_f": i / 10}, 1, 1) for i, name in enumerate(names)})
    by_task = {row["Task"]: row["Sentences"] for row in found}
    assert by_task.keys() - set(names) == {"scripts, mean"}
    assert (by_task["scripts, mean"], by_task["published"]) == ("25.0", "70.0")
