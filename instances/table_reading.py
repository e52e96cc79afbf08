"""The shop from a table with one row per operation."""

import os
from collections.abc import Callable, Hashable, Sequence

from remanopt.instances import limits, units
from remanopt.instances.cells import Cell
from remanopt.instances.errors import Faults, InputError, listed, located, shown, suggestion, warn
from remanopt.instances.routes import ENDS, Operation, find_routes
from remanopt.instances.shop import MACHINE_CONSTANTS, Line, Machine, Shop, Units
from remanopt.instances.table import Row, Table, read_table
from remanopt.instances.values import as_duration, as_name, as_power

_NAMES = ("product", "line", "machine")
_NUMBERS = ("step", "time", "power", *MACHINE_CONSTANTS)
_REQUIRED = (*_NAMES, "time", "power")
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
    _check_size(table)
    faults = Faults(table.where)
    operations = _RowReader(table, shop_units, time_step, faults).operations()
    _unify_spellings(operations, table.where)
    routes = find_routes(operations, table.where, faults)
    by_machine = _by_machine(operations, faults)
    constants = {machine: _constants(list(rows.values()), faults) for machine, rows in by_machine.items()}
    with faults.collecting():
        name = _shop_name(table) or name
    faults.raise_any()
    _warn_of_blanks(table, operations, constants)
    products = tuple(dict.fromkeys(operation.product for operation in operations))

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


def _check_size(table: Table) -> None:
    products, machines = ({row.cell(key) for row in table.rows} - {""} for key in ("product", "machine"))
    limits.check_size(len(products), len(machines), table.where)


class _RowReader:
    """Reads every cell, and notes the faults. A value that repeats down a column is checked once."""

    def __init__(self, table: Table, shop_units: Units, time_step: float | None, faults: Faults) -> None:
        self.table, self.units, self.time_step, self.faults = table, shop_units, time_step, faults
        self.columns = {key: table.columns[key].index for key in _NUMBERS if key in table.columns}
        self.names: dict[Cell, str] = {}
        self.numbers: dict[str, dict[Cell, float]] = {key: {} for key in self.columns}

    def operations(self) -> list[Operation]:
        operations = []
        for row in self.table.rows:
            product, line, machine = (self.name(row, key) for key in _NAMES)
            numbers = self.numbers_of(row)
            if numbers.get("time") and not row.has("power"):
                self.faults.add(f"{row.place('power')}: the cell is empty; write 0 if the machine draws none")
            if product and line and machine:
                line = line.casefold() if line.casefold() in ENDS else line
                operations.append(Operation(row, product, line, machine, numbers))
        return operations

    def name(self, row: Row, key: str) -> str | None:
        cell = row.cell(key)
        if cell not in self.names:
            with self.faults.collecting():
                self.names[cell] = _name(row, key)
        return self.names.get(cell)

    def numbers_of(self, row: Row) -> dict[str, float]:
        numbers = {}
        for key, index in self.columns.items():
            cell, checked = row.cells[index], self.numbers[key]
            if cell != "" and cell not in checked:
                with self.faults.collecting():
                    checked[cell] = self.number(row, key)
            if cell in checked:
                numbers[key] = checked[cell]
        return numbers

    def number(self, row: Row, key: str) -> float:
        if key == "step":
            return row.number(key)
        is_time = key.endswith("time")
        unit = self.units.time if is_time else self.units.power
        number = row.number(key, unit)
        with located(f"{row.place(key)}, in {unit}" if unit else row.place(key)):
            return as_duration(number, self.time_step) if is_time else as_power(number)


def _name(row: Row, key: str) -> str:
    text = row.text(key)
    with located(row.place(key)):
        return as_name(text)


def _unify_spellings(operations: Sequence[Operation], where: str) -> None:
    _unify(operations, "machine", lambda each: _folded(each.product), where)
    _unify(operations, "product", lambda each: each.machine, where)
    _unify(operations, "line", lambda each: (each.product, each.numbers.get("step", each.machine)), where)


def _unify(
    operations: Sequence[Operation], key: str, slot: Callable[[Operation], Hashable], where: str
) -> None:
    """Names that differ only in case or spacing are one name, unless their rows would then fill a slot twice."""
    groups: dict[str, list[str]] = {}
    for name in dict.fromkeys(getattr(operation, key) for operation in operations):
        groups.setdefault(_folded(name), []).append(name)
    members: dict[str, list[Operation]] = {
        name: [] for group in groups.values() if group[1:] for name in group
    }
    for operation in operations:
        if getattr(operation, key) in members:
            members[getattr(operation, key)].append(operation)
    for group in (group for group in groups.values() if group[1:]):
        slots = [set(map(slot, members[name])) for name in group]
        are_one = len(set().union(*slots)) == sum(map(len, slots))
        verdict = f"one {key}" if are_one else f"different {key}s, since each has rows of its own"
        warn(f"{where}: {listed([shown(name) for name in group])} are read as {verdict}")
        for name in group[1:] if are_one else ():
            for operation in members[name]:
                setattr(operation, key, group[0])


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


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
    return _name(rows[0], "shop_name") if rows else None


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
