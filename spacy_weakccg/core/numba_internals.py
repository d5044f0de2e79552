"""Subclasses of numba's private classes, which compile and load kernels sooner than its own.

Only `dispatch` imports this, and only under a release of numba that it is known to fit.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from time import monotonic
from typing import Any

from numba.core import types
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher
from numba.core.runtime import rtsys

from .collector import uncollected
from .progress import logger, step

#: The seconds of compiling after which more of it is announced. A stray kernel takes less.
_NOTICEABLE = 2.0


class _Spent:
    seconds, is_announced = 0.0, False


@contextmanager
def _compiling() -> Iterator[None]:
    """Entered under numba's lock, and so by one thread at a time."""
    if _Spent.seconds >= _NOTICEABLE and not _Spent.is_announced:
        _Spent.is_announced = True
        logger.warning("Compiling kernels for their first use. Later runs skip this.")
    started = monotonic()
    try:
        with uncollected(), step("Compiling kernels", _Spent.seconds):
            yield
    finally:
        _Spent.seconds += monotonic() - started


class _PartLibrary(JITCodeLibrary):
    """Code that only runs inside its callers, which optimise it and make its machine code."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _PartCompiler(Compiler):
    def define_pipelines(self) -> Any:
        state = self.state
        state.library = _PartLibrary(state.targetctx.codegen(), state.func_id.func_qualname)
        # As options, these would have numba compile its own functions again for each setting.
        state.flags.no_cpython_wrapper = state.flags.no_compile = True
        return super().define_pipelines()


class _EntryLibrary(JITCodeLibrary):
    def add_ir_module(self, module: Any) -> None:
        """The wrapper unpacks Python's objects by calls to C, so optimising it gains nothing."""
        for function in module.functions if module.name == "wrapper" else ():
            if not function.is_declaration:
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(module)


class _EntryCompiler(Compiler):
    def define_pipelines(self) -> Any:
        state = self.state
        state.library = _EntryLibrary(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        state.flags.forceinline = False  # or else its wrapper would get a copy
        return super().define_pipelines()

    def compile_extra(self, func: Any) -> Any:
        with _compiling():
            return super().compile_extra(func)


class _Part(CPUDispatcher):
    """A kernel as other kernels call it: without the wrapper that unpacks Python's objects."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        """numba would compile `f(0)`, `f(-1)` and `f(n)` apart, and again for each width of `n`."""
        return super().get_call_template(tuple(map(_general, args)), kws)

    def add_overload(self, cres: Any) -> None:
        """Callers look a function up by its entry point. With none, any object will do."""
        self.overloads[tuple(cres.signature.args)] = cres._replace(entry_point=cres.library)
        self.targetctx.insert_user_function(cres.library, cres.fndesc, [cres.library])


class _QuickCache(FunctionCache):
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """numba would first load its compiler, and scipy with it. Cached code needs neither."""
        try:
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except (AttributeError, OSError):  # another numba's internals; a file that is in use
            return super().load_overload(sig, target_context)


class Kernel(CPUDispatcher):
    """A kernel as Python calls it."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        super().__init__(function, {}, options, pipeline_class=_EntryCompiler)

    def enable_caching(self) -> None:
        self._cache = _QuickCache(self.py_func)

    @cached_property
    def _part(self) -> _Part:
        return _Part(self.py_func, {}, dict(self.targetoptions), pipeline_class=_PartCompiler)

    @property
    def _numba_type_(self) -> Any:
        """What a kernel gets when it names this one."""
        return self._part._numba_type_


def _general(kind: Any) -> Any:
    if isinstance(kind, types.BaseAnonymousTuple):
        return types.BaseTuple.from_types([_general(member) for member in kind])
    kind = types.unliteral(kind)
    return types.int64 if isinstance(kind, types.Integer) and kind.signed else kind
