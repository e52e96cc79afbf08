"""What a result means to a planner: its two ends, and what they save against an unplanned shop."""

from __future__ import annotations

from dataclasses import dataclass

from remanopt.common.numbers import number
from remanopt.instances.general import GeneralShop, product_names
from remanopt.reports.baseline import Baseline, baseline_of
from remanopt.reports.checked import checked
from remanopt.reports.job_lists import lateness
from remanopt.reports.scale import Scale, has_energy, money, own_energy_unit, share
from remanopt.schedules.moments import Moments
from remanopt.schedules.result import Result
from remanopt.schedules.schedule import Schedule, avoidable_energy
from remanopt.schedules.summary import scope


@dataclass(frozen=True)
class Answer:
    """`fastest` is best in the first objective, be that makespan or tardiness; `least_first` is its bound."""

    fastest: Schedule
    thriftiest: Schedule
    baseline: Baseline
    floor: float
    least_first: float

    @classmethod
    def of(cls, result: Result) -> Answer:
        least_first = min(first for first, _ in result.known_bound)
        return cls(result.front[0], result.front[-1], baseline_of(result), result.energy_floor, least_first)

    def avoidable(self, schedule: Schedule) -> float:
        return avoidable_energy(schedule, self.floor)

    def saving(self, schedule: Schedule) -> float:
        return round(self.baseline.schedule.energy - schedule.energy, 9)

    def shares(self, before: Schedule, after: Schedule) -> tuple[str, str]:
        """The energy spared, as shares of the earlier total and of the earlier avoidable energy."""
        avoidable = self.avoidable(before)
        return share(before.energy - after.energy, before.energy), share(
            avoidable - self.avoidable(after), avoidable
        )

    def late_count(self, schedule: Schedule) -> int:
        if not isinstance(schedule.shop, GeneralShop):
            return 0
        audit = self.baseline.audit if schedule is self.baseline.schedule else checked(schedule)
        return sum(map(bool, lateness(schedule.shop, audit)))

    def late(self, schedule: Schedule) -> str:
        """Such as: 2 of 25 orders late."""
        count, orders = self.late_count(schedule), len(product_names(schedule.shop))
        return f"{count:,} of {orders:,} order{'s' * (orders != 1)} late" if count else "no order late"

    def money_saved(self, schedule: Schedule) -> str:
        """Such as: costs 81.20 (9.9%) less than the baseline."""
        before = self.baseline.schedule.cost or 0
        saved = round(before - (schedule.cost or 0), 6)
        if not saved:
            return "costs the same as the baseline"
        part = f" ({share(abs(saved), before)})" if before > 0 else ""
        return f"costs {money(abs(saved))}{part} {'less' if saved > 0 else 'more'} than the baseline"


def in_lines(result: Result, schedule: Schedule, scale: Scale) -> list[str]:
    """One schedule of a result, for the terminal."""
    place = f"{result.front.index(schedule) + 1} of {len(result.front)}"
    moments, answer = Moments(result.shop), Answer.of(result)
    makespan = [_exact(schedule.makespan, scale.time_unit), scale.clock(schedule.makespan)]
    done = f", done {moments.full(schedule.makespan)}" if moments.calendar else ""
    lines = [
        f"{result.shop.name}: schedule {place}, {'' if schedule.proved else 'not '}proved optimal",
        *scope(result),
        f"Makespan: {' = '.join(filter(None, makespan))}{done}",
    ]
    if schedule.tardiness is not None:
        lines.append(
            f"Tardiness: {_exact(schedule.tardiness, scale.time_unit)}, with {answer.late(schedule)}; "
            f"the baseline has {answer.late(answer.baseline.schedule)}"
        )
    if schedule.cost is not None:
        lines.append(f"Cost: {money(schedule.cost)}; it {answer.money_saved(schedule)}")
    if has_energy(schedule):
        lines += _energy_lines(answer, schedule, scale)
    elif schedule.tardiness is None:
        return lines
    return [*lines, f"Baseline: {answer.baseline.rule}. {answer.baseline.caveat}".rstrip()]


def _energy_lines(answer: Answer, schedule: Schedule, scale: Scale) -> list[str]:
    energy, saved = _exact(schedule.energy, own_energy_unit(schedule.shop)), answer.saving(schedule)
    if scale.factor != 1:
        energy += f" = {scale.energy(schedule.energy)}"
    lines = [f"Energy: {', '.join([energy, *scale.effects(schedule.energy)])}"]
    if saved < 0:
        return [*lines, f"  That is {scale.energy(-saved)} more than the baseline's."]
    shares = answer.shares(answer.baseline.schedule, schedule)
    return [
        *lines,
        f"Saving: {', '.join([scale.energy(saved), *scale.effects(saved)])}",
        "  That is {} of the total and {} of the avoidable energy of the baseline.".format(*shares),
    ]


def _exact(value: float, unit: str | None) -> str:
    return f"{number(value)} {unit or ''}".rstrip()
