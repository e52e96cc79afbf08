"""Points in time as people read them: days and clock times where the shop has a start date."""

from contextlib import suppress
from datetime import datetime

from remanopt.common.errors import InputError
from remanopt.common.numbers import number
from remanopt.instances.dates import Calendar, is_repeated
from remanopt.instances.general import AnyShop


class Moments:
    """Without a calendar, or beyond its year 9999, a moment is written as its number."""

    def __init__(self, shop: AnyShop) -> None:
        self.calendar, self._unit = Calendar.of(shop), shop.units.time

    def date(self, time: float) -> datetime | None:
        if self.calendar:
            with suppress(InputError):
                return self.calendar.date_of(time)
        return None

    def full(self, time: float) -> str:
        """Such as Mon 2027-01-11 06:00, or 480 min."""
        date = self.date(time)
        return f"{_day(date)} {_clock(date)}" if date else f"{number(time)} {self._unit or ''}".rstrip()

    def day(self, time: float) -> str | None:
        date = self.date(time)
        return _day(date) if date else None

    def within(self, time: float, day: str | None) -> str | float:
        """In a list for one day: the clock time, behind its own day if that is another. Else the number."""
        date = self.date(time)
        if date is None:
            return time
        return _clock(date) if _day(date) == day else f"{_day(date)} {_clock(date)}"

    def iso(self, time: float) -> str | None:
        """For programs, with the offset from UTC."""
        date = self.date(time)
        return date.isoformat(" ") if date else None


def _day(date: datetime) -> str:
    return f"{date:%a} {date.date()}"


def _clock(date: datetime) -> str:
    """In the hour that comes twice, the zone's name says which is meant."""
    text = f"{date:%H:%M:%S}".removesuffix(":00")
    return f"{text} {date.tzname()}" if is_repeated(date, date.tzinfo) else text
