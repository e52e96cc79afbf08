"""A shop's calendar as plain numbers, so that the page tells the same times in every browser."""

from bisect import bisect_left
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import Any

from remanopt.instances.general import AnyShop
from remanopt.schedules.moments import Moments

_DAY = 86_400
_MOST_DAYS = 40_000  # a plan that spans more than a century is shown in numbers


def calendar_data(shop: AnyShop, first: float, last: float) -> dict[str, Any] | None:
    """Time 0 in seconds since 1970, and each offset from UTC that holds between `first` and `last`."""
    moments = Moments(shop)
    if not moments.calendar:
        return None
    start, unit = moments.calendar.start, moments.calendar.seconds
    begin, end = (int(time * unit) // _DAY for time in (first, last))
    if end - begin > _MOST_DAYS or not all(moments.date(day * _DAY / unit) for day in (begin - 9, end + 9)):
        return None

    def zone_at(second: int) -> tuple[float, str]:
        date = moments.date(second / unit)
        assert date is not None
        return (date.utcoffset() or timedelta()).total_seconds(), date.tzname() or ""

    days = range((begin - 8) * _DAY, (end + 9) * _DAY, _DAY)
    zones = [(days[0], *zone_at(days[0]))]
    for earlier, later in pairwise(days):
        if (zone := zone_at(later)) != zones[-1][1:]:
            change = earlier + bisect_left(range(earlier, later), True, key=lambda at: zone_at(at) == zone)
            zones.append((change, *zone))
    epoch = (start if start.tzinfo else start.replace(tzinfo=UTC)) - datetime(1970, 1, 1, tzinfo=UTC)
    return {"epoch": epoch.total_seconds(), "unit": unit, "zones": zones}
