"""Points that beat the bound, and how they most likely came about."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from remanopt.common.numbers import number
from remanopt.validation.checker.ticks import Floats
from remanopt.validation.reference_front import ReferenceFront


def find_impossible(points: ArrayLike, yardstick: ReferenceFront) -> tuple[int, tuple[str, ...]]:
    """How many of the points no schedule can have, and the likely causes."""
    pairs = yardstick.scales.without_noise(points)
    impossible = pairs[yardstick.scales.beat(yardstick.bound, pairs)]
    if not len(impossible):
        return 0, ()
    return len(impossible), (_example(impossible[0], yardstick), *_causes(impossible, yardstick))


def without_rounding(
    points: ArrayLike, rounding: Floats | float, yardstick: ReferenceFront
) -> tuple[Floats, int]:
    """Move the points that only their rounding makes impossible onto the bound, and count them."""
    scales, bound = yardstick.scales, yardstick.bound
    pairs = scales.without_noise(points)
    most = pairs + np.multiply(rounding, 1 + 1e-9)
    moved = 0
    for index in np.flatnonzero(scales.beat(bound, pairs) & (most > pairs).any(axis=1)):
        (least,) = scales.least_second(bound, pairs[index, :1])
        corners = np.vstack([(pairs[index, 0], least), bound])
        if len(reached := corners[(corners <= most[index]).all(axis=1)]):
            pairs[index], moved = np.maximum(pairs[index], reached[0]), moved + 1
    return pairs, moved


def _example(point: Floats, yardstick: ReferenceFront) -> str:
    (least,) = yardstick.scales.least_second(yardstick.bound, point[:1])
    first, second = yardstick.objectives
    within = "in that time" if first == "makespan" else "with that tardiness"
    if not len(yardstick.bound):
        limit = "the shop has no schedule"
    elif np.isinf(least):
        limit = f"no schedule is {'faster' if first == 'makespan' else 'less tardy'} than "
        limit += number(yardstick.bound[0, 0])
    else:
        limit = f"{within} no schedule {'uses' if second == 'energy' else 'costs'} less than {number(least)}"
    return f"({number(point[0])}, {number(point[1])}) is impossible: {limit}"


def _causes(points: Floats, yardstick: ReferenceFront) -> Iterator[str]:
    rules, scales = yardstick.rules, yardstick.scales

    def explains(changed: Floats) -> bool:
        return not scales.beat(yardstick.bound, changed).any()

    cycles, (first, second) = scales.cycles, yardstick.objectives
    if explains(points[:, ::-1]):
        yield f"the columns may be swapped: {first} comes first, then {second}"
        return
    if (points[:, 1] % 1).any() and (points[:, 1] < 1000).all() and explains(points * np.array([1, 1000])):
        yield f"a point or a comma in each {second} may separate thousands; it is read as the decimal mark"
    if (unit := _common_power_of_ten(points[:, 1])) > 1 and explains(points + np.array([0, unit / 2])):
        yield f"rounding: each {second} is a multiple of {unit}; write all the digits"
    if second == "energy" and (points[:, 1] < scales.floor).any():
        yield (
            f"another energy convention: every schedule pays the floor of {number(scales.floor)};"
            " these energies may be in another unit, or count avoidable energy alone"
        )
    if second == "energy" and rules.first_cycle and explains(points + np.array([0, cycles])):
        yield (
            "another energy convention: each machine pays for being switched on and off once"
            f" ({number(cycles)} in all, which --no-first-cycle leaves out), and a gap shorter than its"
            " on and off times together is idled"
        )
    if rules.sequencing == "permutation":
        yield "other rules: if each machine may have its own order, use --sequencing free"
    if not rules.switching:
        yield "other rules: if machines may be switched off in gaps, leave out --no-switching"
    yield "another instance, or schedules that are not valid: `check` audits start times"


def _common_power_of_ten(values: Floats) -> int:
    """The largest that divides them all, and leaves each at least three digits."""
    units = (10**power for power in range(12, 0, -1))
    return next((unit for unit in units if not (values % unit).any() and abs(values).min() >= 100 * unit), 1)
