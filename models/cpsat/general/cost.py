"""The cost of a schedule. With P the integral of the price, a power drawn from a to b costs P(b) − P(a)."""

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr

from remanopt.instances.grid import Ints
from remanopt.models.cpsat.general.gaps import Gaps
from remanopt.models.cpsat.general.terms import Linear, Pieces, Ranged
from remanopt.models.cpsat.general.variables import Task, Timeline, Variables
from remanopt.schedules.search.general_grid import GeneralGrid
from remanopt.schedules.search.open_time import OpenTime


def plant_cost(v: Variables) -> Linear:
    if not v.grid.base_power:
        return 0
    return v.grid.base_power * Pieces(v, v.makespan, v.grid.price_from, v.true).of(v.grid.price_until)


def machine_cost(v: Variables, timeline: Timeline, gaps: Gaps | None) -> Linear:
    grid, tariff = v.grid, _OpenTariff(v.grid, timeline.clock)
    costs: list[Linear] = []
    busy: list[Linear] = []
    for task in timeline.tasks:
        work, setup = _prices_of(v, tariff, task)
        costs += [int(grid.power[task.option]) * work, int(grid.setup_power[timeline.machine]) * setup]
        busy += [work, setup]
    if gaps:
        costs.append(_standby_cost(v, timeline, gaps, LinearExpr.sum(busy)))
    return LinearExpr.sum(costs)


class _OpenTariff:
    """P on a machine's own clock: the breaks are left out."""

    def __init__(self, grid: GeneralGrid, clock: OpenTime) -> None:
        self.grid, self.clock = grid, clock
        self.knots = np.union1d(clock.at(grid.price_from), clock.at(clock.breaks[:, 0]))
        self._closed = np.append(0, np.cumsum(np.diff(grid.price_until(clock.breaks))))

    def until(self, readings: Ints) -> Ints:
        times = self.clock.begin(readings)
        past = np.searchsorted(self.clock.breaks[:, 1], times, side="right")
        integral: Ints = self.grid.price_until(times) - self._closed[past]
        return integral


def _prices_of(v: Variables, tariff: _OpenTariff, task: Task) -> tuple[Linear, Linear]:
    """The integral of the price over a task's work, and over its setup."""
    fixed, paid = task.fixed_setup, tariff.until
    knots = np.add.outer(tariff.knots, [-task.time, 0, fixed or 0])
    pieces = Pieces(v, task.reading, knots, task.chosen)
    work = pieces.of(lambda reading: paid(reading + task.time) - paid(reading))
    if fixed is not None:
        return work, pieces.of(lambda reading: paid(reading) - paid(reading - fixed))
    setup = pieces.of(paid) - Pieces(v, task.begin_reading, tariff.knots, task.chosen).of(paid)
    # Redundant, for speed: the relaxation knows little of a difference between two integrals.
    v.model.add(setup >= int(v.grid.price.min()) * task.setup)
    return work, setup


def _standby_cost(v: Variables, timeline: Timeline, gaps: Gaps, busy: LinearExpr) -> Linear:
    """Idling from `on` to `until`, less the busy time; and for each sleep, switching in place of idling."""
    grid, machine = v.grid, timeline.machine
    paid, idle_power = grid.price_until, int(grid.idle_power[machine])

    def switch(time: Ranged, counts: IntVar, length: int, power: int) -> Linear:
        """The cost of idling up to `time`, and of a power from there for a length, which may be negative."""
        pieces = Pieces(v, time, np.add.outer(grid.price_from, [0, -length]), counts)
        return pieces.of(lambda t: idle_power * paid(t) + power * (paid(t + length) - paid(t)))

    def cycle(off: Ranged, on: Ranged, counts: IntVar, is_paid: bool = True) -> Linear:
        going_off = switch(off, counts, int(grid.off_time[machine]), int(grid.off_power[machine]) * is_paid)
        return going_off - switch(
            on, counts, -int(grid.on_time[machine]), int(grid.on_power[machine]) * is_paid
        )

    cycles = [cycle(sleep.begin, sleep.end, sleep.is_off) for sleep in gaps.sleeps]
    cycles.append(cycle(gaps.until, gaps.on, timeline.is_used, grid.rules.first_cycle))
    cost = LinearExpr.sum(cycles) - idle_power * busy
    # Redundant, for speed: no energy is cheaper than the least price.
    count = (
        LinearExpr.sum([sleep.is_off for sleep in gaps.sleeps]) + grid.rules.first_cycle * timeline.is_used
    )
    least = int(grid.price.min()) * (idle_power * gaps.idle + int(grid.cycle[machine]) * count)
    surplus = v.whole(
        0,
        int(np.ptp(grid.price))
        * int(grid.highest_power[machine])
        * (v.scope.end + int(grid.cycle_time[machine])),
    )
    v.model.add(cost == least + surplus)
    return least + surplus
