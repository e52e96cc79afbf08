"""A bound on the machines' energy: the work, and the cycles, setups and gaps that cannot be avoided."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from remanopt.instances.grid import Ints
from remanopt.models.general_bounds.loading import Island
from remanopt.models.general_bounds.relaxed import Relaxed

_MOST_OPTIONAL = 6  # machines of an island, for every choice among them to be tried


def least_energy(relaxed: Relaxed, deadlines: Sequence[int]) -> Ints:
    """For each deadline. Each island is bounded alone, by its best choice of the machines that are used."""
    grid = relaxed.grid
    setups = sum(int(grid.setup_power[machine]) * time for machine, (time, _) in relaxed.setups.items())
    least = np.full(len(deadlines), setups)
    for machines in relaxed.islands:
        is_used, being_on = _choices(relaxed, sorted(machines))
        work = Island(relaxed, sorted(machines), deadlines).least_work(is_used)
        least += (being_on[:, None] + work).min(axis=0)
    return least


def _choices(relaxed: Relaxed, machines: list[int]) -> tuple[Ints, Ints]:
    """A row of marks for each set of machines that can do the work, and what it costs to have them on."""
    groups = sorted(filter(set(machines).issuperset, relaxed.groups), key=len)
    price = {machine: _price_of_use(relaxed, machine) for machine in machines}
    marks = [(1,) if frozenset([machine]) in relaxed.groups else (1, 0) for machine in machines]
    if sum(len(each) > 1 for each in marks) > _MOST_OPTIONAL:
        return np.ones((1, len(machines)), dtype=np.int64), np.array([_one_of_each(groups, price)])
    choices = np.array(list(product(*marks)))
    serves = np.array([[machine in group for group in groups] for machine in machines])
    choices = choices[(choices @ serves).all(axis=1)]
    return choices, choices @ np.array(list(price.values()))


def _one_of_each(groups: list[frozenset[int]], price: dict[int, int]) -> int:
    """Of each set that some operation is confined to, one machine is used. Sets that are apart add up."""
    least, taken = 0, set[int]()
    for machines in groups:
        if taken.isdisjoint(machines):
            taken |= machines
            least += min(price[machine] for machine in machines)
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
