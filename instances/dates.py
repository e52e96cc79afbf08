"""Between a shop's times and the calendar. Durations are real elapsed time, also when the clocks change."""

import math
from datetime import UTC, date, datetime, timedelta, tzinfo
from numbers import Real
from zoneinfo import ZoneInfo

from remanopt.common import units
from remanopt.common.date_text import is_date, midnight, parse_date
from remanopt.common.errors import InputError, shown, warn
from remanopt.common.tables.cells import parse_quantity
from remanopt.instances.general import AnyShop, GeneralShop


class Calendar:
    """Time 0 is `start`, and a unit of time has `seconds`. Dates are local to the zone of `start`."""

    def __init__(self, start: datetime, seconds: float) -> None:
        self.start, self.seconds = start, seconds

    @classmethod
    def of(cls, shop: AnyShop) -> "Calendar | None":
        """The shop's calendar, if it has a start and a known unit of time."""
        if not isinstance(shop, GeneralShop) or shop.start is None or shop.units.time not in units.SECONDS:
            return None
        return cls.starting(shop.start, shop.time_zone, shop.units.time)

    @classmethod
    def starting(cls, start: datetime, time_zone: str | None, unit: str) -> "Calendar":
        if time_zone:
            zone = ZoneInfo(time_zone)
            start = start.astimezone(zone) if start.tzinfo else start.replace(tzinfo=zone)
        return cls(start, float(units.SECONDS[unit]))

    def date_of(self, time: float) -> datetime:
        try:
            passed = timedelta(milliseconds=round(time * self.seconds * 1000))
            if self.start.tzinfo is None:
                return self.start + passed
            return (self.start.astimezone(UTC) + passed).astimezone(self.start.tzinfo)
        except OverflowError:
            raise InputError(f"the time {time:g} lies beyond the calendar") from None

    def time_of(self, day: datetime) -> float:
        """A date without a zone is local. Without a zone of its own, the calendar reads any date as it is."""
        if self.start.tzinfo is None:
            return (day.replace(tzinfo=None) - self.start).total_seconds() / self.seconds
        local = day if day.tzinfo else day.replace(tzinfo=self.start.tzinfo)
        return (local.astimezone(UTC) - self.start.astimezone(UTC)).total_seconds() / self.seconds

    def time_given(self, day: date, end_of_day: bool = False) -> float:
        """The time of a date that a user gave. Without a time, it is the day's beginning or its end."""
        if not isinstance(day, datetime):
            return self.wall_time(midnight(day), timedelta(days=end_of_day))
        if day.tzinfo is None:
            check_local(day, self.start.tzinfo)
        return self._checked_time(day)

    def wall_time(self, day: datetime, clock: timedelta) -> float:
        """When the clock first shows `clock` after that midnight, or jumps past it."""
        try:
            local = day + clock
            while is_skipped(local, self.start.tzinfo):
                local = local.replace(second=0, microsecond=0) + timedelta(minutes=1)
        except OverflowError:
            raise InputError(f"{day.date()} lies beyond the calendar") from None
        return self._checked_time(local)

    def _checked_time(self, day: datetime) -> float:
        try:
            return self.time_of(day)
        except OverflowError:
            raise InputError(f"{day.date()} lies beyond the calendar") from None


def is_skipped(local: datetime, zone: tzinfo | None) -> bool:
    """Whether the clocks jump past this time in spring."""
    return _fold_shift(local, zone) > timedelta()


def is_repeated(local: datetime, zone: tzinfo | None) -> bool:
    """Whether the clocks show this time twice in autumn."""
    return _fold_shift(local, zone) < timedelta()


def check_local(local: datetime, zone: tzinfo | None) -> None:
    """Refuse a time that the clocks skip, and warn of one that they repeat."""
    if is_skipped(local, zone):
        raise InputError(f"there is no {local:%Y-%m-%d %H:%M} in {zone}: the clocks jump past it")
    if is_repeated(local, zone) and not local.fold:
        second = local.replace(tzinfo=zone, fold=1).isoformat(" ", "minutes")
        warn(
            f"{local:%Y-%m-%d %H:%M} comes twice in {zone}: read as the first; for the second write {second}"
        )


def _fold_shift(local: datetime, zone: tzinfo | None) -> timedelta:
    before, after = (local.replace(tzinfo=zone, fold=fold).utcoffset() or timedelta() for fold in (0, 1))
    return after - before


def moment(shop: AnyShop, value: object, end_of_day: bool = False) -> float:
    """A moment in the shop's time.

    Args:
        shop: Its start and its unit of time give dates their meaning.
        value: A number in the shop's unit, an elapsed time such as "8.5h", or a date with or without a time.
        end_of_day: A date without a time means the end of that day, and not its beginning.
    """
    if isinstance(value, str) and is_date(value):
        value = parse_date(value)
    if not isinstance(value, date):
        return elapsed(value, shop.units.time, has_start=getattr(shop, "start", None) is not None)
    calendar = Calendar.of(shop)
    if calendar is None:
        has_start = getattr(shop, "start", None) is not None
        lack = "unit of time such as min or h" if has_start else "start; give one with --start"
        raise InputError(f"{value} is a date, but the shop has no {lack}")
    return calendar.time_given(value, end_of_day)


def elapsed(value: object, unit: str | None, *, has_start: bool, mark: str | None = ".") -> float:
    """A moment that is given as the time since 0. `mark` is the decimal mark."""
    forms = "a number, or a date such as 2027-01-04 or 2027-01-04 06:00"
    if isinstance(value, bool) or not isinstance(value, str | Real | timedelta):
        raise InputError(f"expected {forms}, not {shown(value)}")
    if has_start and isinstance(value, str) and ":" in value:  # 14:00 is 14 hours, or two o'clock
        raise InputError(f"{shown(value)} names no day: expected {forms}")
    try:
        cell = (
            value.strip()
            if isinstance(value, str)
            else value
            if isinstance(value, timedelta)
            else float(value)
        )
        number, own_unit = parse_quantity(cell, mark)
    except (InputError, OverflowError) as error:
        raise InputError(f"{error}; expected {forms}") from None
    if not math.isfinite(number):
        raise InputError(f"{shown(value)} is not a finite number")
    if own_unit and not unit:
        raise InputError(f"{shown(value)} has a unit, but the shop has no unit of time; give a bare number")
    return float(number * units.factor(own_unit, unit)) if own_unit and unit else number
