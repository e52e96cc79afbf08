"""The Shifts sheet, and the Breaks sheet for single stops."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta

from remanopt.common import limits
from remanopt.common.date_text import WEEKDAYS, is_date, parse_clock, parse_date
from remanopt.common.errors import InputError, listed, located, shown, warn
from remanopt.common.tables.cells import Cell, Unreadable
from remanopt.common.tables.table import Row, Table
from remanopt.instances.tables.changeovers import MachineNames
from remanopt.instances.tables.columns import each_row, is_filled
from remanopt.instances.tables.shifts import ALL_DAY, DAY, Hours, Shifts, Span
from remanopt.instances.tables.timeline import Timeline, has_dates

_WEEK = range(7)
_GROUPS = {
    **dict.fromkeys(("daily", "every day", "everyday", "all", "täglich", "alle", "每天"), _WEEK),
    **dict.fromkeys(("weekdays", "workdays", "wochentags", "工作日"), _WEEK[:5]),
    **dict.fromkeys(("weekend", "weekends", "wochenende", "周末"), _WEEK[5:]),
}
_UNTIL = r" (?:-|to|bis|until|through) |\s*(?:\.\.+|[–—~至到])\s*"
_LONGEST_RANGE = 3660


def read_shifts(table: Table, machines: MachineNames, timeline: Timeline) -> dict[str, Shifts]:
    """The shifts of each machine that has any."""
    _ = timeline.calendar
    given: dict[str, Shifts] = {}

    def read(row: Row) -> None:
        own, hours = given.setdefault(machines.of(row), Shifts()), _hours(row)
        with located(row.place("days")):
            days = _days(row.cell("days"), timeline.day_first(table))
        for day in days:
            if isinstance(day, date):
                own.dated[day] = own.dated.get(day, ()) + hours
            else:
                own.weekly[day] = own.weekly.get(day, ()) + hours

    each_row(table, read)
    shifts = {
        machine: _combined(layers)
        for machine in machines.group
        if (layers := [given[name] for name in dict.fromkeys(machines.callings(machine)) if name in given])
    }
    if unlimited := [shown(machine) for machine in machines.group if machine not in shifts]:
        warn(f"{table.where}: machine {listed(unlimited)} has no shifts, and so is always open")
    common = given.get("", Shifts()).dated
    if apart := [shown(name) for name, own in shifts.items() if common.keys() - own.dated.keys()]:
        warn(
            f"{table.where}: machine {listed(apart)} has shifts of its own, "
            "so dates without a machine do not hold for it"
        )
    return shifts


def _combined(layers: list[Shifts]) -> Shifts:
    """A machine's own week replaces the wider rows. Its own dates alone replace only those days."""
    first = max((index for index, layer in enumerate(layers) if layer.weekly), default=0)
    dated = {day: hours for layer in layers[first:] for day, hours in layer.dated.items()}
    only_closes = not layers[first].weekly and not any(layers[first].dated.values())
    return Shifts(dict.fromkeys(_WEEK, ALL_DAY) if only_closes else layers[first].weekly, dated)


def _hours(row: Row) -> Hours:
    if not is_filled(row, "from") and not is_filled(row, "to"):
        if not row.has("days"):
            raise row.fault("days", "the row has no days and no times")
        return ()
    begin, end = (clock_in(row, key) for key in ("from", "to"))
    return ((begin, end if end > begin else end + DAY),)


def is_clock(cell: Cell) -> bool:
    """Whether it can only be a time of day, unlike 6 or 6h."""
    if isinstance(cell, str):
        return not cell.endswith("h") and parse_clock(cell) is not None
    return isinstance(cell, timedelta)


def clock_in(row: Row, key: str) -> timedelta:
    """A time of day, which may be a whole hour alone."""
    cell = row.cell(key)
    if isinstance(cell, Unreadable):
        raise row.fault(key, cell.cause)
    clock = cell if isinstance(cell, timedelta) else parse_clock(_as_clock_text(str(cell)))
    if clock is None or not timedelta() <= clock <= DAY:
        raise row.fault(key, f"expected a time of day such as 06:00, not {shown(str(cell))}")
    return timedelta(seconds=round(clock.total_seconds()))


def _as_clock_text(text: str) -> str:
    return f"{text}:00" if text.isdigit() else text


def _days(cell: Cell, day_first: bool | None) -> list[int | date]:
    if isinstance(cell, Unreadable):
        raise InputError(cell.cause)
    if isinstance(cell, date):
        return [_whole_day(cell)]
    text = unicodedata.normalize("NFKC", str(cell)).casefold() or "daily"
    parts = [text] if is_date(text) else re.split(r"\s*(?:[,;+&、]|\band\b|\bund\b)\s*", text)
    return [day for part in parts for day in _range(part, day_first)]


def _range(text: str, day_first: bool | None) -> list[int] | list[date]:
    if text in _GROUPS:
        return list(_GROUPS[text])
    ends = re.split(_UNTIL, text)
    if len(ends) <= 2 and all(map(is_date, ends)):
        first, last = (_whole_day(parse_date(end, day_first)) for end in (ends[0], ends[-1]))
        if not 0 <= (last - first).days <= _LONGEST_RANGE:
            raise InputError(f"{shown(text)} must run forwards, for at most {_LONGEST_RANGE} days")
        return [first + count * DAY for count in range((last - first).days + 1)]
    days = []
    for word in re.split(r"[ /]+", re.sub(rf"{_UNTIL}|\s*-\s*", "-", text)):
        names = [name.rstrip(".") for name in word.split("-")]
        if len(names) > 2 or not all(name in WEEKDAYS for name in names):
            raise InputError(f"expected days such as Mon-Fri or 'Mon, Wed', or a date, not {shown(text)}")
        begin, end = WEEKDAYS[names[0]], WEEKDAYS[names[-1]]
        days += [(begin + count) % 7 for count in range((end - begin) % 7 + 1)]
    return days


def _whole_day(day: date) -> date:
    if isinstance(day, datetime) and day.time() != time():
        raise InputError(f"{day} has a time, which belongs in the columns from and to")
    return day.date() if isinstance(day, datetime) else day


def read_breaks(table: Table, machines: MachineNames, timeline: Timeline) -> dict[str, list[Span]]:
    """By machine. A row without a machine stops them all."""
    if has_dates(table.rows, "from", "to"):
        _ = timeline.calendar

    def read(row: Row) -> tuple[str, Span]:
        if is_clock(row.cell("from")) or is_clock(row.cell("to")):
            raise row.fault(
                None, "a break needs dates or numbers; for one that comes every day, split the shift"
            )
        begin, end = timeline.moment_in(row, "from"), timeline.moment_in(row, "to", is_limit=True)
        if end <= begin:
            raise row.fault("to", "a break must end after it begins")
        return machines.of(row), (begin, end)

    rows = each_row(table, read)
    limits.check_count(
        sum(not name for name, _ in rows) * len(machines.group), limits.BREAKS, "breaks", table.where
    )
    by_name: dict[str, list[Span]] = {}
    for name, span in rows:
        by_name.setdefault(name, []).append(span)
    return {
        machine: [
            span for name in dict.fromkeys(machines.callings(machine)) for span in by_name.get(name, ())
        ]
        for machine in machines.group
    }
