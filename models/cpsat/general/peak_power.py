"""The cap on the peak power: one cumulative over everything that draws.

The sleeps that price a gap may be chosen freely, and a solver would choose them to duck under the cap. So
gaps are laid out again here, along each machine's circuit, and switched off exactly where the rule says.
"""

from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import IntervalVar, IntVar, LiteralT

from remanopt.common.budget import Budget
from remanopt.instances.grid import Ints
from remanopt.models.cpsat.general.sequences import arcs_of
from remanopt.models.cpsat.general.terms import Linear, Pieces, Ranged
from remanopt.models.cpsat.general.variables import Task, Timeline, Variables
from remanopt.models.question import OutOfTimeError


class _Draw(NamedTuple):
    interval: IntervalVar
    power: int


def stay_under_cap(v: Variables, budget: Budget | None) -> None:
    grid = v.grid
    if grid.peak_power is None:
        return
    draws = _drawn(v, v.constant(0), v.makespan, grid.base_power, v.true)
    for timeline in v.timelines:
        if budget and budget.expired:
            raise OutOfTimeError
        for task in timeline.tasks:
            draws += _busy(v, timeline, task)
        if grid.idle_power[timeline.machine] or grid.cycle[timeline.machine]:
            draws += _standby(v, timeline) + _pauses(v, timeline)
    v.model.add_cumulative([each.interval for each in draws], [each.power for each in draws], grid.peak_power)


def _busy(v: Variables, timeline: Timeline, task: Task) -> list[_Draw]:
    """A task's setup and work, cut to each stretch between two breaks."""
    setup_power = 0 if task.fixed_setup == 0 else int(v.grid.setup_power[timeline.machine])
    power = int(v.grid.power[task.option])
    if not timeline.has_breaks:
        setup = _drawn(v, task.begin, task.start, setup_power, task.chosen)
        return setup + _lasting(v, task.start, task.time, power, task.chosen)
    draws = []
    for opens, closes in (
        np.concatenate([[0], timeline.clock.breaks.ravel(), [v.scope.end]]).reshape(-1, 2).tolist()
    ):
        if max(opens, task.begin.low) < min(closes, task.end.high):
            begin, start, end = (
                _clamped(v, time, opens, closes) for time in (task.begin, task.start, task.end)
            )
            draws += _drawn(v, begin, start, setup_power, task.chosen) + _drawn(
                v, start, end, power, task.chosen
            )
    return draws


def _standby(v: Variables, timeline: Timeline) -> list[_Draw]:
    """The gap before each task, that before the makespan, and the first cycle."""
    rules, machine, tasks = v.grid.rules, timeline.machine, timeline.tasks
    from_zero, latest = rules.on_from == "zero", max(task.end.high for task in tasks)
    on, last = v.constant(0) if from_zero else v.ranged(0, latest), v.ranged(0, latest)
    free_from = {task: v.ranged(0, task.begin.high) for task in tasks}
    for (task, following), arc in arcs_of(v, timeline).items():
        ended = task.end if task else on
        v.model.add((free_from[following] if following else last).value == ended.value).only_enforce_if(arc)
        if following and not task and not from_zero:
            v.model.add(on.value == following.begin.value).only_enforce_if(arc)
    draws = [draw for task in tasks for draw in _gap(v, machine, free_from[task], task.begin, task.chosen)]
    if rules.on_until == "makespan":
        draws += _gap(v, machine, last, v.makespan, timeline.is_used)
        last = v.makespan
    return draws + (_cycle(v, machine, last, on, timeline.is_used) if rules.first_cycle else [])


def _pauses(v: Variables, timeline: Timeline) -> list[_Draw]:
    """A break that falls inside a task or its setup is a gap."""
    draws = []
    for begin, end in timeline.clock.breaks.tolist():
        pausing = [
            _all_of(v, task.chosen, ~v.at_least(task.begin, end), v.at_least(task.end, end + 1))
            for task in timeline.tasks
            if task.begin.low < begin and task.end.high > end
        ]
        if pausing:
            draws += _gap(v, timeline.machine, v.constant(begin), v.constant(end), v.any_of(pausing))
    return draws


