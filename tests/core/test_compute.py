import subprocess
import sys
import textwrap

import numpy as np
import pytest

from spacy_weakccg.core.compute import in_parallel, slices, summed

KERNEL = """
import sys
from spacy_weakccg.core.compute import kernel

@kernel
def double(x):
    return 2 * x

print(double(21), "scipy.linalg" in sys.modules)
"""


def run(tmp_path, setup=""):
    script = tmp_path / "script.py"
    if not script.exists():
        script.write_text(textwrap.dedent(setup) + KERNEL)
    result = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    return result.stdout.split(), result.stderr


def test_a_cold_cache_says_so_and_a_warm_one_loads_no_compiler(tmp_path):
    at_once = "from spacy_weakccg.core import numba_internals as n; n._NOTICEABLE = 0"
    (_, cold), (printed, warm) = run(tmp_path, at_once), run(tmp_path)
    assert "Compiling" in cold and "Compiling" not in warm
    assert printed == ["42", "False"]


def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    # Root may write anywhere, so the folders are made to refuse by other means than their modes.
    refuse = """
        import numba.core.caching
        def refuse(self):
            raise PermissionError("read-only file system")
        numba.core.caching._CacheLocator.ensure_cache_path = refuse
    """
    assert run(tmp_path, refuse)[0][0] == "42"
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.parametrize("size", [0, 1, 8191, 20_000, 1_000_003])
def test_slices_cover_an_array_once(size):
    assert np.array_equal(
        np.concatenate([np.arange(size)[part] for part in slices(size)]), range(size)
    )


@pytest.mark.parametrize("least", [0, 1 << 20])
def test_shards_are_summed_in_any_layout(rng, monkeypatch, least):
    monkeypatch.setattr("spacy_weakccg.core.compute._LEAST_LIGHT_WORK", least)
    shards = [(rng.random((300, 200)).T, rng.random()) for _ in range(3)]
    expected = sum(array for array, _ in shards), sum(number for _, number in shards)
    array, number = summed(shards)
    assert np.allclose(array, expected[0]) and number == pytest.approx(expected[1])


def test_jobs_may_start_jobs(monkeypatch):
    monkeypatch.setenv("WEAKCCG_THREADS", "2")
    assert in_parallel(lambda n: sum(in_parallel(abs, range(n))), range(5)) == [0, 0, 1, 3, 6]


def test_an_error_in_any_job_reaches_the_caller(monkeypatch):
    monkeypatch.setenv("WEAKCCG_THREADS", "2")
    for bad in range(6):
        with pytest.raises(ZeroDivisionError):
            in_parallel(lambda n: 1 / n, range(-bad, 6 - bad))
