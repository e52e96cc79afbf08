"""The plain schedule of a general shop: product by product, each operation where it ends soonest."""

from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush

import numpy as np

from remanopt.instances.grid import Ints
from remanopt.schedules.features import LINE_FEATURES, SHOP_FEATURES, Feature
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid
from remanopt.schedules.search.general_plan import GeneralPlan
from remanopt.schedules.search.open_time import ScalarOpenTime

SUPPORTS = LINE_FEATURES | SHOP_FEATURES | Feature.BREAKS | Feature.COST | Feature.KEPT


def due_date_order(grid: GeneralGrid) -> Ints:
    """Products by due date, then those without one, and by release among equals."""
    return np.lexsort((grid.release, grid.due, grid.weight == 0))


def after_kept(grid: GeneralGrid, order: Ints) -> Ints | None:
    """The order nearest to `order` that a common order allows after the kept operations, if any does."""
    kept = np.flatnonzero(grid.kept_start != UNLISTED)
    if grid.rules.sequencing == "free" or not len(kept):
        return order
    rank = np.argsort(order)[grid.product].tolist()
    graph = TopologicalSorter[int](dict.fromkeys(range(len(order)), ()))
    last: dict[int, int] = {}
    waiting = np.flatnonzero(grid.kept_start == UNLISTED).tolist()
    for operation in kept[np.argsort(grid.kept_start[kept])].tolist() + waiting:
        option = int(grid.kept_option[operation])
        machines = set(grid.machine[grid.options_of(operation) if option == UNLISTED else [option]].tolist())
        machine = machines.pop()
        if not machines and last.get(machine, rank[operation]) != rank[operation]:
            graph.add(rank[operation], last[machine])
        if option != UNLISTED:
            last[machine] = rank[operation]
    try:
        graph.prepare()
    except CycleError:
        return None
    ready: list[int] = []
    ranks = []
    while graph.is_active():
        for each in graph.get_ready():
            heappush(ready, each)
        ranks.append(heappop(ready))
        graph.done(ranks[-1])
    return order[ranks]


def earliest_general_plan(grid: GeneralGrid, order: Ints) -> GeneralPlan:
    """Every machine follows `order`, after what is kept. The plan may overrun a horizon."""
    machines = [_Machine(grid, machine) for machine in range(grid.machine_count)]
    machine_of, time = grid.machine.tolist(), grid.time.tolist()
    before: list[list[int]] = [[] for _ in range(grid.operation_count)]
    for earlier, later in grid.arcs.tolist():
        before[later].append(earlier)
    start, option, end = grid.kept_start.tolist(), grid.kept_option.tolist(), [0] * grid.operation_count
    for operation in np.argsort(grid.kept_start)[np.count_nonzero(grid.kept_start == UNLISTED) :].tolist():
        machine = machines[machine_of[option[operation]]]
        end[operation] = machine.clock.end(machine.clock.at(start[operation]) + time[option[operation]])
        machine.last, machine.free = option[operation], max(end[operation], grid.moment)
    for product in order.tolist():
        for operation in range(grid.first_operation[product], grid.first_operation[product + 1]):
            if option[operation] != UNLISTED:
                continue
            ready = max([int(grid.release[product]), *(end[earlier] for earlier in before[operation])])
            end[operation], start[operation], option[operation] = min(
                machines[machine_of[each]].soonest(each, time[each], ready)
                for each in grid.options_of(operation)
            )
            machine = machines[machine_of[option[operation]]]
            machine.last, machine.free = option[operation], end[operation]
    return GeneralPlan.of(grid, np.array(start), np.array(option))


class _Machine:
    """The last option placed on a machine, and when it is free."""

    def __init__(self, grid: GeneralGrid, machine: int) -> None:
        self.grid, self.last, self.free = grid, UNLISTED, grid.moment
        self.has_setups = bool(grid.longest_setup[machine])
        self.clock = ScalarOpenTime(grid.breaks_of(machine))

    def soonest(self, option: int, time: int, ready: int) -> tuple[int, int, int]:
        """The end, the start and the option, if it comes next."""
        setup = int(self.grid.setup_between(self.last, option)) if self.has_setups else 0
        reading = max(self.clock.at(self.free) + setup, self.clock.at(ready))
        return self.clock.end(reading + time), self.clock.begin(reading), option
