from project.assets import checksums
from project.benchmark.dictionaries import HEADWORDS, rows
from project.benchmark.runner import Result
from project.tasks import Task, source_paths, write_task
from project.word_lists import headwords
from spacy_weakccg.annotation.sentence import Sentence


def test_headwords_are_the_commonest_lemmas_without_names_or_marks():
    sentence = Sentence(
        ["Dogs", "dog", "Zip", "Ann", "12", "12", ".", "ran", "ate"],
        tags=["NOUN", "NOUN", "VERB", "PROPN", "NUM", "NUM", "PUNCT", "VERB", "VERB"],
        lemmas=["Dog", "dog", None, "Ann", "12", "12", ".", "run", "eat"],
    )
    assert headwords([sentence], 2) == {"dog": ["NOUN"], "eat": ["VERB"]}
    assert list(headwords([sentence], 9)) == ["dog", "eat", "run", "zip"]


def test_a_published_list_is_written_as_it_is(tmp_path):
    write_task(Task("first", [["ci"]], published_dict=b"ci:ci<n>\n"), tmp_path)
    assert (tmp_path / "pos-dict.txt").read_bytes() == b"ci:ci<n>\n"
    write_task(Task("second", [["ci"]]), tmp_path)
    assert not (tmp_path / "pos-dict.txt").exists()


def test_an_apertium_task_pins_its_treebank_and_its_lexicon():
    assert [len(checksums(path)) for path in source_paths("apertium-cy")] == [3, 1]


def test_the_mean_is_of_the_headword_tasks_alone():
    results = {name: Result({"pos_acc": i / 10}, 1, 1) for i, name in enumerate(HEADWORDS)}
    found = rows({"apertium-cy": Result({"pos_acc": 1}, 1, 1), **results})
    assert [(row["Task"], row["UPOS"]) for row in found[-2:]] == [
        ("headwords, mean", "20.0"),
        ("apertium-cy", "100.0"),
    ]
    assert len(rows({HEADWORDS[0]: results[HEADWORDS[0]]})) == 1
