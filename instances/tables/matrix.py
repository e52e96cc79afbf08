"""A draft of the shop from a matrix of times."""

import re
from collections.abc import Collection

from remanopt.common import units
from remanopt.common.errors import Faults, InputError, located, shown, warn
from remanopt.common.tables.table import Table
from remanopt.common.values import as_name, check_distinct
from remanopt.instances.tables.columns import Names, name_in, whole_in, with_columns
from remanopt.instances.tables.draft import Draft, End, Place
from remanopt.instances.tables.line_layout import find_stations
from remanopt.instances.tables.matrix_search import are_machines, label_of, named_columns
from remanopt.instances.tables.operation_rows import ONE_CHAIN, OperationRow, RowReader, end_names
from remanopt.instances.tables.operations import Operations
from remanopt.instances.tables.routings import line_routings, own_routings, require_ends
from remanopt.instances.tables.sheets import Sheets
from remanopt.instances.tables.table_units import shop_units
from remanopt.instances.tables.vocabulary import BLANKS, PRODUCT_COLUMNS

_PRODUCT_LIKE = re.compile(r"(?:j|p|job|product|produkt|auftrag|工件|产品)[ _-]?\d+", re.IGNORECASE)


def read_matrix(table: Table, name: str, sheets: Sheets) -> Operations:
    """The routes come from the `line` and `step` of the Machines sheet, or else from the matrix's order."""
    keys = [key for key in table.columns if key.startswith("time ")]
    with located(f"{table.where}, header"):
        across = [as_name(label_of(table.header[table.columns[key].index])[0]) for key in keys]
    down = [name_in(row, "label") for row in table.rows]
    if not across or not down:
        raise InputError(f"{table.where}: the matrix has no times")
    machine_table = sheets.table("machines")
    by_machine = _has_machines_down(table, across, down, sheets)
    if by_machine:  # a quantity beside a machine is no product's
        table.columns = {key: column for key, column in table.columns.items() if key not in PRODUCT_COLUMNS}
    machines, products = (down, across) if by_machine else (across, down)
    with located(table.where):
        check_distinct(machines, "machine")
        check_distinct(products, "product")
    stated = {table.columns[key].unit for key in keys}
    if len(stated) > 1 and None in stated:
        raise InputError(f"{table.where}: only some of the matrix's columns have a unit; give each its own")
    shop = shop_units(
        min(filter(None, stated), key=units.SECONDS.__getitem__, default=None), table, machine_table
    )
    faults = Faults(table.where)
    reader = RowReader(shop, sheets.request.time_step, faults, per_piece=True)
    places = _places(machines, machine_table, table.where)
    views = [with_columns(table, {"time": table.columns[key]}) for key in keys]
    rows = []
    for p, product in enumerate(products):
        for m, machine in enumerate(machines):
            row = views[p].rows[m] if by_machine else views[m].rows[p]
            views[p if by_machine else m].decimal_mark = table.decimal_mark
            rows.append(OperationRow(row, product, *places[machine], reader.way(row, machine)))
    if any(place != ONE_CHAIN for place, _ in places.values()):
        require_ends(rows, machine_table.where if machine_table else table.where, faults)
    stations = find_stations(rows)
    routings = (
        line_routings(rows, stations, table.where) if stations else own_routings(rows, table.where, faults)
    )
    faults.raise_any()
    draft = Draft(
        name, shop, routings, {each: {} for each in machines}, {each: {} for each in products}, stations
    )
    return Operations(draft, table, rows)


def _has_machines_down(table: Table, across: list[str], down: list[str], sheets: Sheets) -> bool:
    if (layout := sheets.request.layout) is not None:
        if layout not in ("by-job", "by-machine"):
            raise InputError(
                f"{table.where}: a matrix of times takes --layout by-job or by-machine, not {shown(layout)}"
            )
        return layout == "by-machine"

    def evidence(names: Collection[str]) -> int:
        return are_machines(names, sheets) - all(map(_PRODUCT_LIKE.fullmatch, names))

    corner = named_columns([table.header[table.columns["label"].index]], sheets)
    verdict = evidence(down) - evidence(across) or ("machine" in corner) - ("product" in corner)
    if not verdict:
        warn(f"{table.where}: each row is taken to be one product. If that is wrong, add --layout by-machine")
    return verdict > 0


def _places(machines: list[str], table: Table | None, where: str) -> dict[str, tuple[Place, int | None]]:
    if table is None or not {"line", "step"} & table.columns.keys():
        warn(f"{where}: read as a flow shop, in which every product takes the machines in the matrix's order")
        places: dict[str, tuple[Place, int | None]] = {
            name: (ONE_CHAIN, step) for step, name in enumerate(machines)
        }
        if len(machines) > 1:
            places |= {machines[0]: (End.DISASSEMBLY, 0), machines[-1]: (End.ASSEMBLY, 0)}
        return places
    names, ends = Names(machines), end_names([str(row.cell("line")) for row in table.rows])
    places = {}
    for row in table.rows:
        if row.has("machine") and (machine := names.get(name_in(row, "machine"))):
            line = name_in(row, "line") if "line" in table.columns else ONE_CHAIN
            step = whole_in(row, "step", 0) if row.cell("step") not in BLANKS else None
            place = (ends.get(line.casefold(), line), step)
            if places.setdefault(machine, place) != place:
                raise row.fault(
                    "machine", "beside a matrix of times, a machine can have only one line and step"
                )
    if missing := [machine for machine in machines if machine not in places]:
        raise InputError(f"{table.where}: there is no row for machine {shown(missing[0])} of the matrix")
    return places
