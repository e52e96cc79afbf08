"""The energy of a schedule."""

from ortools.sat.python.cp_model import LinearExpr

from remanopt.models.cpsat.general.gaps import Gaps
from remanopt.models.cpsat.general.terms import Linear
from remanopt.models.cpsat.general.variables import Timeline, Variables


def plant_energy(v: Variables) -> Linear:
    return v.grid.base_power * v.makespan.value


def machine_energy(v: Variables, timeline: Timeline, gaps: Gaps | None) -> Linear:
    grid, machine, tasks = v.grid, timeline.machine, timeline.tasks
    work = [task.time * int(grid.power[task.option]) * task.chosen for task in tasks]
    setups = int(grid.setup_power[machine]) * LinearExpr.sum([task.setup for task in tasks])
    cycles = [timeline.is_used] * grid.rules.first_cycle + [s.is_off for s in (gaps.sleeps if gaps else ())]
    idling = int(grid.idle_power[machine]) * gaps.idle if gaps else 0
    return LinearExpr.sum(work) + setups + int(grid.cycle[machine]) * LinearExpr.sum(cycles) + idling
