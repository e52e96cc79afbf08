"""Of schedules that differ only by an exchange of equal products or equal machines, one is enough.

The one that stays is chosen so that the known plan is among them. Any schedule gets there by sorting its
products first and its machines then, since the second step moves no start.
"""

from itertools import pairwise

import numpy as np

from remanopt.models.cpsat.general.variables import Variables
from remanopt.models.equals import equal_machines, equal_products
from remanopt.schedules.search.general_plan import GeneralPlan

_MOST_TASKS = 30  # of each machine; clauses on later ones are long and prune little


def order_equal_products(v: Variables, known: GeneralPlan | None) -> None:
    for products in equal_products(v.grid):
        operations = v.grid.first_operation[products]
        if known:
            operations = operations[np.argsort(known.start[operations], kind="stable")]
        for earlier, later in pairwise(operations.tolist()):
            v.model.add(v.start[earlier].value <= v.start[later].value)


def order_equal_machines(v: Variables, known: GeneralPlan | None) -> None:
    """A machine gets a task only if the one before it has an earlier task of their common list."""
    tasks = {timeline.machine: timeline.tasks for timeline in v.timelines}

    def first_use(machine: int) -> int:
        used = [known is not None and known.option[task.operation] == task.option for task in tasks[machine]]
        return [*used, True].index(True)

    for machines in equal_machines(v.grid):
        for earlier, later in pairwise(sorted(machines, key=first_use)):
            for place, task in enumerate(tasks[later][:_MOST_TASKS]):
                v.model.add_bool_or(~task.chosen, *(each.chosen for each in tasks[earlier][:place]))
