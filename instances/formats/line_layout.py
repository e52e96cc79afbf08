"""The layout of a shop from the rows of its table: which machines make up each line, and in what order."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from remanopt.common.errors import Faults, InputError, listed, shown, suggestion, warn
from remanopt.instances.formats.operation_rows import ENDS, Operation


def find_routes(operations: Sequence[Operation], where: str, faults: Faults) -> dict[str, list[str]]:
    """The machines of each line in order, with `disassembly` and `assembly` as lines of one machine."""
    lines = _by_line(operations, faults)
    routes: dict[str, list[str]] = {}
    inferred = []
    for line, members in lines.items():
        with faults.collecting():
            if line in ENDS:
                routes[line] = [_only_machine(members)]
            elif any("step" in operation.numbers for operation in members):
                routes[line] = _by_step(members, faults)
            else:
                routes[line] = _by_row_order(members, where)
                inferred.append(f"{shown(line)}: {' → '.join(map(shown, routes[line]))}")
    for end in ENDS:
        if end not in lines:
            hint = suggestion(end, lines.keys() - ENDS).replace("did you mean", "is it misspelt as")
            faults.add(
                f"{where}: no row has the line {shown(end)} (if there is none, add a row with time 0){hint}"
            )
    if inferred:
        warn(
            "\n  ".join(
                [f"{where}: no steps are given, so the order of the rows tells the routes:", *inferred]
            )
        )
    return routes


def _by_line(operations: Sequence[Operation], faults: Faults) -> dict[str, list[Operation]]:
    lines: dict[str, list[Operation]] = {}
    firsts: dict[str, Operation] = {}
    for operation in operations:
        first = firsts.setdefault(operation.machine, operation)
        if first.line != operation.line:
            faults.add(
                f"{operation.row.place('line')}: machine {shown(operation.machine)} is on line "
                f"{shown(operation.line)} here, but on {shown(first.line)} in row {first.row.line}; "
                "a machine belongs to one line, and needs a name of its own"
            )
        else:
            lines.setdefault(operation.line, []).append(operation)
    return lines


def _only_machine(members: Sequence[Operation]) -> str:
    first = members[0]
    for other in members:
        if other.machine != first.machine:
            cause = f"{first.line} has one machine, but this is {shown(other.machine)}"
            raise other.row.fault("machine", f"{cause} and row {first.row.line} has {shown(first.machine)}")
    return first.machine


def _by_step(members: Sequence[Operation], faults: Faults) -> list[str]:
    of_machine: dict[str, Operation] = {}
    at_step: dict[float, Operation] = {}
    for operation in (member for member in members if "step" in member.numbers):
        step = operation.numbers["step"]
        first = of_machine.setdefault(operation.machine, operation)
        if first.numbers["step"] != step:
            faults.add(
                f"{operation.row.place('step')}: machine {shown(operation.machine)} is step {step:g} here, "
                f"but step {first.numbers['step']:g} in row {first.row.line}; a step is a place on the line"
            )
        elif (
            holder := at_step.setdefault(step, operation)
        ).machine != operation.machine and first is operation:
            faults.add(
                f"{operation.row.place('step')}: step {step:g} of line {shown(operation.line)} is "
                f"{shown(operation.machine)} here, but {shown(holder.machine)} in row {holder.row.line}"
            )
    for machine, operation in {member.machine: member for member in reversed(members)}.items():
        if machine not in of_machine and not operation.row.has("step"):
            faults.add(f"{operation.row.place('step')}: no row gives the step of machine {shown(machine)}")
    return [at_step[step].machine for step in sorted(at_step)]


def _by_row_order(members: Sequence[Operation], where: str) -> list[str]:
    """An order that agrees with every product's rows. If there are several, they give the same schedules."""
    visits: dict[str, dict[str, None]] = {}
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for operation in members:
        visits.setdefault(operation.product, {})[operation.machine] = None
        sorter.add(operation.machine)
    for before, after in dict.fromkeys(pair for route in visits.values() for pair in pairwise(route)):
        sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError as error:
        machines = listed([shown(machine) for machine in error.args[1][1:]])
        raise InputError(
            f"{where}: on line {shown(members[0].line)}, the products' rows disagree on the order of "
            f"{machines}; add a step column, or put each product's rows in the order of the line"
        ) from None
