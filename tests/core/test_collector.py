import gc
import subprocess
import sys

import pytest

from spacy_weakccg.core.collector import uncollected


def test_the_collector_is_back_after_an_error_but_not_after_an_inner_pause():
    with pytest.raises(KeyError), uncollected():
        with uncollected():
            pass
        assert not gc.isenabled()
        raise KeyError
    assert gc.isenabled()


def test_a_command_leaves_its_objects_uncollected_only_at_exit(tmp_path):
    script = (
        "import atexit, gc\n"
        "from spacy_weakccg.cli import app\n"
        "gc.unfreeze()\n"
        "atexit.register(lambda: print(gc.get_freeze_count() > 0))\n"
        "app(['init', 'project', '--lang', 'xx'], standalone_mode=False)\n"
        "print(gc.get_freeze_count() > 0)\n"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert run.stdout.split()[-2:] == [b"False", b"True"], run.stderr
