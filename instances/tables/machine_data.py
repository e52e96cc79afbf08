"""What the Machines sheet, and the same columns of the operations, say about each machine."""

from functools import partial

from remanopt.common import limits
from remanopt.common.errors import Faults, listed, shown, warn
from remanopt.common.tables.table import Row, Table
from remanopt.instances.shop import MACHINE_CONSTANTS
from remanopt.instances.tables.columns import Names, Owned, amount_in, name_in, optional_column, whole_in
from remanopt.instances.tables.draft import Draft, Values
from remanopt.instances.tables.operation_rows import is_total
from remanopt.instances.tables.sheets import MisfitError, Sheets
from remanopt.instances.tables.table_units import check_units
from remanopt.instances.tables.vocabulary import MACHINE_COLUMNS


def machine_values(owned: Owned, keys: tuple[str, ...], draft: Draft, sheets: Sheets) -> dict[str, Values]:
    amount = partial(amount_in, units=draft.units, time_step=sheets.request.time_step)
    values: dict[str, Values] = {machine: {} for machine, _ in owned}
    for key in keys:
        for machine, value in optional_column(
            sheets, owned, key, _count if key == "count" else amount, "machine"
        ).items():
            values[machine][key] = value
    return values


def _count(row: Row, key: str) -> int:
    count = whole_in(row, key, 1)
    limits.check_count(count, limits.MACHINES, "machines", row.place(key))
    return count


def add_machines(table: Table, draft: Draft, sheets: Sheets, *, overrides: bool) -> None:
    """Unless the sheet `overrides` a whole shop's data, it must agree with them, and sets the order."""
    faults = Faults(table.where)
    check_units(table, draft.units, faults)
    names = Names(draft.machines)
    declared = {row.cell("machine") for row in table.rows}
    owned = []
    for row in table.rows:
        with faults.collecting():
            name = name_in(row, "machine")
            found = names.get(name)
            if found is None and is_total(name) and row is table.rows[-1]:
                warn(f"{row.place()}: left out as a total")
            else:
                owned.append((name if found is None or found in declared else found, row))
    faults.raise_any()
    if not any(name in draft.machines for name, _ in owned) and draft.machines:
        raise MisfitError(
            f"{table.where}: it names none of the machines {listed([*map(shown, draft.machines)])}"
        )
    given = machine_values(owned, ("power", *MACHINE_CONSTANTS, *MACHINE_COLUMNS), draft, sheets)
    for name, row in () if overrides else owned:
        for key, value in draft.machines.get(name, {}).items():
            if given[name].get(key, value) != value:
                faults.add(f"{row.place(key)}: {given[name][key]} here, but {value} among the operations")
    faults.raise_any()
    if unused := [shown(name) for name in given if name not in draft.machines]:
        warn(f"{table.where}: no operation uses machine {listed(unused)}")
    merged = {name: draft.machines.get(name, {}) | values for name, values in given.items()}
    draft.machines = draft.machines | merged if overrides else merged | (draft.machines | merged)
