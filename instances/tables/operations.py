"""A draft of the shop from its table of operations."""

from collections.abc import Sequence
from typing import NamedTuple

from remanopt.common.errors import Faults, InputError, listed, shown, suggestion, warn
from remanopt.common.tables.cells import is_number
from remanopt.common.tables.header import folded, forms_of
from remanopt.common.tables.table import Table, table_in
from remanopt.common.tables.table_file import TableFile
from remanopt.common.tables.table_search import NoHeaderError, Wanted, picked
from remanopt.instances.shop import MACHINE_CONSTANTS, Units
from remanopt.instances.tables.columns import amount_in, by_owner, check_fit, heading_of, is_filled, name_in
from remanopt.instances.tables.draft import Draft, Values
from remanopt.instances.tables.line_layout import find_stations
from remanopt.instances.tables.operation_rows import OperationRow, RowReader
from remanopt.instances.tables.routings import line_routings, own_routings, require_ends
from remanopt.instances.tables.sheets import Sheets
from remanopt.instances.tables.spellings import unify_spellings
from remanopt.instances.tables.table_units import check_units, row_units, shop_units, time_unit
from remanopt.instances.tables.vocabulary import LINE_COLUMNS, OPERATIONS, UNKNOWN


class Operations(NamedTuple):
    """The draft, and the rows that it came from."""

    draft: Draft
    table: Table
    rows: list[OperationRow]


def find_operations(file: TableFile, sheets: Sheets) -> Table:
    """A table with all of a line shop's columns comes first, and then one on a sheet of no other use."""
    visible = picked(file, sheets.request.pick) or sheets.visible(file)
    titled = [title for title in visible if folded(title) in OPERATIONS.titles]
    free = [title for title in visible if title in sheets.titles(None)]
    least = OPERATIONS.required
    searches = [
        (titled, LINE_COLUMNS),
        (visible, LINE_COLUMNS),
        (titled, least),
        (free, least),
        (visible, least),
    ]
    known, naming = (*least, *OPERATIONS.optional), sheets.request.naming(OPERATIONS)
    errors = []
    for titles, required in [search for search in searches if search[0]] if file.book else searches[1:3]:
        try:
            return table_in(file, Wanted([required], known, naming=naming), titles)
        except NoHeaderError as error:
            errors += [error] if required is least else []
    raise errors[0] if errors else NoHeaderError(f"{file.where}: it has no visible sheet")


def read_operations(table: Table, name: str, sheets: Sheets, *, as_given: bool = False) -> Operations:
    """With `as_given`, steps are each product's own even where they could be a line shop's."""
    if not table.rows:
        raise InputError(f"{table.where}: there are no rows under the header")
    _drop_unusable_columns(table)
    stated = row_units(table, sheets)
    units = shop_units(time_unit(table, stated), table, sheets.table("machines"))
    faults = Faults(table.where)
    _check_spelling(table, faults)
    check_units(table, units, faults)
    faults.raise_any()

    per_piece = "quantity" in table.columns or sheets.table("products") is not None
    reader = RowReader(units, sheets.request.time_step, faults, per_piece=per_piece)
    rows = reader.operations(table, stated)
    unify_spellings(rows, table.where, _declared_names(sheets))
    _add_modes_and_setups(rows, table, sheets, units, stated)
    machines: dict[str, Values] = {each.way.machine: {} for each in rows}
    owned = [(each.way.machine, each.row) for each in rows]
    for key in (key for key in MACHINE_CONSTANTS if key in table.columns):
        for machine, value in by_owner(owned, key, reader.amount, "machine", faults).items():
            machines[machine][key] = value
    if "line" in table.columns:
        require_ends(rows, table.where, faults)
    stations = None if as_given else find_stations(rows)
    routings = (
        line_routings(rows, stations, table.where) if stations else own_routings(rows, table.where, faults)
    )
    name = by_owner(
        [("", row) for row in table.rows if row.has("shop_name")], "shop_name", name_in, "the shop", faults
    ).get("", name)
    faults.raise_any()
    if not rows:
        raise InputError(f"{table.where}: no row is an operation")
    draft = Draft(name, units, routings, machines, {product: {} for product in routings}, stations)
    return Operations(draft, table, rows)


