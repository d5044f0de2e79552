import pytest

from project.benchmark.parse import configs, with_brackets
from project.benchmark.runner import run
from project.evaluate import evaluate
from project.gold_heads import gold_brackets
from project.tasks import Task, write_task
from project.train import train
from spacy_weakccg.sentence import Sentence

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
