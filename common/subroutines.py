"""How subroutines are compiled: once for each signature, and only as far as LLVM's intermediate code.

Left to itself, numba optimises each function with all that it calls and turns it into machine code, so the
deepest are worked on once for every level above them. But only kernels are run, and each does all of that for
its subroutines anyway.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numba
from numba.core import types
from numba.core.codegen import JITCodeLibrary
from numba.core.types.misc import unliteral
from numba.core.typing.templates import infer_global

from remanopt.common.kernel_compiler import KernelCompiler

_dispatchers: list[object] = []  # a type refers to its dispatcher only weakly


def register(function: Callable[..., object], options: dict[str, Any]) -> None:
    """Let compiled code call `function`. For Python it stays what it is."""
    compiled = numba.njit(pipeline_class=_Compiler, no_cpython_wrapper=True, **options)(function)
    if numba.extending.is_jitted(compiled):
        _dispatchers.append(compiled)
        infer_global(function, _Subroutine(compiled))


class _Subroutine(types.Dispatcher):
    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        """A constant argument is not worth a version of its own."""
        return super().get_call_type(context, tuple(map(unliteral, args)), kws)


numba.extending.register_model(_Subroutine)(numba.extending.models.OpaqueModel)


class _Compiler(KernelCompiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Library(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _Library(JITCodeLibrary):  # type: ignore[misc]
    """Code that is linked into others, and never loaded itself."""

    @property
    def codegen(self) -> Any:
        """Numba asks for this to store a pointer in the loaded code."""
        return SimpleNamespace(set_env=lambda *_: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
