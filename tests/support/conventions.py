"""Energy conventions for tests, and the least energy of one order under them."""

import numpy as np
from hypothesis import strategies as st
from scipy.optimize import Bounds, LinearConstraint, milp

from remanopt.schedules.rules import Rules
from support.general import CASES

LINE_CASES = [c for c in CASES if c.name.startswith("line-") and c.keywords["sequencing"] == "permutation"]


def conventions():
    """A Hypothesis strategy for the rules of permutation sequencing."""
    return st.builds(
        Rules,
        switching=st.sampled_from([True, True, False]),
        on_from=st.sampled_from(["zero", "first"]),
        on_until=st.sampled_from(["makespan", "last"]),
        first_cycle=st.booleans(),
        base_power=st.sampled_from([0, 0, 0, 2, 0.5]),
    )


def least_energy(grid, order, limit, switching):
    """An integer program for one order, with every machine's gaps and none of the decoder's shortcuts."""
    costs, uppers, rows = [], [], []

    def variable(upper, cost=0):
        costs.append(cost)
        uppers.append(upper)
        return len(costs) - 1

    def at_least(bound, *terms):
        rows.append((bound, terms))

    def gap(machine, free, length, busy):
        """From `length` after the time `free` to the time `busy`."""
        is_off, idle = variable(switching, grid.cycle[machine]), variable(limit, grid.idle_power[machine])
        at_least(length, (busy, 1), (free, -1), (is_off, -grid.cycle_time[machine]))
        at_least(-length, (busy, -1), (free, 1), (is_off, limit), (idle, 1))

    zero, makespan = variable(0), variable(limit, grid.base_power)
    start = {operation: variable(limit) for operation in zip(*np.nonzero(grid.time), strict=True)}
    is_last = {operation: variable(1) for operation in start}
    at_least(bool(start), *((each, 1) for each in is_last.values()))
    for (machine, product), own in start.items():
        time = grid.time[machine, product]
        at_least(time, (makespan, 1), (own, -1))
        at_least(-time - limit, (makespan, -1), (own, 1), (is_last[machine, product], -limit))
        line = next((line for line in grid.lines if machine in line), range(machine))
        for before in {0, *line}:
            if before < machine and (before, product) in start:
                at_least(grid.time[before, product], (own, 1), (start[before, product], -1))
        sequence = [each for each in order if grid.time[machine, each]]
        if place := sequence.index(product):
            gap(machine, start[machine, sequence[place - 1]], grid.time[machine, sequence[place - 1]], own)
        elif grid.on_from_zero:
            gap(machine, zero, 0, own)
        if product == sequence[-1] and grid.on_until_makespan:
            gap(machine, own, time, makespan)
    matrix = np.zeros((len(rows), len(costs)))
    for row, (_, terms) in zip(matrix, rows, strict=True):
        for column, factor in terms:
            row[column] += factor
    constraints = LinearConstraint(matrix, lb=[bound for bound, _ in rows])
    solved = milp(
        costs, constraints=constraints, integrality=1, bounds=Bounds(0, uppers), options={"mip_rel_gap": 0}
    )
    return round(solved.fun)
