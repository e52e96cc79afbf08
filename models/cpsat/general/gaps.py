"""A machine's gaps. It sleeps in some, and idles for the rest of the time that it is on.

For the energy, a sleep may be any part of a gap, and the machine's span may be too wide: neither costs less
than the truth, and the least is exact. Under prices both could gain, so a circuit pins them down.
"""

from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar, LinearExpr

from remanopt.models.cpsat.general.sequences import arcs_of
from remanopt.models.cpsat.general.terms import Ranged
from remanopt.models.cpsat.general.variables import Sleep, Timeline, Variables
from remanopt.schedules.search.general_grid import GeneralGrid


class Gaps(NamedTuple):
    """The machine is `on` from then `until` then, and in between busy, asleep or `idle`."""

    on: Ranged
    until: Ranged
    sleeps: list[Sleep]
    idle: IntVar


def has_gap_price(grid: GeneralGrid, machine: int) -> bool:
    """Whether it matters when the machine is on."""
    return bool(grid.idle_power[machine] or (grid.objectives.second == "cost" and grid.cycle[machine]))


def least_sleep(grid: GeneralGrid, machine: int, most_second: int | None = None) -> int | None:
    """The shortest gap in which switching off can pay, if it ever can within a ceiling."""
    idle_power, cycle = int(grid.idle_power[machine]), int(grid.cycle[machine])
    if not grid.rules.switching or not has_gap_price(grid, machine):
        return None
    if grid.objectives.second == "cost":
        return max(1, int(grid.cycle_time[machine])) if idle_power or grid.price.min() < 0 else None
    if most_second is not None and cycle > most_second:
        return None
    return max(int(grid.cycle_time[machine]), cycle // idle_power + 1)


def count_gaps(v: Variables, timeline: Timeline, most_second: int | None) -> Gaps:
    rules, tasks = v.grid.rules, timeline.tasks
    earliest = max(0, min(task.begin.low for task in tasks))
    first, last = v.ranged(earliest, v.scope.end), v.ranged(earliest, v.scope.end)
    on = v.constant(0) if rules.on_from == "zero" else first
    until = v.makespan if rules.on_until == "makespan" else last
    sleeps: list[Sleep] = []
    after_tasks: list[Sleep] = []
    if least := least_sleep(v.grid, timeline.machine, most_second):
        edges = [(begin, end) for begin, end in ((on, first), (last, until)) if begin is not end]
        after_tasks = _after_tasks(v, timeline, least)
        sleeps = after_tasks + [_throughout(v, *edge, least, timeline.is_used) for edge in edges]
        sleeps += _in_pauses(v, timeline, least)
    _span(v, timeline, first, last)
    if v.grid.objectives.second == "cost":
        _pin_down(v, timeline, first, last, after_tasks)
    idle = v.whole(0, v.scope.end)
    spent = timeline.busy_time + LinearExpr.sum([sleep.length for sleep in sleeps]) + idle
    v.model.add(until.value - on.value == spent).only_enforce_if(timeline.is_used)
    v.model.add(idle == 0).only_enforce_if(~timeline.is_used)
    return Gaps(on, until, sleeps, idle)


def _throughout(v: Variables, begin: Ranged, end: Ranged, least: int, allowed: IntVar) -> Sleep:
    """A sleep from `begin` to `end`, or none."""
    sleep = _sleep(v, begin, end, least, allowed)
    v.model.add(sleep.length == end.value - begin.value).only_enforce_if(sleep.is_off)
    return sleep


def _sleep(v: Variables, begin: Ranged, end: Ranged, least: int, allowed: IntVar) -> Sleep:
    longest = max(0, end.high - begin.low)
    is_off, length = v.literal(), v.whole(0, longest)
    v.model.add_implication(is_off, allowed)
    v.model.add(length >= least * is_off)
    v.model.add(length <= longest * is_off)
    return Sleep(is_off, length, begin, end)


def _after_tasks(v: Variables, timeline: Timeline, least: int) -> list[Sleep]:
    """A sleep after each task, which the task's interval takes in."""
    latest, sleeps = max(task.begin.high for task in timeline.tasks), []
    for task in timeline.tasks:
        task.until = v.ranged(task.end.low, max(latest, task.end.high))
        sleeps.append(_sleep(v, task.end, task.until, least, task.chosen))
        v.model.add(task.until.value == task.end.value + sleeps[-1].length)
    return sleeps


def _in_pauses(v: Variables, timeline: Timeline, least: int) -> list[Sleep]:
    """A sleep in each break that falls inside a task or its setup."""
    sleeps = []
    for begin, end in timeline.clock.breaks.tolist():
        pausing = [task for task in timeline.tasks if task.begin.low < begin and task.end.high > end]
        if end - begin < least or not pausing:
            continue
        is_off, reasons = v.literal(), [v.literal() for _ in pausing]
        v.model.add(LinearExpr.sum(reasons) == is_off)
        for task, reason in zip(pausing, reasons, strict=True):
            around = task.chosen, ~v.at_least(task.begin, end), v.at_least(task.end, end + 1)
            v.model.add_bool_and(around).only_enforce_if(reason)
        sleeps.append(Sleep(is_off, (end - begin) * is_off, v.constant(begin), v.constant(end)))
    return sleeps


def _span(v: Variables, timeline: Timeline, first: Ranged, last: Ranged) -> None:
    for task in timeline.tasks:
        v.model.add(first.value <= task.begin.value).only_enforce_if(task.chosen)
        v.model.add(last.value >= task.until.value).only_enforce_if(task.chosen)
    least_tail = min(int(v.scope.relaxed.tail[task.operation]) for task in timeline.tasks)
    v.model.add(last.value + least_tail <= v.makespan.value).only_enforce_if(timeline.is_used)


def _pin_down(v: Variables, timeline: Timeline, first: Ranged, last: Ranged, sleeps: list[Sleep]) -> None:
    """The span is from the first setup to the last end, and a sleep lasts until the next setup."""
    is_off = {task: sleep.is_off for task, sleep in zip(timeline.tasks, sleeps, strict=False)}
    for (task, following), arc in arcs_of(v, timeline).items():
        if task and following:
            if sleeps:
                v.model.add(task.until.value == following.begin.value).only_enforce_if(arc, is_off[task])
        elif following:
            v.model.add(first.value == following.begin.value).only_enforce_if(arc)
        elif task:
            v.model.add(last.value == task.end.value).only_enforce_if(arc)
