"""The decorators behind all compiled code, and where its machine code is kept."""

import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs

Function = TypeVar("Function", bound=Callable[..., object])
Records = Any  # a structured array; compiled code reads its fields as attributes
unsigned = cast(Callable[[int], int], np.uint64)  # as an index, it spares numba the test for a negative one

_subroutines: set[object] = set()


def records(fields: str, *shape: int) -> Records:
    """A zeroed array of records with the given integer fields."""
    return np.zeros(shape, dtype=np.dtype([(name, np.int64) for name in fields.split()], align=True))


def subroutine(function: Function) -> Function:
    """Let kernels call `function`. It compiles faster than a kernel, as it needs no way in from Python."""
    numba.extending.register_jitable(error_model="numpy", no_cfunc_wrapper=True, _nrt=False)(function)
    _subroutines.add(function)
    return function


def kernel(function: Function) -> Function:
    """Compile `function` to run without the GIL.

    Kernels allocate nothing: callers own every array. That lets numba drop reference counting,
    which otherwise dominates short functions that take tuples of arrays.
    """
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False)(function)
    if hasattr(compiled, "enable_caching"):
        chosen = numba.config.CACHE_DIR
        root = Path(chosen) if chosen else platformdirs.user_cache_path("remanopt")
        numba.config.CACHE_DIR = str(root / _fingerprint(function.__module__))
        try:
            with suppress(RuntimeError, OSError):  # no writable folder: compile in each process
                compiled.enable_caching()
                compiled._cache.save_overload = _unless_disk_is_full()(compiled._cache.save_overload)
        finally:
            numba.config.CACHE_DIR = chosen
    return cast(Function, compiled)


@contextmanager
def _unless_disk_is_full() -> Iterator[None]:
    with suppress(OSError):
        yield


@cache
def _fingerprint(module_name: str) -> str:
    """A hash of a module and of the modules whose kernels it calls, since numba misses edits to those."""
    module = sys.modules[module_name]
    called = {
        value.__module__
        for value in vars(module).values()
        if numba.extending.is_jitted(value) or (inspect.isfunction(value) and value in _subroutines)
    }
    parts = [inspect.getsource(module), *map(_fingerprint, sorted(called - {module_name}))]
    return hashlib.sha256("".join(parts).encode()).hexdigest()[:16]
