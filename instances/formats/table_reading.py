"""The shop from a table with one row per operation."""

import os
from collections.abc import Sequence

from remanopt.common import units
from remanopt.common.errors import Faults, InputError, listed, located, shown, suggestion, warn
from remanopt.common.tables.table import Table, read_table
from remanopt.instances.formats.line_layout import find_routes
from remanopt.instances.formats.operation_rows import ENDS, Operation, name_in, read_operations
from remanopt.instances.formats.spellings import unify_spellings
from remanopt.instances.shop import MACHINE_CONSTANTS, Line, Machine, Shop, Units

_REQUIRED = ("product", "line", "machine", "time", "power")
_OPTIONAL = ("step", *MACHINE_CONSTANTS, "shop_name")


def read_shop_table(
    path: str | os.PathLike[str],
    data: bytes,
    name: str,
    *,
    pick: str | int | None = None,
    encoding: str | None = None,
    time_step: float | None = None,
) -> Shop:
    """The shop in a CSV, TSV or xlsx file. `name` is its name, unless the table gives one."""
    table = read_table(path, [_REQUIRED], optional=_OPTIONAL, encoding=encoding, pick=pick, data=data)
    if not table.rows:
        raise InputError(f"{table.where}: there are no rows under the header")
    shop_units = _check_header(table)
    faults = Faults(table.where)
    operations = read_operations(table, shop_units, time_step, faults)
    unify_spellings(operations, table.where)
    routes = find_routes(operations, table.where, faults)
    by_machine = _by_machine(operations, faults)
    constants = {machine: _constants(list(rows.values()), faults) for machine, rows in by_machine.items()}
    with faults.collecting():
        name = _shop_name(table) or name
    faults.raise_any()
    _warn_of_blanks(table, operations, constants)
    products = tuple(dict.fromkeys(operation.product for operation in operations))
    _warn_of_missing_ends(table.where, products, {end: by_machine[routes[end][0]] for end in ENDS})

    def machine(name: str) -> Machine:
        numbers = [each.numbers if (each := by_machine[name].get(product)) else {} for product in products]
        time, power = (tuple(row.get(key, 0) for row in numbers) for key in ("time", "power"))
        return Machine(name, time, power, **constants[name])

    with located(table.where):
        disassembly, assembly = (machine(routes.pop(end)[0]) for end in ENDS)
        lines = tuple(Line(line, tuple(map(machine, route))) for line, route in routes.items())
        return Shop(name, products, disassembly, lines, assembly, shop_units)


def _check_header(table: Table) -> Units:
    """The shop's units, once it is clear that no column is misspelt and that every one can be converted."""
    faults = Faults(table.where)
    absent = [name for name in (*MACHINE_CONSTANTS, "step") if name not in table.columns]
    for name in table.columns:
        if name not in table.known and (hint := suggestion(name, absent)):
            faults.add(f"{table.where}: unknown column {shown(name)}{hint} Correct it, or remove it")
    for name in MACHINE_CONSTANTS:
        main = name.rpartition("_")[2]
        unit, target = table.columns[name].unit if name in table.columns else None, table.columns[main].unit
        with faults.collecting(), located(f"{table.where}, column {name}"):
            if unit and not target:
                raise InputError(
                    f"it is in {shown(unit)}, but {main} has no unit; give one, as in '{main} ({unit})'"
                )
            if unit and target:
                units.factor(unit, target)
    faults.raise_any()
    with located(table.where):
        return Units(table.columns["time"].unit, table.columns["power"].unit)


def _by_machine(operations: Sequence[Operation], faults: Faults) -> dict[str, dict[str, Operation]]:
    by_machine: dict[str, dict[str, Operation]] = {}
    for operation in operations:
        first = by_machine.setdefault(operation.machine, {}).setdefault(operation.product, operation)
        if first is not operation and first.line == operation.line:
            faults.add(
                f"{operation.row.place()}: product {shown(operation.product)} on machine "
                f"{shown(operation.machine)} is repeated from row {first.row.line}"
            )
    return by_machine


def _constants(operations: Sequence[Operation], faults: Faults) -> dict[str, float]:
    """What the rows of one machine say about it."""
    constants = {}
    for key in MACHINE_CONSTANTS:
        sources = {each.numbers[key]: each for each in reversed(operations) if key in each.numbers}
        ordered = sorted(sources.values(), key=lambda each: each.row.line)
        if ordered:
            constants[key] = ordered[0].numbers[key]
        for other in ordered[1:]:
            faults.add(
                f"{other.row.place(key)}: the rows of machine {shown(other.machine)} disagree: "
                f"{other.numbers[key]} here, but {constants[key]} in cell {ordered[0].row.address(key)}"
            )
    return constants


def _shop_name(table: Table) -> str | None:
    rows = [row for row in table.rows if row.has("shop_name")]
    for row in rows:
        if row.cell("shop_name") != rows[0].cell("shop_name"):
            raise row.fault(
                "shop_name", f"it differs from cell {rows[0].address('shop_name')}; a table is one shop"
            )
    return name_in(rows[0], "shop_name") if rows else None


def _warn_of_missing_ends(where: str, products: Sequence[str], ends: dict[str, dict[str, Operation]]) -> None:
    """A misspelt product would otherwise pass for one more, which skips nearly everything."""
    for end, rows in ends.items():
        if missing := [shown(product) for product in products if product not in rows]:
            warn(f"{where}: product {listed(missing)} has no row for {end}, and so skips it")


def _warn_of_blanks(
    table: Table, operations: Sequence[Operation], constants: dict[str, dict[str, float]]
) -> None:
    empty = [each.row for each in operations if "time" not in each.numbers]
    if empty:
        cells = listed([f"{row.address('time')} (row {row.line})" for row in empty], most=20)
        warn(f"{table.where}: an empty time is read as a skipped operation: cell {cells}")
    absent = [key for key in MACHINE_CONSTANTS if key not in table.columns]
    if absent:
        warn(f"{table.where}: there is no column {', '.join(absent)}: read as 0 for every machine")
    for key in (key for key in MACHINE_CONSTANTS if key in table.columns):
        machines = [shown(machine) for machine, values in constants.items() if key not in values]
        if machines:
            warn(f"{table.where}: no row gives {key} for machine {listed(machines)}: read as 0")
