"""Saves that fail, are killed, or run side by side."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import spacy

from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.scratch import scratch_folder
from spacy_weakccg.workflow.saving import save_pipeline

FULL = OSError(errno.ENOSPC, "No space left on device")
SAVER = """
import sys, pathlib
from spacy_weakccg.formats.scratch import scratch_folder
with scratch_folder(pathlib.Path(sys.argv[1])) as folder:
    (folder / "new").mkdir()
    print(flush=True)
    input()
"""


@pytest.fixture
def nlp(blank):
    return blank("weak_tagger", lang="xx")


@pytest.fixture
def model(nlp, tmp_path):
    save_pipeline(nlp, tmp_path / "model")
    return tmp_path / "model"


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def failing(error):
    def fail(*args, **kwargs):
        raise error

    return fail


@pytest.mark.parametrize(
    ("error", "raised", "message"),
    [
        (FULL, InputError, r"model: cannot write the pipeline \(No space .*make room"),
        (KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_save_that_fails_leaves_the_old_pipeline(nlp, model, monkeypatch, error, raised, message):
    def contents():
        return {path: path.is_file() and path.read_bytes() for path in model.parent.rglob("*")}

    before = contents()
    monkeypatch.setattr(type(nlp.get_pipe("weak_tagger")), "to_disk", failing(error))
    with pytest.raises(raised, match=message):
        save_pipeline(nlp, model)
    assert contents() == before


def test_a_component_names_the_file_that_it_cannot_write(nlp, tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "write_bytes", failing(FULL))
    with pytest.raises(OSError, match="No space") as caught:
        nlp.get_pipe("weak_tagger").to_disk(tmp_path)
    assert caught.value.filename == str(tmp_path / "model")


def test_anothers_folder_stays_until_that_process_is_killed(nlp, model):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", SAVER, model], **pipes) as saver:
        saver.stdout.readline()
        save_pipeline(nlp, model)
        assert len(names(model.parent)) == 2
        saver.kill()
    save_pipeline(nlp, model)
    assert names(model.parent) == ["model"]


def test_a_pipeline_that_was_caught_in_the_swap_is_kept(nlp, model):
    (model / "notes.txt").write_text("mine")
    with scratch_folder(model) as folder:
        shutil.copytree(model, folder / "new")
        model.rename(folder / "old")
    save_pipeline(nlp, model)
    assert names(model.parent) == ["model", "model.previous"]
    assert (model.parent / "model.previous/notes.txt").read_text() == "mine"
    assert spacy.load(model.parent / "model.previous").pipe_names == ["weak_tagger"]


def test_without_a_lock_only_old_folders_of_our_own_go(nlp, model):
    kept = [".model-12345678/photos", ".model-v2-12345678/new", ".model-recently/new"]
    for name in [*kept, ".model-abcdefgh/new"]:
        (model.parent / name).mkdir(parents=True)
        if "recently" not in name:
            os.utime((model.parent / name).parent, (0, 0))
    save_pipeline(nlp, model)
    assert names(model.parent) == sorted(["model", *(Path(name).parent.name for name in kept)])