def _gap(v: Variables, machine: int, begin: Ranged, end: Ranged, exists: IntVar) -> list[_Draw]:
    idle_power = int(v.grid.idle_power[machine])
    is_off = _is_switched_off(v, machine, begin, end, exists)
    if is_off is None:
        return _drawn(v, begin, end, idle_power, exists)
    return _drawn(v, begin, end, idle_power, _all_of(v, exists, ~is_off)) + _cycle(
        v, machine, begin, end, is_off
    )


def _is_switched_off(v: Variables, machine: int, begin: Ranged, end: Ranged, exists: IntVar) -> IntVar | None:
    """Where that saves money, or costs the same and saves energy. None if it never does."""
    grid, length = v.grid, end.value - begin.value
    paying = int(grid.paying_gap[machine])
    if grid.objectives.second == "energy" or not grid.rules.switching:
        return _all_of(v, exists, _reaches(v, length, paying)) if 0 < paying <= end.high - begin.low else None
    has_room = _reaches(v, length, max(1, int(grid.cycle_time[machine])))
    breaks_tie = _reaches(v, length, paying) if paying > 0 else 0
    return _all_of(
        v, exists, has_room, _reaches(v, _money_saved(v, machine, begin, end, exists) + breaks_tie, 1)
    )


def _money_saved(v: Variables, machine: int, begin: Ranged, end: Ranged, exists: IntVar) -> Linear:
    """By switching off in a gap, instead of idling."""
    grid, paid = v.grid, v.grid.price_until

    def idling_and_switch(time: Ranged, length: int, power: int) -> Linear:
        def cost(times: Ints) -> Ints:
            return int(grid.idle_power[machine]) * paid(times) + power * (paid(times + length) - paid(times))

        return Pieces(v, time, np.add.outer(grid.price_from, [0, -length]), exists).of(cost)

    until_on = idling_and_switch(end, -int(grid.on_time[machine]), int(grid.on_power[machine]))
    return until_on - idling_and_switch(begin, int(grid.off_time[machine]), int(grid.off_power[machine]))


def _cycle(v: Variables, machine: int, off_from: Ranged, on_by: Ranged, happens: IntVar) -> list[_Draw]:
    grid, on_time = v.grid, int(v.grid.on_time[machine])
    going_off = _lasting(v, off_from, int(grid.off_time[machine]), int(grid.off_power[machine]), happens)
    return going_off + _lasting(v, on_by.plus(-on_time), on_time, int(grid.on_power[machine]), happens)


def _lasting(v: Variables, begin: Ranged, length: int, power: int, happens: IntVar) -> list[_Draw]:
    if not (power and length):
        return []
    return [_Draw(v.model.new_optional_fixed_size_interval_var(begin.value, length, happens, ""), power)]


def _drawn(v: Variables, begin: Ranged, end: Ranged, power: int, happens: IntVar) -> list[_Draw]:
    """An empty stretch is absent, so that its power counts for nothing, however high."""
    if not power or end.high <= begin.low:
        return []
    lasts, length = (
        _all_of(v, happens, _reaches(v, end.value - begin.value, 1)),
        v.whole(1, end.high - begin.low),
    )
    return [_Draw(v.model.new_optional_interval_var(begin.value, length, end.value, lasts, ""), power)]


def _clamped(v: Variables, time: Ranged, low: int, high: int) -> Ranged:
    if time.high <= low or time.low >= high:
        return v.constant(low if time.high <= low else high)
    raised, clamped = (
        v.ranged(max(low, time.low), time.high),
        v.ranged(max(low, time.low), min(high, time.high)),
    )
    v.model.add_max_equality(raised.value, [time.value, low])
    v.model.add_min_equality(clamped.value, [raised.value, high])
    return clamped


def _reaches(v: Variables, amount: Linear, least: int) -> IntVar:
    """The literal amount ≥ least."""
    literal = v.literal()
    v.model.add(amount >= least).only_enforce_if(literal)
    v.model.add(amount < least).only_enforce_if(~literal)
    return literal


def _all_of(v: Variables, *literals: LiteralT) -> IntVar:
    result = v.literal()
    v.model.add_min_equality(result, literals)
    return result
