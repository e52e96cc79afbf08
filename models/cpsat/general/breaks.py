"""Breaks. On a machine's own clock, which stands still in them, work and setups have fixed lengths."""

from ortools.sat.python.cp_model import IntVar, LinearExpr

from remanopt.models.cpsat.general.terms import Ranged
from remanopt.models.cpsat.general.variables import Timeline, Variables


def pause_in_breaks(v: Variables, timeline: Timeline) -> None:
    if not timeline.has_breaks:
        return
    for task in timeline.tasks:
        reading = v.ranged(*timeline.clock.at([task.start.low, task.start.high]).tolist())
        task.reading = task.begin_reading = reading
        read_clock(v, timeline, task.start, reading, task.chosen)
        read_clock(v, timeline, task.end, reading.plus(task.time), task.chosen, is_end=True)


def read_clock(
    v: Variables, timeline: Timeline, time: Ranged, reading: Ranged, chosen: IntVar, is_end: bool = False
) -> None:
    """time = reading + the breaks that are past. Where a break stops the clock, an end comes before it."""
    closed, past_breaks = 0, []
    for begin, end in timeline.clock.breaks.tolist():
        stop, past = begin - closed + is_end, v.at_least(time, end + is_end)
        closed += end - begin
        if past is not v.true:
            v.model.add(reading.value < stop).only_enforce_if(~past, chosen)
        if past is v.false:
            break
        if reading.low < stop:
            v.model.add(reading.value >= stop).only_enforce_if(past, chosen)
        past_breaks.append((end - begin) * past)
    v.model.add(time.value == reading.value + LinearExpr.sum(past_breaks)).only_enforce_if(chosen)
