"""Each product's chains of operations, from its rows."""

import re
from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import combinations

from remanopt.common.errors import Faults, listed, shown, suggestion, warn
from remanopt.instances.tables.columns import is_filled
from remanopt.instances.tables.draft import End, Place, Routing, Way
from remanopt.instances.tables.line_layout import has_steps
from remanopt.instances.tables.operation_rows import OperationRow

_MOST_LINES = 50
_Chains = dict[str, dict[Place, list[OperationRow]]]


def line_routings(
    operations: Sequence[OperationRow], stations: dict[Place, list[str]], where: str
) -> dict[str, Routing]:
    """The routings of a line shop, whose `stations` give the order."""
    position = {machine: index for route in stations.values() for index, machine in enumerate(route)}
    stepped = {each.line for each in operations if each.step is not None}
    inferred = {
        shown(line): route
        for line, route in stations.items()
        if isinstance(line, str) and line not in stepped
    }
    _warn_of_row_order(where, inferred)
    return {
        product: {
            line: [[each.way] for each in sorted(chains[line], key=lambda each: position[each.way.machine])]
            for line in stations
            if line in chains
        }
        for product, chains in _chains(operations).items()
    }


def own_routings(operations: Sequence[OperationRow], where: str, faults: Faults) -> dict[str, Routing]:
    """Rows with the same product, line and step are the options of one operation."""
    routings: dict[str, Routing] = {}
    inferred = {}
    for product, chains in _chains(operations).items():
        routing = routings[product] = {}
        for line, members in chains.items():
            routing[line] = (
                _by_step(members, faults) if has_steps(members) else [[each.way] for each in members]
            )
            if len(members) > 1 and not has_steps(members):
                name = line.value if isinstance(line, End) else line
                inferred[f"{shown(product)}, {shown(name)}"] = [each.way.machine for each in members]
    _warn_of_row_order(where, inferred, most=8)
    _warn_of_like_lines(operations, where)
    return routings


def require_ends(operations: Sequence[OperationRow], where: str, faults: Faults) -> None:
    """A misspelt end must not pass for a line."""
    lines = {operation.line for operation in operations}
    for end in (end for end in End if end not in lines):
        hint = suggestion(end.value, [line for line in lines if isinstance(line, str)])
        faults.add(
            f"{where}: no row has the line {shown(end.value)} (if there is none, add a row with time 0)"
            + hint.replace("did you mean", "is it misspelt as")
        )


def warn_of_missing_ends(routings: dict[str, Routing], where: str) -> None:
    """A misspelt product would otherwise pass for one more, which skips nearly everything."""
    for end in End:
        if missing := [shown(product) for product, routing in routings.items() if end not in routing]:
            warn(f"{where}: product {listed(missing)} has no row for {end.value}, and so skips it")


def _chains(operations: Sequence[OperationRow]) -> _Chains:
    chains: _Chains = {}
    for operation in operations:
        chains.setdefault(operation.product, {}).setdefault(operation.line, []).append(operation)
    return chains


def _by_step(members: Sequence[OperationRow], faults: Faults) -> list[list[Way]]:
    steps: dict[int, dict[tuple[str, str | None], OperationRow]] = {}
    for each in members:
        machine = shown(each.way.machine)
        if each.step is None:
            if isinstance(each.line, End) or not is_filled(each.row, "step"):
                faults.add(
                    f"{each.row.place('step')}: product {shown(each.product)} needs a step on {machine}"
                )
        elif (
            first := steps.setdefault(each.step, {}).setdefault((each.way.machine, each.way.mode), each)
        ) is not each:
            faults.add(
                f"{each.row.place()}: product {shown(each.product)} on machine {machine} is repeated from "
                f"row {first.row.line}; a second visit needs another step, and a second speed another mode"
            )
    return [[each.way for each in steps[step].values()] for step in sorted(steps)]


def _warn_of_like_lines(operations: Sequence[OperationRow], where: str) -> None:
    """A misspelt line would run beside the one that was meant. Numbered lines are no such case."""
    counts = Counter(each.line.value if isinstance(each.line, End) else each.line for each in operations)
    stems = {name: re.sub(r"\d+|\b\w$", "", name.casefold()) for name, _ in counts.most_common(_MOST_LINES)}
    ends = [end.value for end in End]
    for usual, rare in combinations(stems, 2):
        is_like = (
            stems[usual] != stems[rare] and SequenceMatcher(None, stems[usual], stems[rare]).ratio() > 0.8
        )
        if is_like and not (usual in ends and rare in ends):
            warn(f"{where}: {shown(rare)} is read as a line of its own, and not as {shown(usual)}")


def _warn_of_row_order(where: str, routes: dict[str, list[str]], most: int | None = None) -> None:
    if routes:
        lines = [f"{name}: {' → '.join(map(shown, route))}" for name, route in list(routes.items())[:most]]
        rest = [f"and {len(routes) - len(lines):,} more"] if len(routes) > len(lines) else []
        warn(
            "\n  ".join(
                [f"{where}: no steps are given, so the order of the rows tells the routes:", *lines, *rest]
            )
        )
