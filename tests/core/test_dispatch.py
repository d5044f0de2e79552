import gc
import sys
from itertools import count

import numba
import numpy as np
import pytest
from numba.core.errors import TypingError

from spacy_weakccg.core import dispatch, numba_internals
from spacy_weakccg.core.compute import inlined, kernel, uniform


def uncached(source):
    """Functions that have no file are compiled afresh in every run."""
    names = {"inlined": inlined, "kernel": kernel, "__name__": __name__}
    exec(source, names)
    return names


def test_a_helper_is_compiled_once_for_all_integers_and_python_can_still_call_it():
    names = uncached(
        "@inlined\ndef add(a, pair): return a + pair[0] + pair[1]\n"
        "@kernel\ndef total(x): return add(1, (2, 3)) + add(x[0], (x[0], -1))"
    )
    assert names["total"](np.array([10], np.int16)) == 25
    assert len(names["add"]._part.signatures) == 1 and not names["add"].signatures
    assert names["add"](1, (2, 3)) == 6


def test_compiling_is_announced_once_and_only_after_it_has_taken_seconds(monkeypatch):
    said, ticks = [], count(step=1.5)
    monkeypatch.setattr(numba_internals, "monotonic", lambda: next(ticks))
    monkeypatch.setattr(numba_internals.logger, "warning", said.append)
    monkeypatch.setattr(numba_internals._Spent, "seconds", 0.0)
    monkeypatch.setattr(numba_internals._Spent, "is_announced", False)
    announcements = []
    for _ in range(4):
        uncached("@kernel\ndef one(): return 1")["one"]()
        announcements.append(len(said))
    assert announcements == [0, 0, 1, 1]


def test_the_collector_resumes_after_a_failure():
    with pytest.raises(TypingError):
        uncached("@kernel\ndef wrong(): return missing")["wrong"]()
    assert gc.isenabled()


def test_a_later_numba_runs_the_same_kernels_by_its_own_means(monkeypatch):
    monkeypatch.setattr(dispatch, "_LAST_TESTED", (0, 1))
    names = uncached("@inlined\ndef add(a): return a + 1\n@kernel\ndef two(): return add(1)")
    assert names["two"]() == 2 and not isinstance(names["two"], numba_internals.Kernel)


def test_so_does_a_numba_whose_private_classes_have_moved(monkeypatch):
    monkeypatch.delitem(sys.modules, numba_internals.__name__)
    monkeypatch.setitem(sys.modules, "numba.core.registry", None)
    one = uncached("@kernel\ndef one(): return 1")["one"]
    monkeypatch.undo()
    assert one() == 1 and type(one) is type(numba.njit(lambda: 1))


@pytest.mark.filterwarnings("error")
def test_without_the_compiler_python_draws_the_same_numbers(monkeypatch):
    monkeypatch.setattr(numba.config, "DISABLE_JIT", 1)
    plain = inlined(uniform.py_func)
    monkeypatch.undo()
    assert not hasattr(plain, "signatures")
    assert plain(np.array([7], np.uint64), 0) == uniform(np.array([7], np.uint64), 0)
