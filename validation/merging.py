"""The best of two results for one shop and rules."""

from dataclasses import replace

import numpy as np

from remanopt.common.errors import InputError
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Front
from remanopt.validation.checker.facts import Floats, facts_of
from remanopt.validation.indicators import best_energy, non_dominated
from remanopt.validation.reference_front import ReferenceFront, beat_bound


def merge(old: Result, new: Result) -> Result:
    """The non-dominated points of both, above the higher of their bounds. The rest is `new`'s."""
    by_objectives = {
        (point.makespan, point.energy): point
        for point in sorted([*new.front, *old.front], key=lambda point: point.proved)
    }
    front = non_dominated(list(by_objectives))
    bound = _higher(ReferenceFront.of(old).bound, ReferenceFront.of(new).bound)
    if beat_bound(new.shop, bound, front).any():
        raise InputError(
            f"{new.shop.name}: a checked schedule beats the other result's bound, which is false"
        )
    makespans, energies = front.T
    half_step_earlier = makespans - facts_of(new.shop).step / 2
    meets = (best_energy(bound, makespans) >= energies) & (best_energy(bound, half_step_earlier) > energies)
    points = [by_objectives[makespan, energy] for makespan, energy in front.tolist()]
    complete = np.array_equal(front, bound)
    return replace(
        new,
        front=Front(
            replace(point, shop=new.shop, proved=point.proved or proved)
            for point, proved in zip(points, meets.tolist(), strict=True)
        ),
        bound=tuple(map(tuple, bound.tolist())),
        complete=complete,
        stopped="proved" if complete else new.stopped,
    )


def _higher(first: Floats, second: Floats) -> Floats:
    makespans = np.union1d(first[:, 0], second[:, 0])
    energies = np.maximum(best_energy(first, makespans), best_energy(second, makespans))
    return non_dominated(np.column_stack([makespans, energies]))
