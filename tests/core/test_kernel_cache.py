import os
import shutil
import subprocess
import sys
from pathlib import Path

import spacy_weakccg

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
