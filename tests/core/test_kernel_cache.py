import errno
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numba
import pytest

import spacy_weakccg
from spacy_weakccg.core import dispatch, kernel_cache

CALLEE = "from .compute import kernel\n\n@kernel\ndef inner():\n    return {}\n"
CALLER = """from .callee import inner
from .compute import kernel

@kernel
def outer():
    return inner()
"""
SCRIPT = """from spacy_weakccg.core.caller import outer
print(outer(), sum(outer.stats.cache_hits.values()))
"""


def copy_core(folder):
    source, core = Path(spacy_weakccg.__file__).parent, folder / "spacy_weakccg" / "core"
    shutil.copytree(source / "core", core, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(source / "__init__.py", core.parent)
    return core


def run(script, folder):
    environment = {"PYTHONDONTWRITEBYTECODE": "1", "SYSTEMROOT": os.getenv("SYSTEMROOT", "")}
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, cwd=folder, env=environment, text=True).split()


def test_a_kernel_sees_a_change_in_one_that_it_calls(tmp_path):
    core = copy_core(tmp_path)
    (core / "caller.py").write_text(CALLER)

    def result_and_hits(value):
        (core / "callee.py").write_text(CALLEE.format(value))
        return run(SCRIPT, tmp_path)

    assert result_and_hits(1) == ["1", "0"]
    assert result_and_hits(1) == ["1", "1"]
    assert result_and_hits(2) == ["2", "0"]
    assert len(list(core.rglob("caller.*.nbi"))) == 1


def test_a_cache_that_names_a_removed_module_is_passed_over(tmp_path):
    core = copy_core(tmp_path)
    (core / "caller.py").write_text(
        "from .compute import kernel\n\n@kernel\ndef f(p): return p.x\n"
    )
    script = "from spacy_weakccg.core import caller, {0}; print(caller.f({0}.Point(3)))"
    (core / "old.py").write_text("import typing\nclass Point(typing.NamedTuple): x: int\n")
    assert run(script.format("old"), tmp_path) == ["3"]
    (core / "old.py").rename(core / "new.py")
    assert run(script.format("new"), tmp_path) == ["3"]


@pytest.fixture(params=[dispatch._LAST_TESTED, (0, 1)], ids=["ours", "numba's"])
def fresh(request, tmp_path, monkeypatch):
    """Call a kernel as a new process would, and say whether it came from the cache."""
    monkeypatch.setattr(dispatch, "_LAST_TESTED", request.param)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    source = tmp_path / "toy.py"
    source.write_text("from spacy_weakccg.core.compute import kernel\n@kernel\ndef f(): return 7\n")

    def call():
        spec = importlib.util.spec_from_file_location("toy", source)
        monkeypatch.setitem(sys.modules, "toy", toy := importlib.util.module_from_spec(spec))
        spec.loader.exec_module(toy)
        assert toy.f() == 7
        return bool(toy.f.stats.cache_hits)

    return call


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_file_is_compiled_again_and_replaced(fresh, tmp_path, suffix):
    fresh()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    for damaged in (b"", file.read_bytes()[:-40], b"no pickle"):
        file.write_bytes(damaged)
        assert [fresh(), fresh()] == [False, True]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_full_disk_costs_only_the_cache(fresh, tmp_path, monkeypatch, suffix):
    def replace(source, target, replace=os.replace):
        if str(target).endswith(suffix):
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(source, target)

    fresh()
    next(tmp_path.rglob("*.nbi")).write_bytes(b"")
    monkeypatch.setattr(os, "replace", replace)
    assert [fresh(), fresh()] == [False, False]
    assert not list(tmp_path.rglob("*.nb?"))


def test_tempfile_never_tries_a_folder_that_cannot_be_written(fresh, tmp_path, monkeypatch):
    tried, make = [], tempfile.TemporaryFile
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda dir: tried.append(dir) or make(dir=dir))
    monkeypatch.setattr(kernel_cache, "_is_writable", lambda folder: folder.name == "numba")
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "user"))
    assert [fresh(), fresh()] == [False, True]
    assert tried and all(Path(folder).is_relative_to(tmp_path / "user") for folder in tried)
    assert numba.config.CACHE_DIR == ""
