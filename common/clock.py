"""The clock behind every time limit. It stands still while a kernel is being compiled."""

import logging
import time

from numba.core import event


class _Compilation(event.Listener):  # type: ignore[misc]
    """Numba compiles under one global lock, and sends no event for what it finds in its cache."""

    def __init__(self) -> None:
        self.depth = 0
        # Seconds spent compiling, and when the current compilation began. Other threads read both at once.
        self.state: tuple[float, float | None] = (0.0, None)

    def on_start(self, started: event.Event) -> None:
        if _is_ours(started):
            self.depth += 1
            if self.depth == 1:
                if not self.state[0]:
                    logging.getLogger("remanopt").info(
                        "Compiling for this machine. This happens once, and is outside the time limit."
                    )
                self.state = self.state[0], time.monotonic()

    def on_end(self, ended: event.Event) -> None:
        if _is_ours(ended):
            self.depth -= 1
            if self.depth == 0:
                self.state = time.monotonic() - now(), None


def _is_ours(compilation: event.Event) -> bool:
    return str(compilation.data["dispatcher"].py_func.__module__).startswith("remanopt.")


_compilation = _Compilation()
event.register("numba:compile", _compilation)


def now() -> float:
    """Seconds since an arbitrary moment, without those spent compiling."""
    spent, since = _compilation.state
    return (time.monotonic() if since is None else since) - spent


def is_compiling() -> bool:
    return _compilation.depth > 0


def seconds_compiling() -> float:
    """The time that finished compilations have taken."""
    return _compilation.state[0]
