"""A schedule table as plain rows, before they are matched with any shop's operations."""

import os
from collections.abc import Sequence
from contextlib import suppress
from statistics import median_low
from typing import NamedTuple

from remanopt.common.errors import Faults, InputError, listed, shown, warn
from remanopt.common.files import read_bytes
from remanopt.common.tables.cells import is_number
from remanopt.common.tables.table import Row
from remanopt.instances.dates import Calendar
from remanopt.instances.general import AnyShop
from remanopt.instances.shop import Shop
from remanopt.validation.submissions import columns
from remanopt.validation.submissions.columns import SCHEDULE
from remanopt.validation.submissions.figures import value_of
from remanopt.validation.submissions.finding import find_sheets, is_schedule

SCHEDULE_COLUMNS = (*columns.OPERATION, *columns.MEASURES, *columns.RULES, *columns.LABELS, "schedule")
_NO_VALUE = ("", "nan", "na", "null", "none", "-")


class ScheduleRow(NamedTuple):
    """One operation. What the table leaves out is "" or None. `place` names the file and the row."""

    product: str
    line: str
    step: int | None
    machine: str
    mode: str
    start: float | None
    place: str


def schedule_rows(
    path: str | os.PathLike[str], shop: AnyShop, encoding: str | None = None
) -> list[ScheduleRow]:
    """The operations of the one schedule in a table that have a start. They need not be the shop's.

    The shop gives the unit of time, and the date of time 0.
    """
    table, *others = (sheet.table for sheet in find_sheets(str(path), read_bytes(path), shop, encoding))
    if not is_schedule(table):
        raise InputError(f"{table.where}: a schedule needs the columns {', '.join(SCHEDULE)}")
    names = ("schedule", *columns.LABELS)
    if others or any(len({row.cell(name) for row in table.rows} - {""}) > 1 for name in names):
        raise InputError(f"{path}: it holds several schedules, and one is needed")
    columns.warn_of_unread(table, SCHEDULE_COLUMNS)
    faults, rows = Faults(table.where), []
    for row in filter(is_operation, table.rows):
        with faults.collecting():
            rows.append(plain_row(row, shop))
    faults.raise_any()
    shift = dated_shift(table.rows, shop)
    return [row._replace(start=row.start + shift) for row in rows if row.start is not None]


def dated_shift(rows: Sequence[Row], shop: AnyShop) -> float:
    """What most dates in `starts_at` lie after `start`: not 0 if the shop's own start has been moved since.

    A warning names the rows whose date says something else again.
    """
    calendar, shifts = Calendar.of(shop), {}
    for row in (row for row in rows if calendar and row.has("starts_at") and has_value(row, "start")):
        with suppress(InputError):
            shifts[row] = value_of(row, "starts_at", "start", shop) - value_of(row, "start", "start", shop)
    if not (calendar and shifts):
        return 0
    minute = 60 / calendar.seconds
    shift = round(median_low(shifts.values()) / minute) * minute
    if odd := [str(row.line) for row, own in shifts.items() if abs(own - shift) >= minute]:
        warn(f"{rows[0].table.where}: 'starts_at' disagrees with 'start', which counts, in row {listed(odd)}")
    return shift


def is_operation(row: Row) -> bool:
    """Not a row that only holds claims."""
    return any(map(row.has, SCHEDULE))


def has_value(row: Row, column: str) -> bool:
    return str(row.cell(column)).lower() not in _NO_VALUE


def plain_row(row: Row, shop: AnyShop) -> ScheduleRow:
    is_label = isinstance(shop, Shop) and not is_number(row.cell("step"))  # a line shop needs no steps
    step = row.number("step") if has_value(row, "step") and not is_label else None
    if step is not None and not step.is_integer():
        raise row.fault("step", f"expected a whole number, not {shown(row.text('step'))}")
    return ScheduleRow(
        row.text("product"),
        row.text("line"),
        None if step is None else int(step),
        row.text("machine"),
        row.text("mode"),
        value_of(row, "start", "start", shop) if has_value(row, "start") else None,
        row.place(),
    )
