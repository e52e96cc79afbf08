"""The best of two results for one problem."""

from dataclasses import replace

import numpy as np

from remanopt.common.errors import InputError
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Front, pair_of
from remanopt.validation.checker.ticks import Floats
from remanopt.validation.indicators import best_energy, non_dominated
from remanopt.validation.reference_front import ReferenceFront
from remanopt.validation.submissions.result_claims import scope_of


def merge(old: Result, new: Result) -> Result:
    """The non-dominated points of both, above the higher of their bounds. The rest is `new`'s."""
    _require_one_problem(old, new)
    by_objectives = {
        pair_of(point): point for point in sorted([*new.front, *old.front], key=lambda point: point.proved)
    }
    front, latest = non_dominated(list(by_objectives)), ReferenceFront.of(new)
    bound, scales = _higher(ReferenceFront.of(old).bound, latest.bound), latest.scales
    if scales.beat(bound, front).any():
        raise InputError(
            f"{new.shop.name}: a checked schedule beats the other result's bound, which is false"
        )
    firsts, seconds = front.T
    just_before = best_energy(bound, firsts - scales.steps[0] / 2)
    meets = (best_energy(bound, firsts) >= seconds) & (just_before > seconds + scales.tolerance)
    points = [by_objectives[first, second] for first, second in front.tolist()]
    complete = front.shape == bound.shape and bool(meets.all())
    return replace(
        new,
        front=Front(
            replace(point, shop=new.shop, proved=point.proved or proved)
            for point, proved in zip(points, meets.tolist(), strict=True)
        ),
        bound=tuple(map(tuple, (front if complete else bound[np.isfinite(bound[:, 1])]).tolist())),
        complete=complete,
        stopped=("proved" if points else "infeasible") if complete else new.stopped,
    )


def _require_one_problem(old: Result, new: Result) -> None:
    """A bound under constraints or kept operations may be above the shop's own front."""
    if scope := scope_of(old) or scope_of(new):
        raise InputError(f"{new.shop.name}: a result cannot be merged with another, since {scope}")
    if (old.rules, old.objectives) != (new.rules, new.objectives):
        raise InputError(f"{new.shop.name}: results can only be merged under the same rules and objectives")


def _higher(first: Floats, second: Floats) -> Floats:
    corners = np.union1d(first[:, 0], second[:, 0])
    least = np.maximum(best_energy(first, corners), best_energy(second, corners))
    return non_dominated(np.column_stack([corners, least]))
