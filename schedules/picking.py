"""Choosing one schedule of a front."""

import math
from numbers import Real
from typing import NamedTuple

import numpy as np

from remanopt.common.errors import InputError, located
from remanopt.common.numbers import number
from remanopt.instances.dates import moment
from remanopt.schedules.certified_front import CertifiedFront
from remanopt.schedules.moments import Moments
from remanopt.schedules.objectives import measures_of
from remanopt.schedules.schedule import Schedule
from remanopt.schedules.summary import why_empty

_NAMES = {"makespan": "deadline", "energy": "budget", "tardiness": "tardiness limit", "cost": "cost limit"}


class _Limit(NamedTuple):
    measure: str
    most: float

    def allows(self, point: Schedule) -> bool:
        """A cost that is typed as it was printed, to six decimals, allows its own schedule."""
        value = getattr(point, self.measure)
        return bool(min(value, round(value, 6)) <= self.most)


def pick(
    result: CertifiedFront, deadline: object, budget: object, tardiness: object, cost: object
) -> Schedule:
    if deadline is not None and budget is not None:
        raise InputError("give a deadline or an energy budget, not both")
    if not result.front:
        raise InputError(f"the result has no schedule. {why_empty(result)}")
    if deadline is not None and not isinstance(deadline, Real):
        with located("deadline"):
            deadline = moment(result.shop, deadline, end_of_day=True)
    given = zip(_NAMES, (deadline, budget, tardiness, cost), strict=True)
    limits = [_limit(result, measure, most) for measure, most in given if most is not None]
    if not limits:
        return _knee(result)
    allowed = [point for point in result.front if all(limit.allows(point) for limit in limits)]
    if not allowed:
        raise InputError(_refusal(result, limits))
    return allowed[0 if deadline is None and tardiness is None else -1]


def _limit(result: CertifiedFront, measure: str, most: object) -> _Limit:
    if measure not in measures_of(result.shop):
        lack = "prices" if measure == "cost" else "due dates"
        raise InputError(f"the {measure} cannot be limited, since the shop has no {lack}")
    if not isinstance(most, Real) or math.isnan(most):
        raise InputError(f"the {_NAMES[measure]} must be a number")
    return _Limit(measure, float(most))


def _knee(result: CertifiedFront) -> Schedule:
    above_best = result.front.objectives - result.front.objectives.min(axis=0)
    ranges = above_best.max(axis=0)
    return result.front[int((above_best / np.where(ranges > 0, ranges, 1)).sum(axis=1).round(12).argmin())]


def _refusal(result: CertifiedFront, limits: list[_Limit]) -> str:
    moments = Moments(result.shop)

    def text(measure: str, value: float) -> str:
        return moments.full(value) if measure == "makespan" and moments.calendar else number(value)

    for limit in limits:
        if not any(map(limit.allows, result.front)):
            measure, most = limit
            best = min(getattr(point, measure) for point in result.front)
            claim, possible = _proof(result, limit, best)
            return (
                f"no known schedule meets the {_NAMES[measure]} of {text(measure, most)}. "
                f"The {'shortest' if measure == 'makespan' else 'lowest'} known {measure} is "
                f"{text(measure, best)}, {claim}{'' if possible is None else text(measure, possible)}"
            )
    asked = " and ".join(f"the {_NAMES[measure]} of {text(measure, most)}" for measure, most in limits)
    return f"no known schedule meets {asked} together, though each alone can be met"


def _proof(result: CertifiedFront, limit: _Limit, best: float) -> tuple[str, float | None]:
    """What the bound says about the best known value, and the figure that ends that clause, if any."""
    if limit.measure not in result.objectives:
        first, second = result.objectives
        pair = (
            (limit.measure, second) if limit.measure in ("makespan", "tardiness") else (first, limit.measure)
        )
        return f"but the run did not aim for that: solve with --objectives {','.join(pair)}", None
    possible = min(pair[result.objectives.index(limit.measure)] for pair in result.known_bound)
    scope = " with what was kept" * bool(result.kept) + " under the added constraints" * result.constrained
    if possible >= best:
        return f"which is proved to be the least possible{scope}", None
    if possible > limit.most:
        return f"which is not proved to be the least, but{scope} none can be under ", possible
    return "which is not proved to be the least: a longer run may do better", None
