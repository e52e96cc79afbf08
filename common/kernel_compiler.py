"""Numba's compiler, with flags that are quick to look up.

Numba hashes and compares a function's flags for every overload of every operator that it types, and rebuilds
them in Python each time. That is a fifth of all the time spent compiling.
"""

from typing import Any

from numba.core.compiler import Compiler, Flags

_HASH = hash(Flags())  # numba's own depends only on the names of the options


class _Flags(Flags):  # type: ignore[misc]
    def __hash__(self) -> int:
        return _HASH

    def __eq__(self, other: object) -> bool:
        """A default that is spelt out counts as a difference, which at worst compiles an overload again."""
        return isinstance(other, Flags) and bool(self._values == other._values)


class KernelCompiler(Compiler):  # type: ignore[misc]
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.state.flags = _Flags(self.state.flags)
