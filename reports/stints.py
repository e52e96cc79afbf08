"""A machine's timeline as the floor needs it: what to do without a pause, and when to switch."""

from dataclasses import dataclass, replace
from itertools import groupby

from remanopt.reports.places import Place, places_of
from remanopt.schedules.schedule import Schedule
from remanopt.validation.checker.audit import Audit, Span


@dataclass
class Stint:
    """The part of an operation between two breaks: its setup from `setup`, then its work from `start`.

    Either may be missing. The machine is switched on before it and off after it at those times, if at all.
    """

    product: int
    place: Place
    setup: float | None
    start: float | None
    end: float
    switch_on: float | None = None
    switch_off: float | None = None
    is_resumed: bool = False
    is_paused: bool = False

    @property
    def begin(self) -> float:
        return next(time for time in (self.setup, self.start) if time is not None)


def stints_of(schedule: Schedule, audit: Audit, row: int) -> list[Stint]:
    """Those of one machine, earliest first. The checker says which gaps are switched off."""
    busy = [span for span in audit.timeline(row) if span.product is not None]
    stints: list[Stint] = []
    for span, place in zip(busy, places_of(schedule, row, busy), strict=True):
        _extend(stints, span, place)
    if stints:
        _add_switching(stints, schedule, audit, row)
    return stints


def whole_operations(stints: list[Stint]) -> list[Stint]:
    """Each operation's stints as one, from its setup to its end. The switching in its pauses is left out."""
    operations = []
    for _, group in groupby(stints, lambda stint: (stint.product, stint.place)):
        parts = list(group)
        start = next(part.start for part in parts if part.start is not None)
        last = parts[-1]
        operations.append(
            replace(parts[0], start=start, end=last.end, switch_off=last.switch_off, is_paused=False)
            if len(parts) > 1
            else last
        )
    return operations


def _extend(stints: list[Stint], span: Span, place: Place) -> None:
    assert span.product is not None
    last = stints[-1] if stints and (stints[-1].product, stints[-1].place) == (span.product, place) else None
    if last and last.end == span.start:
        last.start, last.end = span.start, span.end
        return
    setup, start = (None, span.start) if span.kind == "work" else (span.start, None)
    stints.append(Stint(span.product, place, setup, start, span.end, is_resumed=bool(last)))
    if last:
        last.is_paused = True


def _add_switching(stints: list[Stint], schedule: Schedule, audit: Audit, row: int) -> None:
    """Where the rules have a machine on from 0 or until the makespan, it idles then unless switched off."""
    on_time, rules = schedule.shop.machines[row].on_time, schedule.rules
    offs = [gap for gap in audit.gaps(row) if gap.switched_off]
    off_from, off_until = {gap.start for gap in offs}, {gap.end for gap in offs}
    first, last = stints[0], stints[-1]
    first.switch_on = round((0 if rules.on_from == "zero" else first.begin) - on_time, 6)
    last.switch_off = audit.makespan if rules.on_until == "makespan" else last.end
    for stint in stints:
        if stint.begin in off_until:
            stint.switch_on = round(stint.begin - on_time, 6)
        if stint.end in off_from:
            stint.switch_off = stint.end
