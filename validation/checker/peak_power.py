"""The cap on what the whole plant draws at once."""

from collections.abc import Iterator

import numpy as np

from remanopt.common.errors import listed
from remanopt.common.numbers import number
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Violation
from remanopt.validation.checker.metering import Stretches
from remanopt.validation.checker.placement import Placement
from remanopt.validation.checker.ticks import Bools, Ints, thousandths, time_text

_PLANT = -1  # in the place of a machine, for the base power
_MOST_NAMED = 20  # overloads, since naming one takes a look at every draw


def overloads(
    placement: Placement, rules: Rules, gaps: Stretches, off: Bools, days: Stretches, makespan: int
) -> Iterator[Violation]:
    """One for each stretch above the cap, at its highest. What ends at a moment no longer draws then."""
    shop = placement.shop
    if shop.peak_power is None:
        return
    machine, begin, end, power = _draws(placement, rules, gaps, off, days, makespan)
    moments, place = np.unique(np.concatenate([begin, end]), return_inverse=True)
    changes = np.zeros_like(moments)
    np.add.at(changes, place, np.concatenate([power, -power]))
    drawn = np.cumsum(changes)
    stretches = np.flatnonzero(np.diff(drawn > thousandths(shop.peak_power), prepend=False)).reshape(-1, 2)
    for first, stop in stretches[:_MOST_NAMED].tolist():
        highest = first + int(drawn[first:stop].argmax())
        drawing = np.flatnonzero((begin <= moments[highest]) & (moments[highest] < end) & (power > 0))
        parts = [
            f"{'base power' if row == _PLANT else shop.machines[row].name} {number(own / 1000)}"
            for own, row in sorted(zip(power[drawing].tolist(), machine[drawing].tolist(), strict=True))[::-1]
        ]
        yield Violation(
            "peak_power",
            f"at {time_text(moments[highest])} the plant draws {number(int(drawn[highest]) / 1000)}, "
            f"above the peak power of {number(shop.peak_power)}: {listed(parts, most=12)}",
        )
    if len(stretches) > _MOST_NAMED:
        yield Violation("peak_power", f"the peak power is exceeded {len(stretches)} times in all")


def _draws(
    placement: Placement, rules: Rules, gaps: Stretches, off: Bools, days: Stretches, makespan: int
) -> Ints:
    """The rows machine, begin, end and power, with a column for everything that draws."""
    facts, busy = placement.facts, placement.busy

    def cycles(machine: Ints, off_from: Ints, on_by: Ints) -> list[list[Ints]]:
        return [
            [machine, off_from, off_from + facts.off_time[machine], facts.off_power[machine]],
            [machine, on_by - facts.on_time[machine], on_by, facts.on_power[machine]],
        ]

    idling = gaps.machine[~off]
    parts = [
        [busy.machine, busy.begin, busy.end, busy.power],
        [idling, gaps.begin[~off], gaps.end[~off], facts.idle_power[idling]],
        *cycles(gaps.machine[off], gaps.begin[off], gaps.end[off]),
        *(cycles(days.machine, days.end, days.begin) if rules.first_cycle else ()),
    ]
    base = [[_PLANT], [0], [makespan], thousandths([rules.base_power])]
    return np.concatenate([np.array(part, dtype=np.int64) for part in (*parts, base)], axis=1)
