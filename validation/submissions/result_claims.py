"""What a result says beyond its schedules: which points are proved, whether it is complete, and its bound."""

import math
from collections.abc import Iterator

import numpy as np

from remanopt.common.numbers import number
from remanopt.instances.shop import Shop
from remanopt.schedules.result import Result
from remanopt.validation.checker.ticks import Bools, Floats
from remanopt.validation.indicators import best_energy, non_dominated
from remanopt.validation.scales import Scales


def scope_of(result: Result) -> str | None:
    """Why the result's proofs do not hold for its shop as such."""
    if result.constrained:
        return "it was solved under a researcher's own constraints"
    return "it was planned again, around operations that had started" if result.kept else None


def false_claims(result: Result, witnesses: Floats) -> Iterator[str]:
    """`witnesses` are non-dominated pairs that schedules are known to reach."""
    scales = Scales.of(result.shop, result.rules, result.objectives)
    points = scales.without_noise(result.front.objectives)
    bound = non_dominated(scales.without_noise(result.bound))
    for index in np.flatnonzero(_proved(result)).tolist():
        is_better = (witnesses < points[index] - (0, scales.tolerance)).any(axis=1)
        if len(better := witnesses[(witnesses <= points[index]).all(axis=1) & is_better]):
            own = _pair(points[index])
            yield f"point {index + 1}, {own}, is marked proved, but {_pair(better[0])} dominates it"
    if len(bound) and len(beating := witnesses[scales.beat(bound, witnesses)]):
        yield f"the bound is false: a schedule reaches {_pair(beating[0])}, which beats it"
    if result.stopped == "infeasible":
        if len(witnesses):
            yield f"the shop is said to have no schedule, but one reaches {_pair(witnesses[0])}"
    elif result.complete and (reason := _why_incomplete(result, scales, points, bound, witnesses)):
        yield f"the front is marked complete, but {reason}"


def remarks_on(result: Result) -> Iterator[str]:
    scales = Scales.of(result.shop, result.rules, result.objectives)
    firsts, seconds = scales.without_noise(result.front.objectives)[_proved(result)].T
    least = best_energy(non_dominated(scales.without_noise(result.bound)), firsts)
    if count := int(((least + scales.tolerance < seconds) | np.isinf(least)).sum()):
        yield f"points marked proved that the result's own bound does not bear out: {count}"
    if scope := scope_of(result):
        yield f"{scope}, and its proofs and its bound hold only for that"
    if not result.front:
        yield "the result has no schedule"


def _pair(point: Floats) -> str:
    return f"({number(point[0])}, {number(point[1])})"


def _proved(result: Result) -> Bools:
    return np.array([point.proved for point in result.front], dtype=bool)


def _reaches_floor(result: Result) -> bool:
    """Given time, a line shop can work without any gap, unless waiting costs energy itself."""
    rules = result.rules
    is_waiting_free = (rules.on_from, rules.on_until, rules.base_power) == ("first", "last", 0)
    return isinstance(result.shop, Shop) and is_waiting_free and not scope_of(result)


def _why_incomplete(
    result: Result, scales: Scales, points: Floats, bound: Floats, witnesses: Floats
) -> str | None:
    front = non_dominated(points)
    if not len(front):
        return "it has no points"
    if len(front) < len(points):
        return "it has duplicate or dominated points"
    if len(missing := witnesses[scales.beat(front, witnesses)]):
        return f"it lacks {_pair(missing[0])}"
    if _reaches_floor(result) and not math.isclose(front[-1, 1], scales.floor, rel_tol=1e-15):
        return f"it does not end at the energy floor, {number(scales.floor)}"
    if not _proved(result).all():
        return "not every point is marked proved"
    if len(bound) and (front.shape != bound.shape or (abs(front - bound) > (0, scales.tolerance)).any()):
        return "its bound is not the front itself"
    return None
