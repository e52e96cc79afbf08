"""A shop's settings, shifts, breaks and prices as sheets, in dates wherever those are exact."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime, time, timedelta

from remanopt.common.errors import InputError
from remanopt.common.units import WATTS
from remanopt.instances.dates import Calendar, is_repeated
from remanopt.instances.general import GeneralMachine, GeneralShop
from remanopt.instances.tables.patterns import shifts_behind, tariff_behind
from remanopt.instances.tables.shifts import ALL_DAY, DAY, Hours, Shifts, Span
from remanopt.instances.tables.tariffs import Period, Reach, dated_tariff
from remanopt.instances.tables.timeline import Timeline

Rows = list[list[object]]

_DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_ALWAYS = Shifts(dict.fromkeys(range(7), ALL_DAY))


class TimetableWriter:
    def __init__(self, shop: GeneralShop) -> None:
        self._shop, self._calendar = shop, Calendar.of(shop)
        self._timeline = Timeline(shop.start, shop.time_zone, shop.units.time)

    def moment(self, value: float, *, is_limit: bool = False) -> date | float:
        """A date if that reads back as this time, and else the number. A limit at midnight ends a day."""
        if self._calendar is None or abs(value * self._calendar.seconds) > 2e9:
            return value
        moment = self._calendar.date_of(value)
        local = moment.replace(tzinfo=None, fold=0)
        if local.second or local.microsecond or is_repeated(local, moment.tzinfo):
            return value
        if abs(self._calendar.time_of(local) - value) > 1e-9:
            return value
        return local.date() - DAY if is_limit and local.time() == time() else local

    def settings(self) -> Rows:
        shop = self._shop
        start: object = shop.start
        if shop.start and shop.start.tzinfo:
            start = shop.start.isoformat(" ")
            if shop.time_zone and isinstance(local := self.moment(0), date):
                start = local
        elif shop.start and shop.start.microsecond:
            start = shop.start.isoformat(" ")
        horizon = None if shop.horizon is None else self.moment(shop.horizon, is_limit=True)
        values = {"start": start, "horizon": horizon, "time zone": shop.time_zone}
        if shop.peak_power is not None:
            unit = f" ({shop.units.power})" if shop.units.power in WATTS else ""
            values[f"peak power{unit}"] = shop.peak_power
        return [[*values, "name", "format"], [*values.values(), shop.name, 2]]

    def shifts_and_breaks(self, machines: Mapping[str, GeneralMachine]) -> tuple[Rows, Rows]:
        """Breaks that are no shifts get a row each. The most common shifts are written without a machine."""
        groups: dict[tuple[Span, ...], list[str]] = {}
        for name, machine in machines.items():
            groups.setdefault(tuple(machine.breaks), []).append(name)
        horizon = self._shop.horizon
        found = {
            breaks: shifts_behind(breaks, self._timeline, horizon) if self._calendar and horizon else None
            for breaks in groups
        }
        shift_rows: Rows = [["machine", "days", "from", "to"]]
        common = max(
            (breaks for breaks in groups if found[breaks]), key=lambda key: len(groups[key]), default=None
        )
        if common is not None and (own := found[common]):
            is_for_all = not own.dated or len(groups) == 1
            for breaks in sorted(groups, key=lambda key: key != common):
                names = [None] if breaks == common and is_for_all else groups[breaks]
                shift_rows += [
                    [name, *row] for name in names for row in _shift_rows(found[breaks] or _ALWAYS)
                ]
        break_rows: Rows = [["machine", "from", "to"]]
        for name, machine in machines.items():
            if not found[tuple(machine.breaks)]:
                break_rows += [
                    [name, self.moment(begin), self.moment(end, is_limit=True)]
                    for begin, end in machine.breaks
                ]
        return shift_rows, break_rows

    def prices(self) -> Rows:
        shop = self._shop
        header: list[object] = ["from", "price (per kWh)" if shop.units.kwh else "price"]
        if self._calendar and (tariff := tariff_behind(shop, self._timeline)):
            return [header, *([_clock(clock), price] for clock, price in sorted(tariff.changes.items()))]
        dated: Rows = [[self.moment(begin), price] for begin, price in shop.prices]
        if dated and all(isinstance(row[0], date) for row in dated) and self._dates_keep_the_prices():
            return [header, *dated]
        return [header, *(list[object](step) for step in shop.prices)]

    def _dates_keep_the_prices(self) -> bool:
        """Many dates in a row are read as a market's series, which must cover the horizon."""
        shop = self._shop
        tariff = dated_tariff([Period(begin, begin, price) for begin, price in shop.prices], self._timeline)
        try:
            return tariff.steps(Reach.of(shop, shop.horizon or 0)) == list(shop.prices)
        except InputError:
            return False


def _shift_rows(shifts: Shifts) -> Iterator[list[object]]:
    weekdays: dict[Hours, list[int]] = {}
    for weekday, hours in shifts.weekly.items():
        weekdays.setdefault(hours, []).append(weekday)
    for hours, days in weekdays.items():
        yield from ([_day_list(days), _clock(begin), _clock(end)] for begin, end in hours)
    for day, hours in shifts.dated.items():
        yield from ([[day, _clock(begin), _clock(end)] for begin, end in hours] or [[day]])


def _day_list(days: list[int]) -> str:
    firsts, lasts = [day for day in days if day - 1 not in days], [day for day in days if day + 1 not in days]
    runs = (
        dict.fromkeys((_DAY_NAMES[first], _DAY_NAMES[last]))
        for first, last in zip(firsts, lasts, strict=True)
    )
    return ", ".join(map("-".join, runs))


def _clock(since_midnight: timedelta) -> time:
    return (datetime.min + since_midnight).time()
