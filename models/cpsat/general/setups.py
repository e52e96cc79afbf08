"""Setups, which take a machine's open time directly before a start."""

import numpy as np
from ortools.sat.python.cp_model import LinearExpr

from remanopt.instances.grid import Ints
from remanopt.models.cpsat.general.breaks import read_clock
from remanopt.models.cpsat.general.sequences import arcs_of
from remanopt.models.cpsat.general.variables import Task, Timeline, Variables
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid


def set_up(v: Variables, timeline: Timeline) -> None:
    if not v.grid.longest_setup[timeline.machine]:
        return
    options = np.array([task.option for task in timeline.tasks])
    if depends_on_sequence(v.grid, options):
        _by_sequence(v, timeline)
    else:
        for task, setup in zip(timeline.tasks, v.grid.setup[options].tolist(), strict=True):
            task.setup, task.fixed_setup = setup * task.chosen, setup
            task.begin_reading = task.reading.plus(-setup)
    for task in timeline.tasks:
        _place(v, timeline, task)


def depends_on_sequence(grid: GeneralGrid, options: Ints) -> bool:
    """Whether a setup of one machine's options differs with the option before it."""
    differs = grid.setup_between(options[:, None], options) != grid.setup[options]
    return bool((differs & (grid.operation[options][:, None] != grid.operation[options])).any())


def _by_sequence(v: Variables, timeline: Timeline) -> None:
    arcs = arcs_of(v, timeline)
    for task in timeline.tasks:
        previous = [each for each in (None, *timeline.tasks) if (each, task) in arcs]
        before = np.array([each.option if each else UNLISTED for each in previous], dtype=np.int64)
        times = v.grid.setup_between(before, task.option).tolist() or [0]
        task.setup = v.whole(min(times) * (task.chosen is v.true), max(times))
        task.fixed_setup = None
        task.begin_reading = v.ranged(task.reading.low - max(times), task.reading.high)
        literals = [arcs[each, task] for each in previous] or [v.false]
        v.model.add(task.setup == LinearExpr.weighted_sum(literals, times))
        v.model.add(task.begin_reading.value == task.reading.value - task.setup)


def _place(v: Variables, timeline: Timeline, task: Task) -> None:
    """A setup begins at time 0 or later; in a plan that is made again, from the moment on."""
    reading, is_kept = task.begin_reading, v.grid.kept_start[task.operation] != UNLISTED
    earliest = int(timeline.clock.at(0 if is_kept else v.grid.moment))
    if reading.low < earliest:
        v.model.add(reading.value >= earliest).only_enforce_if(task.chosen)
    if not timeline.has_breaks:
        task.begin = reading
    elif task.fixed_setup != 0:
        task.begin = v.ranged(int(timeline.clock.begin(max(earliest, reading.low))), task.start.high)
        read_clock(v, timeline, task.begin, reading, task.chosen)
