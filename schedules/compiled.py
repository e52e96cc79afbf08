"""The one decorator behind every compiled kernel, and where its machine code is kept."""

import hashlib
import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., object])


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
        finally:
            numba.config.CACHE_DIR = chosen
    return cast(Function, compiled)


@cache
def _fingerprint(module_name: str) -> str:
    """A hash of a module and of the modules whose kernels it calls, since numba misses edits to those."""
    module = sys.modules[module_name]
    called = {value.py_func.__module__ for value in vars(module).values() if numba.extending.is_jitted(value)}
    parts = [inspect.getsource(module), *map(_fingerprint, sorted(called - {module_name}))]
    return hashlib.sha256("".join(parts).encode()).hexdigest()[:16]
