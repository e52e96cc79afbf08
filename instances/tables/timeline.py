"""Cells and flags that name a moment, as times of the shop."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timezone
from functools import cached_property
from zoneinfo import ZoneInfo

from remanopt.common import units
from remanopt.common.date_text import is_date, is_day_first, midnight, parse_date
from remanopt.common.errors import InputError, located, shown, warn
from remanopt.common.tables.cells import Unreadable
from remanopt.common.tables.table import Row, Table
from remanopt.common.values import as_moment
from remanopt.instances.dates import Calendar, check_local, elapsed
from remanopt.instances.general import as_time_zone
from remanopt.instances.tables.sheets import NoStartError

_DATE_COLUMNS = ("release", "due", "from", "to", "days", "date")
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_YEAR = 366


@dataclass(frozen=True)
class Timeline:
    """The shop's start, zone and unit of time, as far as they are known."""

    start: datetime | None
    time_zone: str | None
    unit: str | None
    time_step: float | None = None
    _day_first: dict[Table, bool | None] = field(default_factory=dict, compare=False)

    @cached_property
    def calendar(self) -> Calendar:
        if self.start is None:
            raise NoStartError(
                "dates and times of day need a start; give one with --start, or on a Settings sheet"
            )
        if self.unit not in units.SECONDS:
            raise InputError(
                "dates and times of day need a unit of time; give one, as in the header 'time (min)'"
            )
        return Calendar.starting(self.start, self.time_zone, self.unit)

    def day_first(self, table: Table) -> bool | None:
        """Whether the table's own dates show that 03/04/2027 begins with the day."""
        if table not in self._day_first:
            cells = (row.cell(key) for key in _DATE_COLUMNS if key in table.columns for row in table.rows)
            texts = {part for cell in cells if isinstance(cell, str) for part in cell.split(" - ")}
            self._day_first[table] = is_day_first(texts)
        return self._day_first[table]

    def moment_in(self, row: Row, key: str, *, is_limit: bool = False) -> float:
        """A limit, such as a due date, is the end of its day, and is never rounded up."""
        cell = row.cell(key)
        if isinstance(cell, Unreadable):
            raise row.fault(key, cell.cause)
        is_dated = isinstance(cell, date) or (isinstance(cell, str) and is_date(cell))
        stated = row.table.columns[key].unit
        number = row.number(key, self.unit) if stated in units.SECONDS and not is_dated else None
        with located(row.place(key)):
            value = (
                parse_date(cell, self.day_first(row.table)) if is_dated and isinstance(cell, str) else cell
            )
            return self.moment(
                value if number is None else number, is_limit=is_limit, mark=row.table.decimal_mark
            )

    def moment(self, value: object, *, is_limit: bool = False, mark: str | None = ".") -> float:
        if isinstance(value, str) and is_date(value):
            value = parse_date(value)
        if isinstance(value, date):
            if isinstance(value, datetime) and value.tzinfo and not self.calendar.start.tzinfo:
                raise InputError(f"{value} has a zone, but the start has none; name it with --time-zone")
            return self.on_grid(self.calendar.time_given(value, is_limit), down=is_limit)
        time = elapsed(value, self.unit, has_start=self.start is not None, mark=mark)
        self._check_is_no_date(time)
        return self.on_grid(time, down=is_limit)

    def on_grid(self, time: float, *, down: bool = False) -> float:
        """A moment that is finer than the grid goes to a multiple of the time step, if there is one."""
        try:
            return as_moment(time)
        except InputError:
            if self.time_step is None or not math.isfinite(time):
                raise
        return as_moment(
            round((math.floor if down else math.ceil)(time / self.time_step) * self.time_step, 3)
        )

    def _check_is_no_date(self, number: float) -> None:
        """20270104 and a spreadsheet's 46391 are dates that have lost their form."""
        if self.start is None or self.unit in ("s", "ms"):
            return
        if (
            abs(number // 10_000 - self.start.year) <= 1
            and 1 <= number // 100 % 100 <= 12
            and 1 <= number % 100 <= 31
        ):
            raise InputError(f"{number:.0f} looks like a date; write it with hyphens, as in 2027-01-04")
        if -31 <= number - (self.start.date() - _SPREADSHEET_EPOCH).days <= _YEAR:
            warn(f"{number:g} is read in {self.unit}; if it is a spreadsheet's date, format it as one")


def has_dates(rows: list[Row], *keys: str) -> bool:
    cells = {row.cell(key) for row in rows for key in keys}
    return any(isinstance(cell, date) or (isinstance(cell, str) and is_date(cell)) for cell in cells)


def timeline_of(
    settings: Mapping[str, tuple[str, object]], unit: str | None, time_step: float | None
) -> Timeline:
    """`settings` are the values by name, each with the place that gave it."""
    zone = start = None
    if "time_zone" in settings:
        with located(settings["time_zone"][0]):
            zone = as_time_zone(settings["time_zone"][1])
    if "start" in settings:
        with located(settings["start"][0]):
            start = _as_start(settings["start"][1], zone)
    return Timeline(start, zone, unit, time_step)


def _as_start(value: object, zone: str | None) -> datetime:
    """With a fixed offset, as JSON stores it."""
    day = parse_date(value) if isinstance(value, str) else value
    if not isinstance(day, date):
        raise InputError(f"expected a date such as 2027-01-04 06:00, not {shown(value)}")
    if not 1900 < day.year < 9000:
        raise InputError(f"the year {day.year} is out of range")
    start = day if isinstance(day, datetime) else midnight(day)
    if zone and start.tzinfo is None:
        check_local(start, ZoneInfo(zone))
        start = start.replace(tzinfo=ZoneInfo(zone))
    offset = start.utcoffset()
    return start if offset is None else start.replace(tzinfo=timezone(offset), fold=0)
