"""The layout of a line shop from the rows of its table: the machines of each line, in order."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from remanopt.instances.tables.draft import End, Place
from remanopt.instances.tables.operation_rows import OperationRow


def find_stations(operations: Sequence[OperationRow]) -> dict[Place, list[str]] | None:
    """The route of each line and each end, if every machine has one place and serves each product once."""
    lines: dict[Place, list[OperationRow]] = {}
    for operation in operations:
        lines.setdefault(operation.line, []).append(operation)
    visits = {(each.product, each.way.machine) for each in operations}
    places = {(each.way.machine, each.line) for each in operations}
    if len(visits) < len(operations) or len(dict(places)) < len(places) or not lines.keys() >= set(End):
        return None
    stations = {}
    for line, members in lines.items():
        if isinstance(line, End):
            route = _only_machine(members)
        else:
            route = _by_step(members) if has_steps(members) else _by_row_order(members)
        if route is None:
            return None
        stations[line] = route
    return stations


def has_steps(members: Sequence[OperationRow]) -> bool:
    return any(operation.step is not None for operation in members)


def _only_machine(members: Sequence[OperationRow]) -> list[str] | None:
    machines = {operation.way.machine for operation in members}
    return list(machines) if len(machines) == 1 else None


def _by_step(members: Sequence[OperationRow]) -> list[str] | None:
    """One row with a step is enough for a machine."""
    pairs = {(each.step, each.way.machine) for each in members if each.step is not None}
    machines = {each.way.machine for each in members}
    if len(pairs) == len(dict(pairs)) == len(machines) == len({machine for _, machine in pairs}):
        return [machine for _, machine in sorted(pairs)]
    return None


def _by_row_order(members: Sequence[OperationRow]) -> list[str] | None:
    """An order that agrees with every product's rows. If there are several, they give the same schedules."""
    visits: dict[str, dict[str, None]] = {}
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for operation in members:
        visits.setdefault(operation.product, {})[operation.way.machine] = None
        sorter.add(operation.way.machine)
    for before, after in dict.fromkeys(pair for route in visits.values() for pair in pairwise(route)):
        sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError:
        return None
