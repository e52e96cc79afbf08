"""When machines are open: weekly hours with exceptions, and the breaks that they leave."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta

from remanopt.common import limits
from remanopt.common.date_text import midnight
from remanopt.common.errors import located
from remanopt.instances.tables.timeline import Timeline

DAY = timedelta(days=1)

Span = tuple[float, float]
Hours = tuple[tuple[timedelta, timedelta], ...]
"""A day's shifts, each by the clock since that day's midnight. The end may lie in the next day."""

ALL_DAY: Hours = ((timedelta(), DAY),)

_MOST_DAYS = 20_000


@dataclass
class Shifts:
    """Hours by weekday from Monday as 0, and for the `dated` days that differ."""

    weekly: dict[int, Hours] = field(default_factory=dict)
    dated: dict[date, Hours] = field(default_factory=dict)

    def on(self, day: date) -> Hours:
        return self.dated.get(day, self.weekly.get(day.weekday(), ()))

    def breaks(self, timeline: Timeline, horizon: float) -> list[Span]:
        """The time from 0 to the horizon in which no shift runs."""
        calendar = timeline.calendar
        breaks, closed_from = [], 0.0
        for day in days_until(timeline, horizon):
            for begin, end in sorted(self.on(day)):
                opens, closes = (calendar.wall_time(midnight(day), clock) for clock in (begin, end))
                if opens < closes and closes > closed_from and closed_from < horizon:
                    if opens > closed_from:
                        breaks.append((closed_from, min(opens, horizon)))
                    closed_from = closes
        if closed_from < horizon:
            breaks.append((closed_from, horizon))
        with located("the shifts"):
            return merged(
                (timeline.on_grid(begin, down=True), timeline.on_grid(end)) for begin, end in breaks
            )


def days_until(timeline: Timeline, horizon: float) -> list[date]:
    """From the day before the start, whose night may reach past it."""
    first, last = timeline.calendar.start.date() - DAY, timeline.calendar.date_of(horizon).date()
    limits.check_count((last - first).days, _MOST_DAYS, "days until the horizon")
    return [first + count * DAY for count in range((last - first).days + 1)]


def merged(spans: Iterable[Span]) -> list[Span]:
    result: list[Span] = []
    for begin, end in sorted(spans):
        if result and begin <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        else:
            result.append((begin, end))
    return result
