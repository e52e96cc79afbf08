"""A horizon for a shop whose shifts or prices need one."""

import math
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence

from remanopt.common import units
from remanopt.common.errors import InputError
from remanopt.instances.general import Chain, GeneralShop
from remanopt.instances.tables.shifts import Span, merged
from remanopt.instances.tables.tariffs import Tariff
from remanopt.instances.tables.timeline import Timeline

BreaksUntil = Callable[[float], Mapping[str, Sequence[Span]]]

_LONGEST_DAYS = 3660


def choose_horizon(
    shop: GeneralShop, breaks_until: BreaksUntil, tariff: Tariff | None, timeline: Timeline
) -> float:
    """Long enough for a plain schedule and for the nearer due dates, and no longer than the prices last."""
    has_calendar = timeline.start is not None and shop.units.time in units.SECONDS
    day = 86_400 / timeline.calendar.seconds if has_calendar else 0
    window = max(7 * day, 1)
    while (needed := _plain_makespan(shop, breaks_until(math.ceil(window)))) > window:
        if day and window > _LONGEST_DAYS * day:
            raise InputError("the shifts leave too little time for this work in ten years; add shifts")
        window = 2 * needed if not day else 2 * window
    dues = (product.due for product in shop.products if product.due is not None)
    horizon = max(
        needed,
        day,
        tariff.last_change if tariff else 0,
        *(due for due in dues if due <= 2 * needed + 7 * day),
    )
    if has_calendar:
        last_day = timeline.calendar.date_of(horizon - 1e-6 * day).date()
        horizon = timeline.calendar.time_given(last_day, end_of_day=True)
    horizon = horizon if round(horizon, 3) == horizon else math.ceil(horizon)
    return timeline.on_grid(min(horizon, tariff.covers_until) if tariff else horizon, down=True)


def _plain_makespan(shop: GeneralShop, breaks: Mapping[str, Sequence[Span]]) -> float:
    """Of one product after another, each operation where it ends first, with the longest setups."""
    closed = {machine.name: merged(breaks.get(machine.name, ())) for machine in shop.machines}
    changeover = {
        m.name: max((time for row in m.changeovers.values() for time in row.values()), default=0)
        for m in shop.machines
    }
    free = dict.fromkeys(closed, 0.0)

    def run(chain: Chain, ready: float) -> float:
        for options in chain:
            ready, machine = min(
                (
                    _end(
                        closed[o.machine],
                        max(ready, free[o.machine]),
                        max(o.setup, changeover[o.machine]) + o.time,
                    ),
                    o.machine,
                )
                for o in options
            )
            free[machine] = ready
        return ready

    makespan = 0.0
    for product in sorted(shop.products, key=lambda product: product.release):
        apart = run(product.disassembly, product.release)
        reworked = max((run(chain, apart) for chain in product.lines.values()), default=apart)
        makespan = max(makespan, run(product.assembly, reworked))
    return makespan


def _end(breaks: Sequence[Span], time: float, work: float) -> float:
    index = bisect_right(breaks, time, key=lambda span: span[1])
    while index < len(breaks) and breaks[index][0] < time + work:
        work -= max(0, breaks[index][0] - time)
        time = breaks[index][1]
        index += 1
    return time + work
