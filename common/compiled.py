"""The decorators behind all compiled code."""

import hashlib
import inspect
import sys
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
import numpy as np

from remanopt.common import subroutines
from remanopt.common.kernel_cache import KernelCache
from remanopt.common.kernel_compiler import KernelCompiler

Function = TypeVar("Function", bound=Callable[..., object])
Records = Any  # a structured array; compiled code reads its fields as attributes
unsigned = cast(Callable[[int], int], np.uint64)  # as an index, it spares numba the test for a negative one

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_subroutines: set[object] = set()


def records(fields: str, *shape: int) -> Records:
    """A zeroed array of records with the given integer fields."""
    return np.zeros(shape, dtype=np.dtype([(name, np.int64) for name in fields.split()], align=True))


def subroutine(function: Function) -> Function:
    """Let kernels call `function`. It compiles faster than a kernel, as it needs no way in from Python."""
    subroutines.register(function, _OPTIONS)
    _subroutines.add(function)
    return function


def inlined(function: Function) -> Function:
    """A subroutine of an innermost loop, which is copied into its callers."""
    subroutines.register(function, _OPTIONS | {"forceinline": True})
    _subroutines.add(function)
    return function


def kernel(function: Function) -> Function:
    """Compile `function` to run without the GIL.

    Kernels allocate nothing: callers own every array. That lets numba drop reference counting,
    which otherwise dominates short functions that take tuples of arrays.
    """
    compiled = numba.njit(pipeline_class=KernelCompiler, **_OPTIONS)(function)
    if numba.extending.is_jitted(compiled):  # not so under NUMBA_DISABLE_JIT
        compiled._cache = KernelCache(function.__qualname__, _fingerprint(function.__module__))
    return cast(Function, compiled)


@cache
def _fingerprint(module_name: str) -> str:
    """A hash of a module and of all that its kernels take from others, since numba misses edits to those."""
    module = sys.modules[module_name]
    values = vars(module).items()
    called = {
        value.__module__
        for _, value in values
        if numba.extending.is_jitted(value) or (inspect.isfunction(value) and value in _subroutines)
    }
    constants = [(name, value) for name, value in values if type(value) in (int, float)]
    fields = [value._fields for _, value in values if isinstance(value, type) and hasattr(value, "_fields")]
    parts = [module_name, inspect.getsource(module), repr((constants, fields))]
    parts += map(_fingerprint, sorted(called - {module_name}))
    return hashlib.sha256("".join(parts).encode()).hexdigest()[:16]
