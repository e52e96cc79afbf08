"""The settings of a run: their defaults, and the refusal of values that make no sense."""

import math
import os
from numbers import Integral, Real
from typing import Literal

from remanopt.common.errors import InputError
from remanopt.schedules.problem import Problem

Points = int | Literal["all"] | None

DEFAULT_SECONDS = 60.0
DEFAULT_POINTS = 300
DEFAULT_START_TIMES = 2_000_000
MOST_JOBS = 1024


def seconds(time_limit: float | None, iterations: int | None = None) -> float:
    """The time limit in force. With iterations and no time limit, it is infinite."""
    if time_limit is None:
        return DEFAULT_SECONDS if iterations is None else math.inf
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not time_limit > 0:
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit!r}")
    return float(time_limit)


def most_points(points: Points, problem: Problem) -> int | None:
    """How many points are kept, or None for all."""
    if points == "all":
        return None
    if points is None:
        operations = max(1, len(problem.line.rows) if problem.line else problem.general_grid.operation_count)
        return max(2, min(DEFAULT_POINTS, DEFAULT_START_TIMES // operations))
    return whole("points", points, least=2)


def cores(jobs: int | None) -> int:
    """How many threads search. By default, one for each core that this process may use."""
    if jobs is not None:
        return whole("jobs", jobs, least=1, most=MOST_JOBS)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def whole(name: str, value: object, *, least: int, most: int = 2**63 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    if int(value) > most:
        raise InputError(f"{name} must be at most {most}, not {value!r}")
    return int(value)
