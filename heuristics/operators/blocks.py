"""The no-idle makespan of lines with given switch-offs, for every place of a product in one pass.

Fix the places at which each machine is switched off, and let it stand idle nowhere else. Each block between
two switch-offs then has one shift, and a line's least makespan is a longest path through its blocks. The arc
between two blocks is the largest lag in the *overlap* of places that they share. Inserting a product leaves
the lags before it alone and changes all those after it by the same amount, so running maxima from both
sides give the arc for every place. Skipped operations count as operations of no length.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, records, subroutine, unsigned
from remanopt.heuristics.operators.routes import Reals, Short, lanes_for
from remanopt.instances.grid import Ints

_NO_ARC = -(2**29)
_FIRST = -1  # in place of a gap: the block is its machine's first


class Cut(NamedTuple):
    """A machine of a line, the places before which it is switched off, and the least length of such a gap."""

    machine: int
    places: Sequence[int]
    gap: int


class Blocks(NamedTuple):
    """Line i has overlaps firsts[i] up to firsts[i + 1], by machine and then place."""

    firsts: Ints
    overlaps: Records
    time: Short
    shifts: Short
    lanes: Short

    @classmethod
    def of(cls, time: Short, lines: Sequence[Sequence[Cut]]) -> "Blocks":
        products = time.shape[1]
        rows, firsts, most = [], [0], 1
        for line in lines:
            above = 0  # the number of the upper machine's first block
            for upper, lower in pairwise(line):
                below = above + len(upper.places) + 1
                for first, end in pairwise(sorted({0, *upper.places, *lower.places, products})):
                    source = above + bisect_right(upper.places, first)
                    block = below + bisect_right(lower.places, first)
                    gap = lower.gap if first in lower.places else _FIRST
                    rows.append((upper.machine, lower.machine, first, end, source, block, gap))
                above = below
            firsts.append(len(rows))
            most = max(most, above + 1)
        overlaps = records("upper lower first end source block gap", len(rows))
        overlaps[:] = rows
        shifts, lanes = (np.zeros((count, lanes_for(products)), dtype=np.int32) for count in (most, 2))
        return cls(np.array(firsts, dtype=np.int64), overlaps, time, shifts, lanes)


@subroutine
def add_overruns(blocks: Blocks, order: Ints, count: int, product: int, target: int, costs: Reals) -> None:
    """Add how far each line overruns `target` with `product` at each place among the first `count`."""
    shifts, arcs = blocks.shifts, blocks.lanes[0]
    places = range(len(costs))
    for line in range(len(blocks.firsts) - 1):
        lead = 0
        for index in range(blocks.firsts[line], blocks.firsts[line + 1]):
            overlap = blocks.overlaps[index]
            source, block, before = shifts[overlap.source], shifts[overlap.block], shifts[overlap.block - 1]
            if overlap.first == 0:
                lead = 0
                for place in places:
                    block[place] = 0
            elif overlap.gap != _FIRST:
                for place in places:
                    block[place] = before[place] + overlap.gap
            if overlap.first <= count:
                lead = _find_arcs(blocks, index, order, count, product, lead)
                for place in places:
                    block[place] = max(block[place], np.int32(source[place] + arcs[place]))
        last = blocks.overlaps[blocks.firsts[line + 1] - 1]
        room, assembly = target - blocks.time[last.lower, product], shifts[last.block]
        for place in range(count):
            room -= blocks.time[last.lower, order[place]]
        for place in places:
            costs[place] += np.float32(max(np.int32(assembly[place] - room), np.int32(0)))


@subroutine
def _find_arcs(blocks: Blocks, index: int, order: Ints, count: int, product: int, lead: int) -> int:
    """An overlap's largest lag for each place. `lead` is the upper machine's extra work before the overlap.

    Returns the lead after it.
    """
    overlap, arcs, lags = blocks.overlaps[index], blocks.lanes[0], blocks.lanes[1]
    upper, lower = blocks.time[overlap.upper], blocks.time[overlap.lower]
    first, end = unsigned(overlap.first), unsigned(min(overlap.end, count + 1))
    own, change = upper[product], upper[product] - lower[product]
    ahead = behind = _NO_ARC
    for place in range(first, end):
        other = unsigned(order[place])
        arcs[place] = max(ahead, lead + own)
        lags[place] = lag = lead + upper[other]
        ahead, lead = max(ahead, lag), lag - lower[other]
    for step in range(first + unsigned(1), end):
        place = end + first - step - unsigned(1)
        behind = max(behind, lags[place] + change)
        arcs[place] = max(arcs[place], behind)
    if first:
        behind = max(behind, lags[first - unsigned(1)] + change)
    for place in range(first):
        arcs[place] = behind
    for place in range(end, unsigned(len(arcs))):
        arcs[place] = ahead
    return lead
