"""The three kinds of prices, each of which gives a shop its step function."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import pairwise
from typing import NamedTuple

from remanopt.common.date_text import midnight
from remanopt.common.errors import InputError, located
from remanopt.instances.general import GeneralShop
from remanopt.instances.tables.shifts import days_until
from remanopt.instances.tables.timeline import Timeline

Steps = list[tuple[float, float]]

_SERIES_ROWS = 12


class Reach(NamedTuple):
    """The time in which energy may be drawn: machines warm up before 0, and run down after the horizon."""

    begin: float
    horizon: float
    end: float

    @classmethod
    def of(cls, shop: GeneralShop, horizon: float) -> "Reach":
        on, off = (
            max((getattr(m, key) for m in shop.machines), default=0) for key in ("on_time", "off_time")
        )
        return cls(-on, horizon, horizon + off)


class Period(NamedTuple):
    """`place` is its row, for messages."""

    begin: float
    end: float
    price: float | None
    place: str = ""


@dataclass(frozen=True)
class DailyTariff:
    """Prices by the time of day. The last of a day holds until the first of the next."""

    changes: dict[timedelta, float]
    timeline: Timeline
    covers_until = math.inf
    last_change = 0.0

    def steps(self, reach: Reach) -> Steps:
        calendar = self.timeline.calendar
        by_time = {
            calendar.wall_time(midnight(day), clock): self.changes[clock]
            for day in days_until(self.timeline, reach.end)
            for clock in sorted(self.changes)
        }
        steps = list(by_time.items())
        changed = [steps[0], *(later for earlier, later in pairwise(steps) if later[1] != earlier[1])]
        return _clipped(changed, reach, self.timeline)


@dataclass(frozen=True)
class PriceSteps:
    """A step function as it is given. Its first price holds before it, and its last after it."""

    periods: Sequence[Period]
    timeline: Timeline
    covers_until = math.inf

    @property
    def last_change(self) -> float:
        """So far that the last price holds as long as the one before it."""
        return 2 * self.periods[-1].begin - self.periods[-2:][0].begin

    def steps(self, reach: Reach) -> Steps:
        for period in self.periods:
            if period.price is None and period.begin < reach.horizon and period.end > 0:
                raise InputError(f"{period.place}: the price is missing, inside the horizon")
        with located("the prices"):
            return [
                (self.timeline.on_grid(each.begin), each.price)
                for each in self.periods
                if each.price is not None
            ]


@dataclass(frozen=True)
class PriceSeries:
    """A market's prices, each for its own period and no longer."""

    periods: Sequence[Period]
    timeline: Timeline
    where: str = ""
    last_change = 0.0

    @property
    def covers_until(self) -> float:
        """Where the prices from time 0 on first leave a gap."""
        reached = 0.0
        for period in self.periods:
            if period.price is not None and period.begin <= reached + 1e-9:
                reached = max(reached, period.end)
        return reached

    def steps(self, reach: Reach) -> Steps:
        priced = [period for period in self.periods if period.price is not None]
        if (gap := self.covers_until) < reach.horizon or gap <= 0:
            first, last = self._shown(priced[0].begin), self._shown(priced[-1].end)
            raise InputError(
                f"{self.where}: there is no price for {self._shown(gap)}, inside the horizon; the prices run "
                f"from {first} to {last}. Fill the gap, or change --start or --horizon"
            )
        return _clipped([(each.begin, each.price or 0) for each in priced], reach, self.timeline)

    def _shown(self, time: float) -> str:
        return (
            f"{self.timeline.calendar.date_of(time):%Y-%m-%d %H:%M}" if self.timeline.start else f"{time:g}"
        )


Tariff = DailyTariff | PriceSteps | PriceSeries


def dated_tariff(rows: Sequence[Period], timeline: Timeline, where: str = "") -> PriceSteps | PriceSeries:
    """Many prices without ends, an hour apart or less, are a market's series, which may have gaps."""
    hour = 3600 / timeline.calendar.seconds
    lengths = [round(later.begin - earlier.begin, 6) for earlier, later in pairwise(rows)]
    if len(rows) < _SERIES_ROWS or sum(length <= hour + 1e-6 for length in lengths) < 0.9 * len(lengths):
        return PriceSteps(open_ended(rows), timeline)
    usual = Counter(lengths).most_common(1)[0][0]
    periods = []
    for index, (row, later) in enumerate(pairwise(rows)):
        is_regular = (
            lengths[max(0, index - 1) : index + 2].count(lengths[index]) > 1 and lengths[index] <= hour
        )
        periods.append(
            row._replace(end=later.begin if is_regular or lengths[index] <= usual else row.begin + usual)
        )
    last = rows[-1]._replace(end=rows[-1].begin + min(usual, lengths[-1]))
    return PriceSeries([*periods, last], timeline, where)


def open_ended(rows: Sequence[Period]) -> list[Period]:
    ends = [*(row.begin for row in rows[1:]), math.inf]
    return [row._replace(end=end) for row, end in zip(rows, ends, strict=True)]


def _clipped(steps: Steps, reach: Reach, timeline: Timeline) -> Steps:
    first = max((index for index, (time, _) in enumerate(steps) if time <= reach.begin), default=0)
    later = [step for step in steps[first + 1 :] if step[0] < reach.end]
    begin = max(reach.begin, steps[first][0]) if later and later[0][0] <= 0 else 0
    with located("the prices"):
        return list(
            {timeline.on_grid(time): price for time, price in [(begin, steps[first][1]), *later]}.items()
        )


def in_order(periods: Sequence[Period]) -> list[Period]:
    """Sorted, without repeats, and each ending by the next one's beginning."""
    by_begin: dict[float, Period] = {}
    for period in periods:
        if by_begin.setdefault(period.begin, period).price != period.price:
            raise InputError(
                f"{period.place}: this moment has another price in an earlier row; "
                "if the clocks change then, name the zone with --time-zone"
            )
    rising = [by_begin[begin] for begin in sorted(by_begin)]
    return [
        *(each._replace(end=min(each.end, later.begin)) for each, later in pairwise(rising)),
        *rising[-1:],
    ]
