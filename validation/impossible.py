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


def _example(point: Floats, yardstick: ReferenceFront) -> str:
    (least,) = yardstick.scales.least_second(yardstick.bound, point[:1])
    limit = f"in that time no schedule uses less than {number(least)}"
    if np.isinf(least):
        limit = f"no schedule is faster than {number(yardstick.bound[0, 0])}"
    return f"({number(point[0])}, {number(point[1])}) is impossible: {limit}"


def _causes(points: Floats, yardstick: ReferenceFront) -> Iterator[str]:
    rules, scales = yardstick.rules, yardstick.scales

    def explains(changed: Floats) -> bool:
        return not scales.beat(yardstick.bound, changed).any()

    cycles = scales.cycles
    if explains(points[:, ::-1]):
        yield "the columns may be swapped: makespan comes first, then energy"
    if (points[:, 1] < scales.floor).any():
        yield (
            f"another energy convention: every schedule pays the floor of {number(scales.floor)};"
            " these energies may be in another unit, or count avoidable energy alone"
        )
    if explains(points + np.array([0, cycles])):
        yield (
            "another energy convention: each machine pays for being switched on and off once"
            f" ({number(cycles)} in all), and a gap shorter than its on and off times together is idled"
        )
    if rules.sequencing == "permutation":
        yield "other rules: if each machine may have its own order, use --sequencing free"
    if not rules.switching:
        yield "other rules: if machines may be switched off in gaps, leave out --no-switching"
    yield "another instance, or schedules that are not valid: `check` audits start times"
