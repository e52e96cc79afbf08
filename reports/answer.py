"""What a result means to a planner: its two ends, and what they save against an unplanned shop."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from remanopt.common.numbers import number
from remanopt.reports.checked import checked
from remanopt.reports.scale import Scale, has_energy, own_energy_unit, share
from remanopt.schedules.problem import Problem
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Schedule
from remanopt.schedules.search.earliest import earliest_plan


@dataclass(frozen=True)
class Answer:
    """`baseline` is the fastest schedule's order with every start as early as possible, and no switching."""

    fastest: Schedule
    thriftiest: Schedule
    baseline: Schedule
    floor: float
    least_makespan: float

    @classmethod
    def of(cls, result: Result) -> Answer:
        fastest = result.front[0]
        least_makespan = min((makespan for makespan, _ in result.bound), default=0)
        return cls(fastest, result.front[-1], _unplanned(fastest), result.energy_floor, least_makespan)

    def avoidable(self, schedule: Schedule) -> float:
        return round(schedule.energy - self.floor, 9)

    def saving(self, schedule: Schedule) -> float:
        return round(self.baseline.energy - schedule.energy, 9)


def in_lines(result: Result, schedule: Schedule, scale: Scale) -> list[str]:
    """One schedule of a result, for the terminal."""
    place = f"{result.front.index(schedule) + 1} of {len(result.front)}"
    makespan = [_exact(schedule.makespan, scale.time_unit), scale.clock(schedule.makespan)]
    lines = [
        f"{result.shop.name}: schedule {place}, {'' if schedule.proved else 'not '}proved optimal",
        f"Makespan: {' = '.join(filter(None, makespan))}",
    ]
    if not has_energy(result.shop):
        return lines
    answer = Answer.of(result)
    saved, baseline = answer.saving(schedule), answer.baseline
    energy = _exact(schedule.energy, own_energy_unit(result.shop))
    if scale.factor != 1:
        energy += f" = {scale.energy(schedule.energy)}"
    return [
        *lines,
        f"Energy: {', '.join([energy, *scale.effects(schedule.energy)])}",
        f"Saving: {', '.join([scale.energy(saved), *scale.effects(saved)])}",
        f"  That is {share(saved, baseline.energy)} of the total and "
        f"{share(saved, answer.avoidable(baseline))} of the avoidable energy\n"
        "  of the fastest order with earliest starts and no switching.",
    ]


def _exact(value: float, unit: str | None) -> str:
    return f"{number(value)} {unit or ''}".rstrip()


def _unplanned(fastest: Schedule) -> Schedule:
    shop, grid = fastest.shop, Problem(fastest.shop, replace(fastest.rules, switching=False)).line_grid
    checked(fastest)
    plan = earliest_plan(grid, np.argsort(fastest.start, axis=1), switching=False)
    baseline = Problem(shop, replace(fastest.rules, switching=False)).schedule_of(plan)
    checked(baseline)
    return baseline
