from argparse import ArgumentParser

import pytest

from project.benchmark import huang, parse
from project.benchmark.brackets import base_level, highest_level, with_brackets
from project.benchmark.parse import chain_uas, configs
from project.benchmark.runner import run
from project.evaluate import evaluate
from project.gold_heads import gold_brackets
from project.tasks import Task, write_task
from project.train import train
from spacy_weakccg.annotation.sentence import Sentence
from spacy_weakccg.errors import WeakCCGError

ENTRIES = {"dogs": ["NP"], "chase": [r"(S[dcl]\NP)/NP"], "the": ["NP/N"], "cats": ["N"]}
WORDS = ["dogs", "chase", "the", "cats"]
GOLD = [Sentence(WORDS, ccg_heads=[1, 1, 1, 2])]
PUBLISHED = {name: path for name, path in configs().items() if path}


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_published_parser_trains_alone_and_falls_back(name, tmp_path):
    write_task(Task("tiny", [WORDS] * 3, ccg_dict=ENTRIES), tmp_path)
    nlp = train(tmp_path, PUBLISHED[name])
    assert nlp.pipe_names == ["weak_ccg_parser"]
    assert evaluate(nlp, GOLD) == {"ccg_uas": 1, "fallback": 0}
    doc = nlp("dogs the chase cats")
    assert doc[:]._.ccg.is_fallback
    assert any(token._.supertag not in ENTRIES[token.text] for token in doc)


@pytest.mark.parametrize(
    ("supertags", "brackets"),
    [
        (r"np/n n/n n s\np .", [(0, 3), (1, 3)]),
        (r"np (s\np)/(s\np) (s\np)/np np (s\np)\(s\np)", [(1, 5), (2, 4)]),
        (r"np pp/np", []),
        ("", []),
    ],
)
def test_gold_brackets_are_those_of_every_derivation(supertags, brackets):
    assert gold_brackets(supertags.split()) == brackets


def test_brackets_of_one_category():
    supertags = [r"n/n", r"n", r"(s\np)/s", r"np", r"(s\np)/pp", r"pp/np", r"np/n", r"n"]
    found = {atom: gold_brackets(supertags, atom) for atom in ("S", "NP", "PP")}
    assert found == {"S": [(3, 8)], "NP": [(0, 2), (6, 8)], "PP": [(5, 8)]}


def test_there_are_as_many_high_brackets_as_base_ones_and_the_right_comes_first():
    spans = [(0, 3), (1, 3), (3, 9), (4, 6), (6, 9), (7, 9)]
    assert base_level(spans) == [(1, 3), (4, 6), (7, 9)]
    assert highest_level(spans) == [(0, 3), (3, 9), (6, 9)]


def test_bracketed_sentences_replace_their_raw_twins():
    sentences = [Sentence([str(i), *WORDS], brackets=[(2, 5), (3, 5)]) for i in range(200)]
    task = Task("tiny", [sentence.words for sentence in sentences])
    some, more = (with_brackets(task, sentences, share, 1, 0) for share in (0.2, 0.6))
    assert sorted(some.raw + [sentence.words for sentence in some.brackets]) == sorted(task.raw)
    assert len(more.brackets) == pytest.approx(120, abs=20)
    assert all(sentence in more.brackets for sentence in some.brackets)
    partial = with_brackets(task, sentences, 1, 0.5, 0).brackets
    assert sum(len(sentence.brackets) for sentence in partial) == pytest.approx(200, abs=30)


def test_the_runner_counts_the_brackets_that_are_set_aside():
    brackets = [Sentence(WORDS, brackets=[span]) for span in [(2, 4), (1, 3)]]
    task = Task("tiny", [], ccg_dict=ENTRIES, brackets=brackets, gold=GOLD)
    assert run(task, config=PUBLISHED["3-emissions"]).set_aside == 1


def test_the_trivial_baselines_skip_punctuation():
    gold = [Sentence(["dogs", ",", "chase", "the", "cats"], ccg_heads=[2, None, 2, 2, 3])]
    assert [chain_uas(gold, root) for root in (0, 1, 9)] == [0.5, 1, 0.25]


def test_the_comparison_with_the_author_cuts_the_text_and_can_count_fallbacks_wrong(monkeypatch):
    texts = []
    monkeypatch.setattr(
        parse, "run", lambda task, **how: texts.append(task.raw) or run(task, **how)
    )
    monkeypatch.setattr(parse, "AUTHOR_SENTENCES", 2)
    parse.add_arguments(parser := ArgumentParser())
    args = parser.parse_args(["--models", "3-emissions", "--seeds", "2", "--in-process"])
    unparsable = Sentence([*WORDS, "the"], ccg_heads=[1, 1, 1, 2, None])
    task = Task("pmb-en", [WORDS] * 3, ccg_dict=ENTRIES, gold=[*GOLD, unparsable])
    ours, *baselines = parse.author_rows(task, args)
    assert texts == [[WORDS] * 2] * 2
    assert (ours["Fallback"], ours["Fallbacks wrong"], ours["Peak MB"]) == ("50.0", "50.0", "")
    assert float(ours["CCG UAS"]) > 50
    assert [row["CCG UAS"] for row in baselines] == ["50.0", "100.0"]


def test_the_settings_of_an_estimator_can_be_changed():
    path = huang.configs()["3-pitman-yor"]
    parser = huang.with_estimator(path, "sweeps=7,scale=2")["components"]["weak_ccg_parser"]
    assert [parser["induction"]["estimator"][name] for name in ("sweeps", "scale")] == [7, 2]
    for wrong in ("smoothing=1", "sweeps=many", "sweeps"):
        with pytest.raises(WeakCCGError, match="which has sweeps, pseudo_count"):
            huang.with_estimator(path, wrong)
