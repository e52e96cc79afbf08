"""The Prices sheet: numbers, times of day, or dates such as a market's."""

import re
from collections.abc import Callable
from datetime import timedelta
from fractions import Fraction

from remanopt.common.errors import InputError, located, shown
from remanopt.common.tables.cells import Cell
from remanopt.common.tables.header import Column
from remanopt.common.tables.table import Row, Table
from remanopt.common.values import as_price
from remanopt.instances.shop import Units
from remanopt.instances.tables.columns import each_row, heading_of, is_filled, with_columns
from remanopt.instances.tables.dated_prices import read_dated
from remanopt.instances.tables.price_columns import (
    choose_price_column,
    keep_first_auction,
    price_factor,
)
from remanopt.instances.tables.request import Request
from remanopt.instances.tables.shift_rows import clock_in, is_clock
from remanopt.instances.tables.shifts import DAY
from remanopt.instances.tables.tariffs import (
    DailyTariff,
    Period,
    PriceSeries,
    PriceSteps,
    Tariff,
    in_order,
    open_ended,
)
from remanopt.instances.tables.timeline import Timeline, has_dates

_RANGE = re.compile(r"(.+?)\s+[-–]\s+(.+)|(\d\d?:\d\d)\s*[-–~]\s*(\d\d?:\d\d)")
_ZONE_NOTE = re.compile(r"\s*\((?:[CEW]ES?T|UTC)\)")
_CURRENCY = re.compile(r"^[€$£¥]\s*|\s*[€$£¥]$")


def read_prices(given: Table, shop: Units, timeline: Timeline, request: Request) -> Tariff:
    choose_price_column(given, request.price_column, request.ignored)
    keep_first_auction(given)
    factor = price_factor(given, shop)
    table = _tidied(given)

    def price(row: Row) -> float | None:
        if not is_filled(row, "price"):
            return None
        number = Fraction(str(row.number("price"))) * factor
        with located(row.place("price")):
            return as_price(float(number))

    if not any(is_filled(row, "price") for row in table.rows):
        raise InputError(f"{table.where}: the column {shown(heading_of(table, 'price'))} holds no price")
    if has_dates(table.rows, "from", "date"):
        return read_dated(table, price, timeline)
    if any(is_clock(row.cell("from")) for row in table.rows):
        return _daily(table, price, timeline)

    def period(row: Row) -> Period:
        begin = timeline.moment_in(row, "from")
        return Period(
            begin,
            timeline.moment_in(row, "to") if "to" in table.columns else begin,
            price(row),
            row.place("price"),
        )

    periods = in_order(each_row(table, period))
    return (
        PriceSeries(periods, timeline, table.where)
        if "to" in table.columns
        else PriceSteps(open_ended(periods), timeline)
    )


def _tidied(table: Table) -> Table:
    """With `from` and `to` in columns of their own, and prices without their currency."""
    columns = dict(table.columns)
    if "from" not in columns:
        columns["from"] = columns.pop("date")
    at, price_at = columns["from"].index, columns["price"].index
    is_split = "to" not in columns and any(_RANGE.fullmatch(str(row.cells[at])) for row in table.rows)
    width = max(len(row.cells) for row in table.rows)
    view = with_columns(table, columns | ({"to": Column(width)} if is_split else {}))
    for index, row in enumerate(view.rows):
        cells: list[Cell] = [*row.cells, *[""] * (width + 1 - len(row.cells))]
        if isinstance(text := cells[at], str):
            cells[at] = text = _ZONE_NOTE.sub("", text)
            if is_split and (match := _RANGE.fullmatch(text)):
                cells[at], cells[width] = match[1] or match[3], match[2] or match[4]
        if isinstance(text := cells[price_at], str):
            cells[price_at] = _CURRENCY.sub("", text)
        view.rows[index] = Row(view, row.line, cells)
    return view


def _daily(table: Table, price: Callable[[Row], float | None], timeline: Timeline) -> DailyTariff:
    _ = timeline.calendar
    changes: dict[timedelta, float] = {}

    def read(row: Row) -> timedelta:
        clock, value = clock_in(row, "from") % DAY, price(row)
        if value is None:
            raise row.fault("price", "the price is missing")
        if changes.setdefault(clock, value) != value:
            raise row.fault("from", "this time of day has another price in an earlier row")
        return clock

    rows = dict(zip(each_row(table, read), table.rows, strict=True))
    clocks = sorted(rows)
    for clock, following in zip(clocks, [*clocks[1:], clocks[0]], strict=True):
        if rows[clock].has("to") and (following - clock_in(rows[clock], "to")) % DAY > timedelta(minutes=1):
            raise rows[clock].fault(
                "to", f"the next price begins at {following}; the rows must cover the day once"
            )
    return DailyTariff(changes, timeline)
