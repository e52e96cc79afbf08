"""The shifts and the daily tariff behind a shop's breaks and prices. Each guess is read back."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from remanopt.common.date_text import midnight
from remanopt.common.errors import InputError
from remanopt.instances.general import GeneralShop
from remanopt.instances.tables.shifts import ALL_DAY, DAY, Hours, Shifts, Span, days_until
from remanopt.instances.tables.tariffs import DailyTariff, Reach
from remanopt.instances.tables.timeline import Timeline

_MINUTE = timedelta(minutes=1)


def shifts_behind(breaks: Sequence[Span], timeline: Timeline, horizon: float) -> Shifts | None:
    """Shifts that leave exactly these breaks, if the hours of some day repeat."""

    def fits(shifts: Shifts) -> bool:
        return shifts.breaks(timeline, horizon) == list(breaks)

    try:
        days = _hours_by_day(breaks, timeline, horizon)
        if any(clock % _MINUTE for hours in days.values() for span in hours for clock in span):
            return None
        counts = Counter(hours for hours in days.values() if hours and hours != ALL_DAY)
        if not counts or not fits(Shifts({}, days)):
            return None
        usual, dates = counts.most_common(1)[0][0], list(days)
        for cut in (
            dates[:2],
            dates[1:2],
            dates[-1:],
            dates[-2:-1],
        ):  # the start and the horizon cut days short
            mended = days | dict.fromkeys(cut, usual)
            if any(days[day] not in ((), usual) for day in cut) and fits(Shifts({}, mended)):
                days = mended
        shifts = _as_week(days)
        inner = {day: hours for day, hours in shifts.dated.items() if dates[0] < day < dates[-1]}
        is_regular = list(days.values()).count(usual) > 1 and any(shifts.weekly.values())
        return next(
            (each for each in (Shifts(shifts.weekly, inner), shifts) if is_regular and fits(each)), None
        )
    except InputError:
        return None


def _hours_by_day(breaks: Sequence[Span], timeline: Timeline, horizon: float) -> dict[date, Hours]:
    """A stretch belongs to the day on which it begins. A long one is cut at midnight."""
    days: dict[date, Hours] = dict.fromkeys(days_until(timeline, horizon), ())
    edges = [0, *(min(max(time, 0), horizon) for span in breaks for time in span), horizon]
    for opens, closes in zip(edges[::2], edges[1::2], strict=True):
        begin, end = _local(opens, timeline), _local(closes, timeline)
        while begin < end:
            day = midnight(begin.date())
            until = end if end - begin < DAY else day + DAY
            days[day.date()] += ((begin - day, until - day),)
            begin = until
    return days


def _as_week(days: dict[date, Hours]) -> Shifts:
    by_weekday: dict[int, Counter[Hours]] = {}
    for day in [*list(days)[1:], next(iter(days))]:  # in a tie, the day before the start has no say
        by_weekday.setdefault(day.weekday(), Counter())[days[day]] += 1
    weekly = {weekday: counts.most_common(1)[0][0] for weekday, counts in sorted(by_weekday.items())}
    return Shifts(weekly, {day: hours for day, hours in days.items() if hours != weekly[day.weekday()]})


def tariff_behind(shop: GeneralShop, timeline: Timeline) -> DailyTariff | None:
    """The daily tariff that gives exactly the shop's prices, if they last a day or longer."""
    if shop.horizon is None or shop.horizon * timeline.calendar.seconds < DAY.total_seconds():
        return None
    try:
        dated = ((_local(time, timeline), price) for time, price in shop.prices[1:])
        changes = {moment - midnight(moment.date()): price for moment, price in dated}
        if not changes or any(clock % _MINUTE for clock in changes):
            return None
        tariff = DailyTariff(changes, timeline)
        return tariff if tariff.steps(Reach.of(shop, shop.horizon)) == list(shop.prices) else None
    except InputError:
        return None


def _local(time: float, timeline: Timeline) -> datetime:
    return timeline.calendar.date_of(time).replace(tzinfo=None)
