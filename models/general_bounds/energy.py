"""A bound on the machines' energy: the least work, and the cycles, setups and gaps that cannot be avoided."""

import numpy as np

from remanopt.models.general_bounds.relaxed import Relaxed


def least_energy(relaxed: Relaxed) -> int:
    grid = relaxed.grid
    work = int(relaxed.least(grid.time * grid.power).sum())
    setups = sum(int(grid.setup_power[machine]) * time for machine, (time, _) in relaxed.setups.items())
    return work + setups + _being_on(relaxed)


def _being_on(relaxed: Relaxed) -> int:
    """Of each set that some operation is confined to, one machine is used. Sets that are apart add up."""
    least, taken = 0, set[int]()
    for machines in sorted(relaxed.groups, key=len):
        if taken.isdisjoint(machines):
            taken |= machines
            least += min(_price_of_use(relaxed, machine) for machine in machines)
    return least


def _price_of_use(relaxed: Relaxed, machine: int) -> int:
    """Its first cycle, and the gaps before its earliest setup and after its latest work, where they count."""
    grid, rules = relaxed.grid, relaxed.grid.rules
    own, cycle = grid.operation[grid.machine == machine], int(grid.cycle[machine])
    pauses = int(np.diff(grid.breaks_of(machine)).sum())  # which a setup may reach back across
    longest_setup = int(grid.longest_setup[machine])
    before = max(0, int(relaxed.head[own].min()) - longest_setup - pauses * bool(longest_setup))
    gaps = [before * (rules.on_from == "zero"), int(relaxed.tail[own].min()) * (rules.on_until == "makespan")]
    idling = [int(grid.idle_power[machine]) * gap for gap in gaps]
    return cycle * rules.first_cycle + sum(min(cost, cycle) if rules.switching else cost for cost in idling)
