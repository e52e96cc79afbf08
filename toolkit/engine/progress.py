"""What a run tells its caller while it works: its progress, and its warnings."""

from collections import deque
from dataclasses import dataclass

from remanopt.common.errors import warn

_MOST_WARNINGS = 20


@dataclass(frozen=True)
class Progress:
    """The state of a run, for a progress callback. Tardiness and cost stand in where they are the objectives.

    Args:
        seconds: The time used so far.
        time_limit: In seconds, if there is one.
        points: How many points the front has.
        least_makespan: None before the first point.
        least_energy: None before the first point.
        makespan_bound: No schedule is shorter.
        compiling: Whether the run waits for the compiler, which is outside the time limit.
        first_objective: "makespan" or "tardiness".
    """

    seconds: float
    time_limit: float | None
    points: int
    least_makespan: float | None
    least_energy: float | None
    makespan_bound: float
    compiling: bool
    first_objective: str = "makespan"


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
