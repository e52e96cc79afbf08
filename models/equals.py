"""Machines, and products, that can change places in every schedule without changing its objectives."""

from collections import defaultdict
from collections.abc import Hashable, Iterable

import numpy as np

from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid


def equal_machines(grid: GeneralGrid) -> list[list[int]]:
    """Every machine that has an option, in groups. Equal machines have equal options in the same order."""
    constants = np.column_stack(
        [grid.idle_power, grid.setup_power, grid.on_time, grid.on_power, grid.off_time, grid.off_power]
    )
    ways = np.column_stack([grid.operation, grid.time, grid.power, grid.setup])

    def traits(machine: int) -> Hashable:
        options = np.flatnonzero(grid.machine == machine)
        listed = options[grid.changeover_row[options] != UNLISTED]
        setups = grid.setup_between(listed[:, None], listed)
        arrays = constants[machine], grid.breaks_of(machine), ways[options], grid.operation[listed], setups
        return tuple(array.tobytes() for array in arrays)

    return _grouped((machine, traits(machine)) for machine in np.unique(grid.machine).tolist())


def equal_products(grid: GeneralGrid) -> list[list[int]]:
    """Every product that has an operation, in groups. Families matter only where there are setups."""
    ways = np.column_stack([grid.operation, grid.machine, grid.time, grid.power, grid.setup])
    arc_owner = grid.product[grid.arcs[:, 0]]

    def traits(product: int) -> Hashable:
        first, following = grid.first_operation[product : product + 2]
        own = ways[grid.first_option[first] : grid.first_option[following]] - [first, 0, 0, 0, 0]
        family = grid.family[product] if grid.longest_setup[own[:, 1]].any() else None
        dates = grid.release[product], grid.due[product], grid.weight[product]
        return own.tobytes(), (grid.arcs[arc_owner == product] - first).tobytes(), family, dates

    return _grouped((product, traits(product)) for product in np.unique(grid.product).tolist())


def _grouped(items: Iterable[tuple[int, Hashable]]) -> list[list[int]]:
    groups = defaultdict(list)
    for item, traits in items:
        groups[traits].append(item)
    return list(groups.values())