def _drop_unusable_columns(table: Table) -> None:
    """An empty `line` is none, and an `operation` that describes the work is no step."""
    if "line" in table.columns and not any(row.has("line") for row in table.rows):
        table.columns["empty line"] = table.columns.pop("line")
    is_borrowed = "step" in table.columns and "step" not in forms_of(heading_of(table, "step"))
    if is_borrowed and not any(is_number(row.cell("step")) for row in table.rows):
        table.columns["described step"] = table.columns.pop("step")


def _check_spelling(table: Table, faults: Faults) -> None:
    """Without these columns the shop is another, so a near miss is a fault."""
    is_line_table = all(key in table.columns for key in LINE_COLUMNS)
    absent = [
        key
        for key in ((*MACHINE_CONSTANTS, "step") if is_line_table else ("line",))
        if key not in table.columns
    ]
    for name in table.columns:
        if name not in table.known and " " not in name and (hint := suggestion(name, absent)):
            faults.add(
                f"{table.where}: unknown column {shown(name)}{hint} Correct it, or add --ignore {shown(name)}"
            )


def _declared_names(sheets: Sheets) -> set[object]:
    columns = {"machines": ("machine",), "products": ("product", "routing")}
    tables = ((table, keys) for kind, keys in columns.items() if (table := sheets.table(kind)))
    return {row.cell(key) for table, keys in tables for row in table.rows for key in keys}


def _add_modes_and_setups(
    rows: Sequence[OperationRow], table: Table, sheets: Sheets, units: Units, stated: dict[int, str]
) -> None:
    for key in (key for key in ("mode", "setup") if key in table.columns):
        heading = heading_of(table, key)
        with sheets.leaving_out(f"{table.where}, column {shown(heading)}", heading):
            check_fit([each.row for each in rows], key)
            faults = Faults(table.where)
            values: list[tuple[OperationRow, object]] = []
            for each in (each for each in rows if is_filled(each.row, key)):
                row_unit = None if table.columns[key].unit else stated.get(each.row.line)
                with faults.collecting():
                    if key == "mode":
                        values.append((each, name_in(each.row, key)))
                    else:
                        values.append(
                            (each, amount_in(each.row, key, units, sheets.request.time_step, row_unit))
                        )
            faults.raise_any()
            for each, value in values:
                setattr(each.way, key, value)


def check_blanks(operations: Operations) -> None:
    """Once the machines are known: refuse an operation without a power, and say what else is read as 0."""
    draft, table, rows = operations
    empty = [each.row for each in rows if each.row.cell("time") in UNKNOWN]
    if empty:
        cells = listed([f"{row.address('time')} (row {row.line})" for row in empty], most=20)
        warn(f"{table.where}: an empty time is read as a skipped operation: cell {cells}")
    faults = Faults(table.where)
    for way in (each.way for each in rows if "power" in table.columns):
        if way.row and way.time and way.power is None and "power" not in draft.machines[way.machine]:
            faults.add(f"{way.row.place('power')}: the cell is empty; write 0 if the machine draws none")
    faults.raise_any()
    keys = (*(() if "power" in table.columns else ("power",)), *MACHINE_CONSTANTS)
    lacking = {
        key: [shown(name) for name, values in draft.machines.items() if key not in values] for key in keys
    }
    absent = [key for key in keys if key not in table.columns and len(lacking[key]) == len(draft.machines)]
    if absent:
        warn(f"{table.where}: there is no column {', '.join(absent)}: read as 0 for every machine")
    alike: dict[str, list[str]] = {}
    for key in (key for key in keys if lacking[key] and key not in absent):
        alike.setdefault(listed(lacking[key]), []).append(key)
    for machines, columns in alike.items():
        warn(f"{table.where}: no row gives {', '.join(columns)} for machine {machines}: read as 0")
