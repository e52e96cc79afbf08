"""Equal machines share one network, and equal products one set of arcs. That leaves no symmetry."""

import numpy as np

from remanopt.instances.grid import Ints
from remanopt.models.equals import equal_machines, equal_products
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid

_MOST_ARCS = 60_000
_MOST_OPTIONS = 5_000  # beyond which it takes too long even to look for equals
_GAP_ARCS = 7  # for each moment and family


class Lots:
    """`machines` and `operations` map the first of each group of equals to all its members.

    Only products of one operation form lots, since a flow cannot tell whose parts meet in an assembly.
    """

    def __init__(self, grid: GeneralGrid) -> None:
        self.grid = grid
        sizes = np.diff(grid.first_operation)
        self.has_one_order = grid.rules.sequencing == "permutation" and bool((sizes > 1).any())
        self.machines = {machine: [machine] for machine in np.unique(grid.machine).tolist()}
        self.operations = {operation: [operation] for operation in range(grid.operation_count)}
        if self.has_one_order or (grid.kept_start != UNLISTED).any():
            return
        self.machines = {machines[0]: machines for machines in equal_machines(grid)}
        for products in equal_products(grid):
            if sizes[products[0]] == 1:
                lot = grid.first_operation[products].tolist()
                self.operations[lot[0]] += [self.operations.pop(other)[0] for other in lot[1:]]

    def options_on(self, machine: int) -> Ints:
        grid = self.grid
        return np.flatnonzero((grid.machine == machine) & np.isin(grid.operation, list(self.operations)))

    def twin(self, option: int, operation: int, machine: int) -> int:
        """The same option, of an equal operation on an equal machine."""
        grid = self.grid

        def alike(operation: int, machine: int) -> list[int]:
            return [each for each in grid.options_of(operation) if grid.machine[each] == machine]

        return alike(operation, machine)[alike(grid.operation[option], grid.machine[option]).index(option)]

    @property
    def arc_count(self) -> int:
        """About how many arcs the networks have, up to the horizon."""
        grid, count = self.grid, len(self.grid.arcs)
        for machine in self.machines:
            options = self.options_on(machine)
            families = 1 + len(np.unique(grid.option_family[options])) if grid.longest_setup[machine] else 1
            count += families * (len(options) + _GAP_ARCS)
        return count * grid.latest


def small_lots(grid: GeneralGrid) -> Lots | None:
    """The shop's lots, if cost is an objective and the networks are small enough."""
    if grid.objectives.second != "cost" or len(grid.time) > _MOST_OPTIONS:
        return None
    lots = Lots(grid)
    return lots if lots.arc_count <= _MOST_ARCS else None
