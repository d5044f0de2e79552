import subprocess
import sys

import pytest

from spacy_weakccg.formats.output import open_output

WRITER = """
import sys
from spacy_weakccg.formats.output import open_output
with open_output(sys.argv[1]):
    print(flush=True)
    input()
"""


def write(path, content):
    with open_output(path) as file:
        file.write(content)


def test_what_another_process_writes_stays_until_that_is_killed(tmp_path):
    target, pipes = tmp_path / "out.conllu", {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", WRITER, target], **pipes) as writer:
        writer.stdout.readline()
        (hidden,) = tmp_path.iterdir()
        write(target, b"first")
        assert (hidden / "new").exists()
        writer.kill()
    write(target, b"second")
    assert list(tmp_path.iterdir()) == [target] and target.read_bytes() == b"second"


@pytest.mark.parametrize("name", ["out.txt", "é" * 127], ids=["short", "longest"])
def test_a_failure_leaves_the_old_file_and_no_other(tmp_path, name):
    write(tmp_path / name, b"old")
    with pytest.raises(KeyboardInterrupt), open_output(tmp_path / name) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
