from pathlib import Path

import pytest
import spacy

from project.tasks import load_task, write_task
from project.train import train
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.training.routing import route

PAPERS = Path(__file__).parents[2] / "configs" / "papers"
ROWS = {"the": "DEF\tnp/n", "dog": "CON\tn", "cat": "CON\tn", "sleeps": "ENS\ts\\np"}


@pytest.fixture
def task(tmp_path):
    folder = tmp_path / "pmb" / "en"
    folder.mkdir(parents=True)
    sentences = [["the", noun, "sleeps"] for noun in ("dog", "cat", "dog", "dog")]
    text = "\n".join("".join(f"{w}\t_\t_\t{ROWS[w]}\n" for w in words) for words in sentences)
    for name in ("train.conll", "dev.conll"):
        (folder / name).write_text(text)
    return load_task("pmb-en", tmp_path)


def test_semantic_tags_come_from_the_dictionary_sentences(task):
    assert task.second_dict == {"the": ["DEF"], "dog": ["CON"], "sleeps": ["ENS"]}


def test_a_second_dictionary_goes_to_the_supertagger_alone(tmp_path):
    (ccg := tmp_path / "ccg.tsv").write_text("dog\tn\n")
    routes = route(Inputs(raw=Path("raw"), ccg_dict=ccg, second_dict=Path("second")), Reader())
    found = {name: [*map(str, files.second_dictionary)] for name, files in routes.files.items()}
    assert found == {"weak_supertagger": ["second"], "weak_ccg_parser": []}


@pytest.mark.parametrize("name", ["a", "b", "latent", "cotraining"])
def test_config_trains(name, task, tmp_path):
    if name == "latent":
        task.second_dict = None
    write_task(task, tmp_path / "corpus")
    nlp = train(tmp_path / "corpus", PAPERS / f"supertagger-factorial-{name}.cfg")
    nlp.to_disk(tmp_path / "model")
    doc = spacy.load(tmp_path / "model")("the dog sleeps")
    assert [token._.supertag for token in doc] == ["np/n", "n", "s\\np"]
    seconds = [token._.second_tag for token in doc]
    assert set(seconds) <= {"0", "1"} if name == "latent" else seconds == ["DEF", "CON", "ENS"]
