"""From one schedule of a general shop to its neighbours on the front.

With the options, sequences and switch-offs held, the timing is a linear program over differences of starts,
so its optimum lies on the grid. It is solved again for one makespan after another.
"""

from collections.abc import Iterator
from itertools import pairwise

import highspy
import numpy as np

from remanopt.schedules.features import LINE_FEATURES, SHOP_FEATURES, Feature
from remanopt.schedules.search.context import GeneralSearch
from remanopt.schedules.search.general_grid import UNLISTED
from remanopt.schedules.search.general_plan import GeneralPlan

SUPPORTS = LINE_FEATURES | SHOP_FEATURES & ~Feature.TARDINESS
_MOST_STEPS = 200  # in each direction; on a finer grid, most points will not be kept


def neighbours(plan: GeneralPlan, search: GeneralSearch) -> Iterator[GeneralPlan]:
    """Faster plans, then thriftier ones, for as long as each lies under the archive's curve."""
    timing = _Timing(plan)
    for step in (-1, 1):
        for makespan in range(plan.makespan + step, plan.makespan + step * _MOST_STEPS, step):
            other = None if search.budget.expired or makespan > plan.grid.latest else timing.within(makespan)
            if other is None or not other.curve.under(search.archive.curve):
                break
            yield other


class _Timing:
    """The columns are the starts, then the makespan, then the moment 0."""

    def __init__(self, plan: GeneralPlan) -> None:
        grid, self.plan = plan.grid, plan
        self.makespan, self.zero = grid.operation_count, grid.operation_count + 1
        self.time = grid.time[plan.option].tolist()
        self.costs = np.zeros(self.zero + 1)
        self.costs[self.makespan] = grid.base_power
        self.solver = highspy.Highs()
        self.solver.setOptionValue("output_flag", False)
        earliest = np.append(grid.release[grid.product], [0, 0]).astype(float)
        self.solver.addVars(len(earliest), earliest, np.append(np.full(self.zero, np.inf), 0))
        for before, after in grid.arcs.tolist():
            self._keep_apart(before, after, self.time[before])
        machines = grid.machine[plan.option]
        for machine in np.unique(machines).tolist():
            own = np.flatnonzero(machines == machine)
            self._hold_sequence(machine, own[np.argsort(plan.start[own])].tolist())
        self.solver.changeColsCost(len(self.costs), np.arange(len(self.costs)), self.costs)

    def _keep_apart(self, before: int, after: int, least: int) -> None:
        self.solver.addRow(least, np.inf, 2, np.array([before, after]), np.array([-1.0, 1.0]))

    def _hold_sequence(self, machine: int, operations: list[int]) -> None:
        """A gap that is switched off stays long enough for that, and any other costs its idling."""
        plan, grid, rules = self.plan, self.plan.grid, self.plan.grid.rules
        options, moment = plan.option[operations], [*plan.start.tolist(), plan.makespan, 0]
        setups = grid.setup_between(np.append(UNLISTED, options[:-1]), options)
        busy = np.append(0, grid.time[options]) + np.append(setups, 0)
        counts = [rules.on_from == "zero", *[True] * (len(operations) - 1), rules.on_until == "makespan"]
        idle_power, cycle_time = grid.idle_power[machine], grid.cycle_time[machine]
        columns = pairwise([self.zero, *operations, self.makespan])
        for (before, after), least, is_gap in zip(columns, busy.tolist(), counts, strict=True):
            gap = moment[after] - moment[before] - least
            is_off = (
                is_gap and rules.switching and gap >= cycle_time and idle_power * gap > grid.cycle[machine]
            )
            self._keep_apart(before, after, least + cycle_time * is_off)
            if is_gap and not is_off:
                self.costs[[before, after]] += -idle_power, idle_power

    def within(self, makespan: int) -> GeneralPlan | None:
        self.solver.changeColBounds(self.makespan, 0, makespan)
        self.solver.run()
        if self.solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        start = np.rint(self.solver.getSolution().col_value[: self.makespan]).astype(np.int64)
        return GeneralPlan.of(self.plan.grid, start, self.plan.option)
