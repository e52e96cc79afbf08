"""Ctrl-C as a request to stop, so that it cannot strike halfway through checking or saving."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from time import monotonic
from types import FrameType

WORKER_NAME = "remanopt search"

# Launchers and terminals can deliver one Ctrl-C twice.
_ECHO_SECONDS = 3.0


@dataclass
class Interrupt:
    """When the user first asked to stop, if they have."""

    since: float | None = None

    def __bool__(self) -> bool:
        return self.since is not None

    def request(self) -> None:
        if self.since is None:
            self.since = monotonic()

    def _handle(self, number: int, frame: FrameType | None) -> None:
        if self.since is not None and monotonic() - self.since > _ECHO_SECONDS:
            raise KeyboardInterrupt
        self.request()


@contextmanager
def deferred() -> Iterator[Interrupt]:
    """Note the signals that would raise KeyboardInterrupt. One repeated after a while raises it after all.

    A handler that the caller has installed is left alone.
    """
    interrupt = Interrupt()
    in_main_thread = threading.current_thread() is threading.main_thread()
    taken = [
        number
        for number in (signal.SIGINT, signal.SIGTERM)
        if in_main_thread and signal.getsignal(number) is signal.default_int_handler
    ]
    for number in taken:
        signal.signal(number, interrupt._handle)
    try:
        yield interrupt
    finally:
        for number in taken:
            signal.signal(number, signal.default_int_handler)


def is_solver_left_running() -> bool:
    """Whether a method has ignored its stop."""
    return any(thread.name == WORKER_NAME for thread in threading.enumerate())
