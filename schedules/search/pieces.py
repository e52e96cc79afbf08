"""Compiled arithmetic on piecewise linear functions of an integer makespan.

A function is an array of rows (start, energy at start, slope, owner). A row holds until the next
row's start, and a row that starts at END closes the array. The work depends on the number of
rows, never on the unit of time.
"""

import numpy as np

from remanopt.common.compiled import subroutine
from remanopt.instances.grid import Ints

START, ENERGY, SLOPE, OWNER = range(4)
END = 1 << 61
NEVER = 1 << 60  # the energy at a makespan that cannot be met


def buffer(*shape: int) -> Ints:
    """Room for functions of up to `shape[-1]` rows."""
    return np.zeros((*shape, 4), dtype=np.int64)


@subroutine
def append(out: Ints, count: int, start: int, energy: int, slope: int, owner: int) -> int:
    """Add a row, unless the last one already describes it. Returns the new number of rows."""
    if energy >= NEVER // 2:
        energy, slope = NEVER, 0
    last = count - 1
    if (
        count > 0
        and out[last, SLOPE] == slope
        and out[last, OWNER] == owner
        and _at(out, last, start) == energy
    ):
        return count
    if count + 1 >= len(out):
        raise OverflowError("a curve has more pieces than its buffer holds")
    out[count, START] = start
    out[count, ENERGY] = energy
    out[count, SLOPE] = slope
    out[count, OWNER] = owner
    out[count + 1, START] = END
    out[count + 1, ENERGY] = out[count + 1, SLOPE] = out[count + 1, OWNER] = 0
    return count + 1


@subroutine
def _at(rows: Ints, row: int, makespan: int) -> int:
    energy: int = rows[row, ENERGY] + rows[row, SLOPE] * (makespan - rows[row, START])
    return energy


@subroutine
def _seek(rows: Ints, row: int, makespan: int) -> int:
    while rows[row + 1, START] <= makespan:
        row += 1
    return row


@subroutine
def value(rows: Ints, makespan: int) -> int:
    return _at(rows, _seek(rows, 0, makespan), makespan)


@subroutine
def owner_at(rows: Ints, makespan: int) -> int:
    owner: int = rows[_seek(rows, 0, makespan), OWNER]
    return owner


@subroutine
def copy(rows: Ints, out: Ints) -> None:
    for row in range(len(out)):
        for column in range(4):
            out[row, column] = rows[row, column]
        if rows[row, START] == END:
            return
    raise OverflowError("a curve has more pieces than its buffer holds")


@subroutine
def add(a: Ints, b: Ints, sign: int, low: int, high: int, out: Ints) -> None:
    """out = a + sign × b on [low, high]. Where a is NEVER, so is out; b may be NEVER only in a sum."""
    i = j = count = 0
    while low <= high:
        i, j = _seek(a, i, low), _seek(b, j, low)
        energy = _at(a, i, low) + sign * _at(b, j, low)
        count = append(out, count, low, energy, a[i, SLOPE] + sign * b[j, SLOPE], 0)
        low = min(a[i + 1, START], b[j + 1, START])


@subroutine
def envelope(a: Ints, b: Ints, sign: int, low: int, high: int, out: Ints) -> None:
    """out = min(a, b) on [low, high] for sign 1, max(a, b) for sign −1. Ties go to a."""
    i = j = count = 0
    while low <= high:
        i, j = _seek(a, i, low), _seek(b, j, low)
        stop = min(a[i + 1, START], b[j + 1, START])
        lead = sign * (_at(a, i, low) - _at(b, j, low))
        gain = sign * (a[i, SLOPE] - b[j, SLOPE])
        if lead > 0:
            count = append(out, count, low, _at(b, j, low), b[j, SLOPE], b[j, OWNER])
            if gain < 0:
                stop = min(stop, low + (lead - 1) // -gain + 1)
        else:
            count = append(out, count, low, _at(a, i, low), a[i, SLOPE], a[i, OWNER])
            if gain > 0:
                stop = min(stop, low + -lead // gain + 1)
        low = stop


@subroutine
def undercut(a: Ints, b: Ints, low: int, high: int) -> tuple[int, int, int]:
    """The first and last makespan in [low, high] at which a < b, and the most that it is less by.

    The margin is 0 if there is no such makespan.
    """
    i = j = margin = 0
    first, last = high + 1, low - 1
    while low <= high:
        i, j = _seek(a, i, low), _seek(b, j, low)
        end = min(a[i + 1, START] - 1, b[j + 1, START] - 1, high)
        gain = b[j, SLOPE] - a[i, SLOPE]
        left = _at(b, j, low) - _at(a, i, low)
        right = left + gain * (end - low)
        if left > 0 or right > 0:
            margin = max(margin, left, right)
            first = min(first, low if left > 0 else low + -left // gain + 1)
            last = end if right > 0 else low + (left - 1) // -gain
        low = end + 1
    return first, last, margin
