"""The commands with an encoder. Every fault is found before any training."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner

import spacy_weakccg.cli  # noqa: F401  (adds the commands to spaCy's)
from spacy_weakccg.encoders import Encoder, files, memory
from spacy_weakccg.errors import WeakCCGError
from spacy_weakccg.review.setup import find_setup
from spacy_weakccg.training.inputs import Inputs
from spacy_weakccg.training.reader import Reader
from spacy_weakccg.universal.encoder_head import add_block, save_head
from spacy_weakccg.universal.network import load_network
from spacy_weakccg.workflow.train import plan_pipeline

NAME = "FacebookAI/xlm-roberta-base"
FILES = "--lang xx --raw raw.txt --pos-dict pos.tsv"


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("raw.txt").write_text("The dog sleeps. The cat sees the dog.\n")
    Path("pos.tsv").write_text("the\tDET\ndog\tNOUN\nsleeps\tVERB\nsees\tVERB\n.\tPUNCT\n")


@pytest.fixture
def extra():
    pytest.importorskip("transformers")


def run(arguments):
    return CliRunner().invoke(app, ["weakccg", *arguments.split()], catch_exceptions=False)


def refusal(options):
    """The message of a training over an older pipeline, which must stay as it was."""
    spacy.blank("xx").to_disk("model")
    shutil.copy("model/config.cfg", "before.cfg")
    result = run(f"train model {FILES} {options}")
    assert result.exit_code == 1 and "Training" not in result.output
    assert Path("model/config.cfg").read_bytes() == Path("before.cfg").read_bytes()
    return result.output.partition("Error: ")[2]


@pytest.mark.parametrize("option", ["--keep-encoder", "--encoder-head head.npz"])
def test_its_options_need_an_encoder(option):
    assert "need --encoder" in refusal(option)


def test_the_missing_extra(monkeypatch):
    monkeypatch.setattr(files, "find_spec", lambda name: None)
    assert 'pip install ".[encoder]"' in refusal(f"--encoder {NAME}")
    checked = run(f"check {FILES} --encoder {NAME}")
    assert checked.exit_code == 1 and "`encoder` extra" in checked.output
    inputs = Inputs(raw="raw.txt", pos_dict="pos.tsv", encoder=NAME)
    with pytest.raises(WeakCCGError, match="`encoder` extra"):
        find_setup(Path("trees.conllu"), Path("model"), inputs, None, None)
    nlp = spacy.blank("xx")
    with pytest.raises(WeakCCGError, match="`encoder` extra"):
        nlp.add_pipe("weak_tagger").initialize(list, raw="raw.txt", encoder=NAME)


def test_too_little_memory(extra, monkeypatch):
    monkeypatch.setattr(memory, "free_bytes", lambda: 0)
    assert "GB of memory" in refusal(f"--encoder {NAME}")


def test_a_head_for_another_encoder(extra):
    other = Encoder.load(NAME)
    other.name, other.fingerprint = "other/encoder", "0"
    save_head(load_network(), other, Path("head.npz"))
    assert "is for other/encoder" in refusal(f"--encoder {NAME} --encoder-head head.npz")
    assert refusal(f"--encoder {NAME} --encoder-head gone.npz").startswith("gone.npz: ")


def test_the_plan_names_it_and_review_retrains_with_it(extra):
    save_head(load_network(), Encoder.load(NAME), head := Path("head.npz"))
    options = {"encoder": NAME, "keep_encoder": True, "encoder_head": head}
    nlp, plan = plan_pipeline(Inputs(raw="raw.txt", pos_dict="pos.tsv", **options), Reader())
    lines = list(plan.lines())
    section = lines[lines.index("Encoder") + 1 :]
    assert section[0].startswith(f"  {NAME}: 1.") and "head.npz" in section[1]
    assert "it is kept" in section[3]
    Path("model").mkdir()
    nlp.config.to_disk("model/config.cfg")
    setup = find_setup(Path("trees.conllu"), Path("model"), Inputs(), None, None)
    expected = {f"--encoder={NAME}", "--keep-encoder", "--encoder-head=head.npz"}
    assert expected <= set(setup.train_arguments())


def test_check_warns_of_a_head_that_learns_nothing_from_the_vectors(extra):
    add_block(network := load_network(), 768)
    save_head(network, Encoder.load(NAME), Path("blind.npz"))
    result = run(f"check {FILES} --encoder {NAME} --encoder-head blind.npz")
    assert result.exit_code == 0 and f"would go without {NAME}" in result.output


def test_only_a_pipeline_that_keeps_it_needs_the_extra(extra):
    for model, option in {"taught": "", "kept": "--keep-encoder"}.items():
        result = run(f"train {model} {FILES} --encoder {NAME} {option}")
        assert result.exit_code == 0 and "The encoder reads the words" in result.output
    assert spacy.load("kept")("The dog sees the cat.")[1].dep_ == "nsubj"
    script = """
import sys
sys.modules["torch"] = sys.modules["transformers"] = None
import spacy
for model in ("taught", "kept"):
    print(spacy.load(model)("The dog sees the cat.")[1].dep_)
"""
    bare = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert bare.stdout == "nsubj\n"
    assert "--keep-encoder" in bare.stderr and "`encoder` extra" in bare.stderr
