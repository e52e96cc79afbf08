"""Prices by date, as markets publish them, across the clock changes."""

from collections import Counter
from collections.abc import Callable
from datetime import date, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from remanopt.common.date_text import is_date, midnight, parse_date
from remanopt.common.errors import InputError, located, shown
from remanopt.common.tables.table import Row, Table
from remanopt.instances.dates import check_local, is_repeated, is_skipped
from remanopt.instances.tables.columns import each_row, heading_of
from remanopt.instances.tables.price_columns import (
    market_zone,
)
from remanopt.instances.tables.shift_rows import clock_in
from remanopt.instances.tables.shifts import DAY
from remanopt.instances.tables.tariffs import (
    Period,
    PriceSeries,
    Tariff,
    dated_tariff,
    in_order,
)
from remanopt.instances.tables.timeline import Timeline

_HOUR = timedelta(hours=1)
_FILLER_ROWS = 6


class _Dated(NamedTuple):
    row: Row
    begin: datetime
    end: datetime | None
    price: float | None


def read_dated(table: Table, price: Callable[[Row], float | None], timeline: Timeline) -> Tariff:
    calendar, stated = timeline.calendar, market_zone(table)
    zone = ZoneInfo(stated) if stated else calendar.start.tzinfo
    day_first = True if heading_of(table, "from").startswith("MTU") else timeline.day_first(table)

    def read(row: Row) -> _Dated:
        begin = _date_in(row, "from", day_first)
        end = _date_in(row, "to", day_first) if row.has("to") else None
        if end and (end.tzinfo is None) != (begin.tzinfo is None):
            end = end.replace(tzinfo=begin.tzinfo)
        return _Dated(row, begin, end, price(row))

    rows = each_row(table, read)
    offsets = {each.begin.utcoffset() for each in rows}
    if len(offsets) > 1 and None in offsets:
        raise InputError(f"{table.where}: some dates have a zone and some have none")
    if calendar.start.tzinfo is None and (stated or len(offsets) > 1 or timedelta() in offsets):
        raise InputError(
            f"{table.where}: its dates have a zone, but the start has none; name it with --time-zone"
        )
    rows = _without_filler(rows[::-1] if rows[0].begin > rows[-1].begin else rows)
    lengths = Counter(each.end - each.begin for each in rows if each.end and each.end > each.begin)
    usual = lengths.most_common(1)[0][0] if lengths else timedelta()
    periods, seen = [], set()
    for each, following in zip(rows, [*rows[1:], None], strict=True):
        begin = each.begin
        if begin.tzinfo is None and zone:
            if is_skipped(begin, zone):
                if each.price is None:
                    continue
                with located(each.row.place("from")):
                    check_local(begin, zone)
            begin = begin.replace(tzinfo=zone, fold=int(begin in seen and is_repeated(begin, zone)))
            seen.add(each.begin)
        # Around a clock change, markets print ends that are wrong or lie before the beginning.
        length = each.end - each.begin if each.end and each.end > each.begin else usual
        if following and each.end == following.begin and length > _HOUR:
            length += _HOUR  # it may hold a repeated hour, and is cut off at the next row in any case
        time = calendar.time_of(begin)
        periods.append(
            Period(
                time, time + length.total_seconds() / calendar.seconds, each.price, each.row.place("price")
            )
        )
    periods = in_order(periods)
    return (
        PriceSeries(periods, timeline, table.where)
        if lengths
        else dated_tariff(periods, timeline, table.where)
    )


def _date_in(row: Row, key: str, day_first: bool | None) -> datetime:
    """A time of day takes its day from the column `date`, or as an end from the beginning."""

    def parsed(name: str) -> date | None:
        cell = row.cell(name)
        with located(row.place(name)):
            return (
                parse_date(cell, day_first)
                if isinstance(cell, str) and is_date(cell)
                else cell
                if isinstance(cell, date)
                else None
            )

    value = parsed(key)
    if value is None:
        day = parsed("date") or (parsed("from") if key == "to" else None)
        if day is None:
            raise row.fault(key, f"expected a date such as 2027-01-04 06:00, not {shown(str(row.cell(key)))}")
        value = midnight(day) + clock_in(row, key)
        if key == "to" and value == midnight(day):
            value += DAY
    if not 1900 < value.year < 9000:
        raise row.fault(key, f"the year {value.year} is out of range")
    if isinstance(value, datetime):
        return value
    return midnight(value) + (DAY if key == "to" else timedelta())


def _without_filler(rows: list[_Dated]) -> list[_Dated]:
    """In a table of quarter hours, a zone with hourly prices has them in each hour's first row alone."""
    finer = {each.begin.date() for each in rows if each.begin.minute and each.price is not None}
    blanks = Counter(each.begin.date() for each in rows if each.begin.minute)
    hourly = {day for day, count in blanks.items() if count >= _FILLER_ROWS} - finer
    return [
        each._replace(end=each.end and each.begin + _HOUR) if each.begin.date() in hourly else each
        for each in rows
        if not (each.begin.date() in hourly and each.begin.minute)
    ]
