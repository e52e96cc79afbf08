"""Energy as a function of the true makespan, which under an energy convention can rise.

A front's curve is the running minimum of that function.
"""

from bisect import bisect_left
from itertools import pairwise

import numpy as np

from remanopt.common.compiled import subroutine
from remanopt.instances.grid import Grid, Ints
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import END, NEVER, append

_CEILING = 1 << 52  # above the energy of any point of a front


def cost_can_rise(grid: Grid) -> bool:
    """Whether stretching a schedule to a longer makespan can cost energy."""
    return grid.on_from_zero or grid.on_until_makespan or grid.base_power > 0


@subroutine
def append_last(out: Ints, count: int, start: int, energy: int, slope: int, owner: int) -> None:
    """Add the piece that goes on for ever. If it rises, it levels off before it could overflow."""
    count = append(out, count, start, energy, slope, owner)
    if slope > 0:
        steps = max(1, (_CEILING - energy) // slope)
        append(out, count, start + steps, energy + slope * steps, 0, owner)


def running_minimum(curve: Curve) -> Curve:
    """The least energy at each makespan or less."""
    rows: list[tuple[int, int, int, int]] = []
    least = NEVER
    for (start, energy, slope, _), (end, *_) in pairwise(curve.rows.tolist()):
        if slope >= 0:
            least, falls_from = min(least, energy), end
        else:
            falls_from = start + max(0, (energy - least) // -slope + 1)
        if falls_from > start and not (rows and rows[-1][1:3] == (least, 0)):
            rows.append((start, least, 0, 0))
        if falls_from < end:
            rows.append((falls_from, energy + slope * (falls_from - start), slope, 0))
            least = energy + slope * (end - 1 - start)
    return Curve(np.array([*rows, (END, 0, 0, 0)], dtype=np.int64))


def point_within(curve: Curve, makespan: int) -> int:
    """The least makespan at which a front's curve is as low as at `makespan`."""
    energy = curve.at(makespan)
    if curve.at(makespan - 1) > energy:
        return makespan
    return bisect_left(range(makespan), -energy, curve.first, key=lambda shorter: -curve.at(shorter))
