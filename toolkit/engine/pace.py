"""How one time limit is shared between the search and what follows it."""

import math
import time
from collections.abc import Callable

from remanopt.common import clock
from remanopt.engine.interrupts import Interrupt
from remanopt.engine.request import Request

# Generous costs, in seconds, of building, checking and writing.
_PER_START_TIME = 1.2e-6
_PER_GENERAL_START_TIME = 4e-6
_PER_POINT = 5e-4
_PER_OUTPUT = 0.6
_MOST_RESERVED = 0.15

_LEAST_SEARCH_SECONDS = 0.3
_LEAST_BUILDING_SECONDS = 0.4
_OVERRUN_SECONDS = 0.7
_INTERRUPTED_SECONDS = 1.2


class Pace:
    """The time of a request whose search begins now."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._earliest_end = clock.now() + min(request.limit, _LEAST_SEARCH_SECONDS)

    @property
    def elapsed(self) -> float:
        return clock.now() - self._request.started

    def search_seconds(self, points: int) -> float:
        """How much longer the search may go on if `points` schedules are to follow."""
        request = self._request
        start_times = math.prod(request.problem.start_shape)
        each = _PER_GENERAL_START_TIME if request.problem.line is None else _PER_START_TIME
        cost = points * (_PER_POINT + each * start_times) + _PER_OUTPUT * bool(request.out)
        end = request.started + max(0.995 * request.limit - cost, (1 - _MOST_RESERVED) * request.limit)
        return max(end, self._earliest_end) - clock.now()

    def lateness(self, interrupt: Interrupt) -> Callable[[], bool]:
        """A test of whether building schedules, which begins now, must be cut short.

        It always gets some processor time, so that a busy machine makes a result late and not poor.
        Writing a schedule takes about as long as building it.
        """
        request, begun = self._request, _processor_seconds()

        def is_late() -> bool:
            used = _processor_seconds() - begun
            if interrupt:
                return used > _INTERRUPTED_SECONDS
            if used < _LEAST_BUILDING_SECONDS:
                return False
            return self.elapsed + used * bool(request.out) > 1.1 * request.limit + _OVERRUN_SECONDS

        return is_late


def _processor_seconds() -> float:
    return time.thread_time() - clock.seconds_compiling()
