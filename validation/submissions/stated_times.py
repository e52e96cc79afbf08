"""Holding the ends and durations that a table states against the checker's own."""

from collections.abc import Iterator

import numpy as np

from remanopt.common.numbers import number
from remanopt.instances.general import AnyShop, product_names
from remanopt.instances.shop import Shop
from remanopt.validation.checker.audit import Audit, Violation
from remanopt.validation.submissions.submission import ClaimedSchedule, Stated

_NOISE = 2e-6  # the checker reads starts to the nearest millionth


def wrong_times(shop: AnyShop, schedule: ClaimedSchedule, audit: Audit) -> Iterator[Violation]:
    """A duration may be the work alone, or include its pauses."""
    if not (schedule.ends or schedule.durations):
        return
    for cell, (product, machine, work, end) in _operations(shop, schedule, audit).items():
        name = f"{product} on {machine}, which starts at {number(schedule.start[cell])},"
        if (stated := schedule.ends.get(cell)) and not _agrees(stated, end):
            message = f"{name} ends at {number(end)}, but its end is given as {number(stated.value)}"
            yield Violation("end", message, product, machine)
        stated = schedule.durations.get(cell)
        if stated and not (_agrees(stated, work) or _agrees(stated, end - schedule.start[cell])):
            message = f"{name} takes {number(work)}, but its duration is given as {number(stated.value)}"
            yield Violation("end", message, product, machine)


def _agrees(stated: Stated, true: float) -> bool:
    return abs(stated.value - true) <= stated.rounding + _NOISE + 1e-12 * abs(true)


def _operations(
    shop: AnyShop, schedule: ClaimedSchedule, audit: Audit
) -> dict[tuple[int, int], tuple[str, str, float, float]]:
    """Each placed operation's product, machine, time of work and end."""
    found, products = {}, product_names(shop)
    if isinstance(shop, Shop):
        for row, product in np.argwhere(~np.isnan(schedule.start)).tolist():
            time = shop.machines[row].time[product]
            end = float(schedule.start[row, product]) + time
            found[row, product] = products[product], shop.machines[row].name, time, end
        return found
    for row, machine in enumerate(shop.machines):
        for span in audit.timeline(row):
            if span.kind == "work" and span.product is not None and span.operation is not None:
                cell = span.product, span.operation
                work = span.end - span.start + (found[cell][2] if cell in found else 0)
                found[cell] = products[span.product], machine.name, work, span.end
    return found
