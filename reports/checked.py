"""The way out for every schedule that is shown or written: through the independent checker."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from remanopt.common.errors import InputError, listed
from remanopt.common.numbers import number
from remanopt.instances.shop import Shop
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Audit
from remanopt.validation.checker.line_shop import check_schedule


class RejectedScheduleError(InputError):
    """A schedule breaks a rule or misreports its objectives, as it may in an edited file."""


class Operation(NamedTuple):
    """One operation, with when its machine is switched on before it and off after it, if it is."""

    product: int
    start: float
    end: float
    switch_on: float | None
    switch_off: float | None


def checked(schedule: Schedule) -> Audit:
    """The checker's figures for a schedule that it accepts."""
    audit = check_schedule(
        schedule.shop, schedule.start, schedule.rules, makespan=schedule.makespan, energy=schedule.energy
    )
    if not audit.ok:
        causes = listed([violation.message for violation in audit.violations], most=3)
        raise RejectedScheduleError(
            f"the schedule with makespan {number(schedule.makespan)} fails its check: {causes}"
        )
    return audit


def operations(schedule: Schedule, audit: Audit, row: int) -> Iterator[Operation]:
    """The operations of one machine, earliest first. The checker says which gaps are switched off."""
    machine, starts = schedule.shop.machines[row], schedule.start[row].tolist()
    sequence = np.argsort(starts)[: np.count_nonzero(machine.time)].tolist()
    if not sequence:
        return
    cold_places = np.searchsorted(
        np.take(starts, sequence), [(gap.start + gap.end) / 2 for gap in audit.gaps(row) if gap.switched_off]
    )
    for first, after in pairwise([0, *cold_places.tolist(), len(sequence)]):
        for place, product in enumerate(sequence[first:after], first):
            start, end = round(starts[product], 6), round(starts[product] + machine.time[product], 6)
            switch_on = round(start - machine.on_time, 6) if place == first else None
            yield Operation(product, start, end, switch_on, end if place == after - 1 else None)


def line_names(shop: Shop) -> list[str]:
    """Each machine's line, as an instance table names it."""
    return ["disassembly", *(line.name for line in shop.lines for _ in line.stations), "assembly"]
