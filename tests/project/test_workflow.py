import json
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from weasel.util import commands, load_project_config

from project.assets import checksums, verify
from project.tasks import TASKS, source_folder
from spacy_weakccg.errors import InputError
from spacy_weakccg.formats.dictionary import read_dictionary

ROOT = Path(__file__).parents[2]


def test_bare_workflow_trains_on_the_starter_set(tmp_path):
    shutil.copy(ROOT / "project.yml", tmp_path)
    for folder in ("project", "configs", "assets/starter"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    command = [sys.executable, "-m", "spacy", "project", "run", "train"]
    subprocess.run(command, cwd=tmp_path, check=True)
    scores = json.loads((tmp_path / "metrics/starter.json").read_text())
    assert scores["tag_acc"] > 0.9 and scores["dep_uas"] > 0.7
    assert scores["analysis"]["weak_tagger"]["accuracy"]["all"] == scores["tag_acc"]
    output = tmp_path / "training/starter"
    assert "DET" in read_dictionary(output / "dictionaries/weak_tagger.tsv")["the"]
    assert "kettle" in (output / "parses.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("windows", [False, True])
def test_steps_get_their_paths_whole_and_without_quotes(tmp_path, monkeypatch, windows):
    shutil.copy(ROOT / "project.yml", tmp_path)
    paths = {"vars.data": "my data", "vars.config": "my configs/a.cfg"}
    steps = load_project_config(tmp_path, overrides=paths)["commands"]
    monkeypatch.setattr(commands, "is_windows", windows)
    received = {}
    monkeypatch.setattr(runpy, "run_module", lambda name, **_: received.update({name: [*sys.argv]}))
    for step in steps:
        _, _, module, *arguments = commands.split_command(step["script"][0])
        if module == "project":
            monkeypatch.setattr(sys, "argv", [module, *arguments])
            runpy.run_path(str(ROOT / "project/__main__.py"), run_name="__main__")
        else:
            assert not any(mark in "".join(arguments) for mark in "'\"")
    assert "my data" in received["project.prepare"] and "my data" in received["project.universal"]
    assert "my configs/a.cfg" in received["project.train"]


@pytest.mark.parametrize("task", TASKS)
def test_every_task_has_assets(task):
    assert checksums(source_folder(task))


def test_missing_and_changed_files_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"train\.conll: the file is missing"):
        verify("pmb-en", tmp_path)
    (tmp_path / "pmb/en").mkdir(parents=True)
    (tmp_path / "pmb/en/train.conll").write_text("changed")
    with pytest.raises(InputError, match="checksum"):
        verify("pmb-en", tmp_path)
