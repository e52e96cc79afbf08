"""How one time limit is shared between the search and what follows it."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from remanopt.interrupts import Interrupt
from remanopt.schedules import clock

# Generous costs, in seconds, of building, checking and writing.
_PER_START_TIME = 1.2e-6
_PER_POINT = 1e-3
_PER_OUTPUT = 0.7
_MOST_RESERVED = 0.25

_LEAST_SEARCH_SECONDS = 0.3
_LEAST_BUILDING_SECONDS = 1.2


@dataclass(frozen=True)
class Pace:
    """`limit` seconds from `started`; the search begins at `ready`. A schedule has `start_times` entries."""

    started: float
    ready: float
    limit: float
    start_times: int
    writes: bool

    @property
    def elapsed(self) -> float:
        return clock.now() - self.started

    def search_seconds(self, points: int) -> float:
        """How much longer the search may go on if `points` schedules are to follow."""
        cost = points * (_PER_POINT + _PER_START_TIME * self.start_times) + _PER_OUTPUT * self.writes
        end = self.started + max(self.limit * 0.995 - cost, self.limit * (1 - _MOST_RESERVED))
        return max(end, self.ready + min(self.limit, _LEAST_SEARCH_SECONDS)) - clock.now()

    def lateness(self, interrupt: Interrupt) -> Callable[[], bool]:
        """A test of whether building schedules, which begins now, must be cut short.

        It always gets a little processor time, so that a busy machine makes a result late and not poor.
        """
        begun = time.thread_time() - clock.seconds_compiling()

        def is_late() -> bool:
            used = time.thread_time() - clock.seconds_compiling() - begun
            return used > _LEAST_BUILDING_SECONDS and (bool(interrupt) or self.elapsed > self.limit)

        return is_late
