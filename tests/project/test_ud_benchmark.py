from project.benchmark.runner import Result
from project.benchmark.ud import measure_on_gold_tags, neighbour_uas, rows
from project.tasks import MLG_TAG_MAP, Task, write_task
from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.formats.dictionary import read_word_list
from spacy_weakccg.training.tag_map import tag_map_of

WORDS, TAGS = ["the", "dog", "sees", "cats", "."], ["DET", "NOUN", "VERB", "NOUN", "PUNCT"]
DEPS = ["det", "nsubj", "root", "obj", "punct"]
GOLD = [Sentence(WORDS, tags=TAGS, heads=[1, 2, 2, 2, 2], deps=DEPS)]


def test_the_baseline_takes_the_better_side():
    assert neighbour_uas(GOLD) == 0.5


def test_gold_tags_reach_the_parser():
    scores = measure_on_gold_tags([Sentence(WORDS, tags=TAGS)], GOLD, 0).scores
    assert scores["dep_uas"] == scores["conll_las"] == 1


def test_only_a_row_with_every_language_has_a_mean():
    low, high = (Result({"dep_uas": uas}, 0, 0) for uas in (0.4, 0.6))
    found = rows({"both": {"wo": low, "en": high}, "one": {"en": high}}, ["wo", "en"])
    assert [list(row.values()) for row in found] == [
        ["UAS", "both", "40.0", "60.0", "50.0"],
        ["UAS", "one", "", "60.0", ""],
    ]


def test_a_task_carries_its_tag_map(tmp_path):
    write_task(Task("mapped", [WORDS], tag_map=MLG_TAG_MAP), tmp_path)
    assert tag_map_of(read_word_list(tmp_path / "tag-map.tsv", None))["PREP"] == "ADP"
