"""All machines' breaks, and their open time: how long a machine has been open since time 0."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from remanopt.common import limits
from remanopt.instances.general import GeneralMachine
from remanopt.validation.checker.ticks import NEVER, TICKS, Bools, Ints, shop_ticks

_REACH = limits.VALUE * TICKS + 1  # no break lies later


class Breaks:
    """Merged breaks by machine, then time. Each machine's list opens with an empty one, long before 0.

    A break's number also names the open stretch that follows it. Every method takes arrays of equal length.
    """

    def __init__(self, machines: Sequence[GeneralMachine]) -> None:
        rows = []
        for row, machine in enumerate(machines):
            closed, merged = 0, _merged(shop_ticks(machine.breaks).tolist())
            reopens = [-NEVER // 2, *(end for _, end in merged)]
            closes = [*(begin for begin, _ in merged), NEVER]
            for begin, end, next_begin in zip([reopens[0], *closes[:-1]], reopens, closes, strict=True):
                closed += end - begin
                rows.append((row, begin, end, next_begin, closed))
        machine_of, self.begin, self.end, self.next_begin, self.closed = np.array(
            rows, dtype=np.int64
        ).T.copy()
        self._by_clock = _keys(machine_of, self.begin)
        self._by_open_time = _keys(machine_of, self.end - self.closed)

    def latest_begun(self, machine: Ints, moment: Ints) -> Ints:
        return np.searchsorted(self._by_clock, _keys(machine, moment), side="right") - 1

    def is_closed(self, machine: Ints, moment: Ints) -> Bools:
        closed: Bools = moment < self.end[self.latest_begun(machine, moment)]
        return closed

    def open_time(self, machine: Ints, moment: Ints) -> Ints:
        latest = self.latest_begun(machine, moment)
        reading: Ints = np.maximum(moment, self.end[latest]) - self.closed[latest]
        return reading

    def pieces(self, machine: Ints, open_from: Ints, open_until: Ints) -> tuple[Ints, Ints, Ints]:
        """Stretches of open time on the clock, cut at breaks: each piece's stretch, its begin and its end."""
        first = self._stretch(machine, open_from, "right")
        counts = np.where(open_until > open_from, self._stretch(machine, open_until, "left") - first + 1, 0)
        owner = np.repeat(np.arange(len(machine)), counts)
        after = np.arange(len(owner)) + (first - np.cumsum(counts) + counts)[owner]
        begin = np.maximum(open_from[owner] + self.closed[after], self.end[after])
        return owner, begin, np.minimum(open_until[owner] + self.closed[after], self.next_begin[after])

    def _stretch(self, machine: Ints, open_time: Ints, side: Literal["left", "right"]) -> Ints:
        """At a break the open time stands still: "left" is the stretch before it, "right" the one after."""
        keys = _keys(machine, np.maximum(open_time, -1))
        return np.searchsorted(self._by_open_time, keys, side=side) - 1


def _keys(machine: Ints, time: Ints) -> Ints:
    """One number that sorts by machine, then time."""
    return machine * (_REACH + 3) + np.minimum(np.maximum(time, -2), _REACH)


def _merged(breaks: list[list[int]]) -> list[list[int]]:
    """What lies from time 0 on, with breaks that touch or overlap joined."""
    merged: list[list[int]] = []
    for begin, end in sorted(breaks):
        if merged and begin <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], end)
        elif end > 0:
            merged.append([max(begin, 0), end])
    return merged
