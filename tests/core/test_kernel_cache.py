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


def test_a_kernel_sees_a_change_in_one_that_it_calls(tmp_path):
    source = Path(spacy_weakccg.__file__).parent
    core = tmp_path / "spacy_weakccg" / "core"
    shutil.copytree(source / "core", core, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(source / "__init__.py", core.parent)
    (core / "caller.py").write_text(CALLER)

    def result_and_hits(value):
        (core / "callee.py").write_text(CALLEE.format(value))
        environment = {"PYTHONDONTWRITEBYTECODE": "1", "SYSTEMROOT": os.getenv("SYSTEMROOT", "")}
        command = [sys.executable, "-c", SCRIPT]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert result_and_hits(1) == ["1", "0"]
    assert result_and_hits(1) == ["1", "1"]
    assert result_and_hits(2) == ["2", "0"]
