"""Which machines' gaps need timing, and the *overhead*: the energy that depends on the makespan alone.

One long gap never costs more than its parts. So some best schedule *packs* the two end machines: disassembly
runs without gaps from 0, and assembly without gaps up to the makespan. What is left of their gaps is
overhead. So is base power, and the idling of a machine that stays on from 0 to the makespan.

The exception is a *loose* end. If machines are on from 0 but not until the makespan, and a product skips
assembly, then assembly may save energy by finishing early. The same holds for disassembly, mirrored in time.
"""

import numpy as np
from numpy.typing import NDArray

from remanopt.instances.grid import Grid, Ints
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import NEVER, append, buffer
from remanopt.schedules.timing.rising import append_last


def machine_prices(grid: Grid, switching: bool) -> tuple[Ints, Ints]:
    """Each machine's idle power, 0 if it need never pay for a gap, and the least gap worth switching off."""
    operations = np.count_nonzero(grid.time, axis=1)
    pays = operations > (0 if grid.on_from_zero or grid.on_until_makespan else 1)
    pays[0] &= grid.on_until_makespan
    pays[-1] &= grid.on_from_zero
    if not switching:
        return grid.idle_power * pays, np.full(grid.machine_count, NEVER, dtype=np.int64)
    least_off = np.maximum(grid.cycle_time, grid.cycle // np.maximum(grid.idle_power, 1) + 1)
    return grid.idle_power * (pays & ((grid.cycle > 0) | (least_off > 1))), least_off


def loose_end(grid: Grid, switching: bool) -> int | None:
    """The end machine that may not be packed, if there is one."""
    if grid.on_from_zero == grid.on_until_makespan:
        return None
    machine = grid.machine_count - 1 if grid.on_from_zero else 0
    is_skipped = (grid.time.any(axis=0) & (grid.time[machine] == 0)).any()
    return machine if is_skipped and machine_prices(grid, switching)[0][machine] else None


def is_overhead(grid: Grid, switching: bool) -> NDArray[np.bool_]:
    """For each machine, whether its gaps are overhead."""
    marks = np.full(grid.machine_count, grid.on_from_zero and grid.on_until_makespan and not switching)
    marks[[0, -1]] = True
    if (loose := loose_end(grid, switching)) is not None:
        marks[loose] = False
    return marks


def overhead_of(grid: Grid, switching: bool) -> Curve:
    """The overhead at each makespan that leaves room for every machine's work, and 0 before."""
    idle_power, least_off = machine_prices(grid, switching)
    idle_power, work = idle_power * is_overhead(grid, switching), grid.time.sum(axis=1)
    shortest = int(work.max())
    off_from = np.where((idle_power > 0) & switching, work + least_off, NEVER)

    def piece(makespan: int) -> tuple[int, int, int, int]:
        idling = idle_power * (makespan < off_from)
        energy = idling @ (makespan - work) + grid.cycle[makespan >= off_from].sum()
        return makespan, int(energy) + grid.base_power * makespan, int(idling.sum()) + grid.base_power, 0

    *starts, last = sorted({shortest, *off_from[(shortest < off_from) & (off_from < NEVER)].tolist()})
    rows = buffer(len(starts) + 4)
    count = append(rows, 0, 0, 0, 0, 0) if shortest else 0
    for start in starts:
        count = append(rows, count, *piece(start))
    append_last(rows, count, *piece(last))
    return Curve.of(rows)
