"""What a run tells its caller while it works: its progress, and its warnings."""

from collections import deque
from dataclasses import dataclass

from remanopt.common.errors import warn

_MOST_WARNINGS = 20


@dataclass(frozen=True)
class Progress:
    """The state of a run, for a progress callback. The objectives are None before the first point."""

    seconds: float
    time_limit: float | None
    points: int
    least_makespan: float | None
    least_energy: float | None
    makespan_bound: float
    compiling: bool


class Warnings:
    """Warnings from any thread. `flush` raises each of them once, in the caller's thread."""

    def __init__(self) -> None:
        self._waiting: deque[str] = deque()
        self._seen: set[str] = set()

    def add(self, message: str) -> None:
        if message not in self._seen and len(self._seen) < _MOST_WARNINGS:
            self._seen.add(message)
            self._waiting.append(message)

    def flush(self) -> None:
        while self._waiting:
            warn(self._waiting.popleft())
