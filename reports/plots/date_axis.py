"""Days and clock times on an axis whose values stay the shop's own times."""

from collections.abc import Sequence
from datetime import UTC

from matplotlib import dates
from matplotlib.axis import Axis
from matplotlib.ticker import Locator

from remanopt.schedules.moments import Moments


def show_dates(axis: Axis, moments: Moments, label: str = "") -> None:
    def text(time: float, _: object) -> str:
        day = moments.day(time)
        return "" if day is None else f"{moments.within(time, day)}\n{day}"

    axis.set_major_locator(_RoundClockTimes(moments))
    axis.set_major_formatter(text)
    axis.set_tick_params(labelsize=8)
    axis.set_label_text(label)


class _RoundClockTimes(Locator):
    def __init__(self, moments: Moments) -> None:
        self._moments = moments

    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        first, last = map(self._moments.date, sorted(self.axis.get_view_interval()))
        calendar = self._moments.calendar
        if not (first and last and calendar):
            return []
        zone = first.tzinfo or UTC
        locator = dates.AutoDateLocator(zone, minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
        ticks = locator.tick_values(first.replace(tzinfo=zone), last.replace(tzinfo=zone))  # type: ignore[no-untyped-call]
        return [calendar.time_of(date) for date in dates.num2date(ticks, zone)]  # type: ignore[no-untyped-call]
