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
from spacy_weakccg.workflow.saving import check_output, save_pipeline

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


def test_the_users_files_stay_wherever_they_are(nlp, model):
    mine = ["vocab/notes.txt", "vocab/old/list.tsv", "weak_tagger/a/model"]
    mine += ["backup/model", "backup/dictionary.tsv"]
    for name in mine:
        (model / name).parent.mkdir(exist_ok=True)
        (model / name).write_text(name)
    nlp.vocab.strings.add("novel")
    save_pipeline(nlp, model)
    assert [(model / name).read_text() for name in mine] == mine
    assert "novel" in spacy.load(model).vocab.strings


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
def test_links_stay_links_and_a_pipe_stays_a_pipe(nlp, model):
    (model / "notes").mkdir()
    links = {f"{place}/.#a": "me@host.1" for place in (".", "vocab", "weak_tagger", "notes")}
    links |= {"loop": "loop", "up": "..", "settings": "config.cfg"}
    for name, target in links.items():
        (model / name).symlink_to(target)
    os.mkfifo(model / "pipe")
    save_pipeline(nlp, model)
    assert {name: os.readlink(model / name) for name in links} == links
    assert (model / "pipe").is_fifo()


def test_a_file_with_a_new_components_name_is_kept(blank, model):
    (model / "weak_supertagger").write_text("mine")
    save_pipeline(blank("weak_supertagger", lang="xx"), model)
    assert (model / "weak_supertagger.previous").read_text() == "mine"


def test_a_folder_that_refuses_is_found_before_training_at_one_try(tmp_path, monkeypatch):
    tries = []

    def refuse(path, mode):
        tries.append(mode)
        raise PermissionError(errno.EACCES, "Access is denied")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="cannot write in"):
        patch.setattr(sys, "platform", "win32")
        patch.setattr(os, "mkdir", refuse)
        check_output(tmp_path / "model")
    assert tries == [0o777]  # 0o700 would give what is saved a private ACL
