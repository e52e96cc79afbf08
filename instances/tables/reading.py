"""The shop from a CSV file or a workbook."""

import warnings
from functools import cache
from pathlib import Path

from remanopt.common.errors import InputError, located, shown, warn
from remanopt.common.tables.header import folded, forms_of
from remanopt.common.tables.table import Table
from remanopt.common.tables.table_file import TableFile
from remanopt.common.tables.table_search import NoHeaderError
from remanopt.common.values import as_name
from remanopt.instances.shop import Shop
from remanopt.instances.tables.assembling import Reading, complete
from remanopt.instances.tables.building import Builder
from remanopt.instances.tables.columns import heading_of, with_columns
from remanopt.instances.tables.matrix import read_matrix
from remanopt.instances.tables.matrix_search import find_matrix
from remanopt.instances.tables.operations import check_blanks, find_operations, read_operations
from remanopt.instances.tables.request import Request
from remanopt.instances.tables.sheets import Sheets, mapping_advice
from remanopt.instances.tables.timetable import read_settings
from remanopt.instances.tables.vocabulary import (
    LINE_COLUMNS,
    LINE_EXTRAS,
    OPERATIONS,
    SHEETS,
)


def read_tables(path: str, data: bytes, name: str, request: Request) -> Reading:
    """The shop in a CSV file or a workbook. `name` is its name, unless a table gives one."""
    file = TableFile(data, path, request.encoding)
    sheets = Sheets(request, file)
    try:
        table, is_matrix = find_operations(file, sheets), False
    except NoHeaderError as error:
        matrix = find_matrix(file, sheets)
        if matrix is None:
            raise InputError(f"{error}{mapping_advice(error, OPERATIONS.required)}") from None
        table, is_matrix = matrix, True
    sheets.account_for(table)
    sheets.files = _other_sheets(table, Path(path)) | sheets.files
    line_shop = cache(lambda: None if request.adds_anything else _line_shop_alone(table, name, request))
    sheets.is_lenient = lambda: line_shop() is not None
    settings = read_settings(sheets)
    if settings:
        sheets.is_lenient = lambda: False
    if "name" in settings:
        with located(settings["name"][0]):
            name = as_name(str(settings["name"][1]))
    try:
        is_general = "format" in settings
        operations = (
            read_matrix(table, name, sheets)
            if is_matrix
            else read_operations(table, name, sheets, as_given=is_general)
        )
        reading = complete(operations, settings, sheets, is_matrix=is_matrix)
    except InputError as error:
        if not sheets.is_lenient() or (shop := line_shop()) is None:
            raise
        warn(f"{table.where}: only the columns of a line shop are read, and no other sheet, since: {error}")
        return Reading(shop, {})
    sheets.warn_of_unread(table)
    sheets.finish()
    return reading


def _line_shop_alone(table: Table, name: str, request: Request) -> Shop | None:
    """The line shop in this table's own columns, if they make one, whatever else the file holds."""
    own = {
        key: table.columns[key]
        for key in (*LINE_COLUMNS, *LINE_EXTRAS)
        if key in table.columns and folded(key) in forms_of(heading_of(table, key))
    }
    strangers = {key: column for key, column in table.columns.items() if key not in table.known}
    if not own.keys() >= set(LINE_COLUMNS):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            view = with_columns(table, own | strangers)
            view.known = table.known
            operations = read_operations(view, name, Sheets(request))
            check_blanks(operations)
            stations = operations.draft.stations
            return (
                Builder(operations.draft, table.where, request.time_step).line_shop(stations)
                if stations
                else None
            )
    except InputError:
        return None


def _other_sheets(table: Table, path: Path) -> dict[str, Path]:
    """The files beside a CSV file that hold its other sheets, as in `week.machines.csv / week.shifts.csv`."""
    files = {}
    for row in (row for row in table.rows if "other_sheets" in table.columns and row.has("other_sheets")):
        for name in map(str.strip, row.text("other_sheets").split("/")):
            kind = name.rpartition(".")[0].rpartition(".")[2]
            if kind not in SHEETS or "\\" in name or ":" in name:
                raise row.fault(
                    "other_sheets", f"expected a file's name such as week.machines.csv, not {shown(name)}"
                )
            files[kind] = path.parent / name
    return files
