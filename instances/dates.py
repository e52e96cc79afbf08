"""Between a shop's times and the calendar. Durations are real elapsed time, also when the clocks change."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from remanopt.common import units
from remanopt.common.errors import InputError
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
        start = shop.start
        if shop.time_zone:
            zone = ZoneInfo(shop.time_zone)
            start = start.astimezone(zone) if start.tzinfo else start.replace(tzinfo=zone)
        return cls(start, float(units.SECONDS[shop.units.time]))

    def date_of(self, time: float) -> datetime:
        try:
            elapsed = timedelta(milliseconds=round(time * self.seconds * 1000))
            if self.start.tzinfo is None:
                return self.start + elapsed
            return (self.start.astimezone(UTC) + elapsed).astimezone(self.start.tzinfo)
        except OverflowError:
            raise InputError(f"the time {time:g} lies beyond the calendar") from None

    def time_of(self, date: datetime) -> float:
        """A date without a zone is local. Without a zone of its own, the calendar reads any date as it is."""
        if self.start.tzinfo is None:
            return (date.replace(tzinfo=None) - self.start).total_seconds() / self.seconds
        local = date if date.tzinfo else date.replace(tzinfo=self.start.tzinfo)
        return (local.astimezone(UTC) - self.start.astimezone(UTC)).total_seconds() / self.seconds
