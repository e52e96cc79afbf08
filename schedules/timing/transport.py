"""The least idle energy of a chain at every makespan, once it is known where machines are switched off.

A *zone* is a run of gaps on one machine in which no idling is charged. Between zones lie *blocks*, which
pay idle power from their first node to their last. A *pattern* is a list of zones of one gap each: the gaps
that are switched off.

The dual of that linear program ships each block's idle power from block starts to block ends along longest
paths, or by way of the schedule's end and start at a price of one makespan. With time to spare each block
ships to itself, at no cost. As the makespan shrinks, each longest augmenting path from the schedule's start
to its end adds a *bend*: below the path's length, every step costs the path's capacity more.

A block that starts in the lead column, or ends in the trail column, is *pinned* there. It is solved as if
that end had to lie FAR outside the schedule, which adds a known, linear cost. That is taken off again.
"""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, records, subroutine
from remanopt.instances.grid import Ints
from remanopt.schedules.search.pieces import NEVER, append
from remanopt.schedules.timing.chain import NO_PATH, NONE, SEVERAL, Chain, arrival, reach_from
from remanopt.schedules.timing.rising import append_last

LAST = 1 << 40  # the row of the zone that closes a list
_FAR = 1 << 56

# Gap c lies between columns c − 1 and c. A paid zone holds at least one gap that is switched off.
# One that is not paid is charged its `floor`: the least that its gaps can cost.
_ZONE = "row first last paid floor"
_BLOCK = (
    "row first last "
    "head tail "  # longest paths from the schedule's start to the block's end, and from its start to the end
    "start end "  # shifts: the labels of the augmenting search
    "start_via end_via is_stale late"  # `late` is the flow from this block to the schedule's end
)


def zone_lists(*shape: int) -> Records:
    """Empty lists of zones, sorted by row and column, each with room for `shape[-1] − 1`."""
    zones = records(_ZONE, *shape)
    zones["row"][..., 0] = LAST
    return zones


class Transport(NamedTuple):
    """Work space for one problem at a time. `path` and `flow` run from a block's start to a block's end."""

    blocks: Records
    path: Ints
    flow: Ints
    bends: Records

    @classmethod
    def with_room(cls, blocks: int) -> "Transport":
        path, flow = np.zeros((2, blocks, blocks), dtype=np.int64)
        return cls(records(_BLOCK, blocks), path, flow, records("makespan slope", 4 * blocks * blocks))


class Priced(NamedTuple):
    """A solved problem. Beyond its last bend, the energy is `cycles` + `fixed` + `rise` × the makespan."""

    makespan: int
    cycles: int
    fixed: int
    rise: int
    blocks: int
    bends: int


@subroutine
def copy_zones(zones: Records, out: Records) -> None:
    for index in range(len(zones)):
        out[index] = zones[index]
        if zones[index].row == LAST:
            break


@subroutine
def cycles_of(rows: Records, zones: Records) -> int:
    """The energy of one cycle for each paid zone, and the floors of the others."""
    cycles = index = 0
    while zones[index].row != LAST:
        cycles += rows[zones[index].row].cycle if zones[index].paid else zones[index].floor
        index += 1
    return cycles


@subroutine
def price(chain: Chain, zones: Records, transport: Transport, low: int) -> Priced:
    """Solve for all makespans from `low` up."""
    blocks = transport.blocks
    count = _cut_blocks(chain, zones, transport)
    _force_gaps(chain, zones, True)
    makespan = reach_from(chain, 0, 0, True)
    for a in range(count):
        blocks[a].head = chain.nodes[blocks[a].row, blocks[a].last].reach
    for a in range(count):
        row, first = blocks[a].row, blocks[a].first
        blocks[a].tail = reach_from(chain, row, first, False)
        for b in range(count):
            downstream = b >= a and blocks[b].last >= first
            transport.path[a, b] = chain.nodes[blocks[b].row, blocks[b].last].reach if downstream else NO_PATH
            transport.flow[a, b] = 0
        transport.flow[a, a] = chain.rows[row].idle_power
    _force_gaps(chain, zones, False)
    fixed = rise = 0
    for a in range(count if chain.lead or chain.trail else 0):
        block = blocks[a]
        if chain.lead and block.first == 0:
            block.tail = _FAR
        if chain.trail and block.last == chain.width - 1:
            block.head = _FAR
            fixed -= chain.rows[block.row].idle_power * chain.rows[block.row].work
    bends = _augment(transport, count, max(low, makespan))
    for index in range(bends):
        bend = transport.bends[index]
        pins = (bend.makespan + _FAR // 2) // _FAR
        if pins:
            fixed += bend.slope * (bend.makespan - pins * _FAR)
            rise += bend.slope * (pins - 1)
            bend.makespan = bend.slope = 0
    return Priced(makespan, cycles_of(chain.rows, zones), fixed, rise, count, bends)


@subroutine
def energy_at(transport: Transport, priced: Priced, makespan: int) -> int:
    energy = priced.cycles + priced.fixed + priced.rise * makespan
    for bend in range(priced.bends):
        energy += transport.bends[bend].slope * max(0, transport.bends[bend].makespan - makespan)
    return energy


@subroutine
def write_curve(transport: Transport, priced: Priced, low: int, owner: int, out: Ints) -> None:
    """The priced curve as pieces, NEVER before `low`."""
    makespan = max(low, priced.makespan)
    energy, slope = energy_at(transport, priced, makespan), priced.rise
    for bend in range(priced.bends):
        slope -= transport.bends[bend].slope
    count = append(out, 0, 0, NEVER, 0, 0) if makespan > 0 else 0
    for bend in range(priced.bends - 1, -1, -1):
        length = transport.bends[bend].makespan - makespan
        if length > 0:
            count = append(out, count, makespan, energy, slope, owner)
            makespan, energy = makespan + length, energy + slope * length
        slope += transport.bends[bend].slope
    append_last(out, count, makespan, energy, slope, owner)


@subroutine
def place(chain: Chain, pattern: Records, transport: Transport, makespan: int) -> None:
    """Set the shifts of a complete order to the thriftiest schedule of a pattern that can meet `makespan`."""
    count = price(chain, pattern, transport, makespan).blocks
    _label(transport, count, makespan)
    _force_gaps(chain, pattern, True)
    block = 0
    for row in range(len(chain.nodes)):
        shift = 0
        for column in range(chain.width):
            node = chain.nodes[row, column]
            shift += node.least_gap
            if node.up >= 0:
                shift = max(shift, chain.nodes[node.up, column].shift + node.lag)
            elif node.up == SEVERAL:
                shift = max(shift, arrival(chain, 0, row, column, True))
            if (
                block < count
                and transport.blocks[block].row == row
                and transport.blocks[block].first == column
            ):
                shift = max(shift, transport.blocks[block].start)
                block += 1
            node.shift = shift
    _force_gaps(chain, pattern, False)


@subroutine
def _cut_blocks(chain: Chain, zones: Records, transport: Transport) -> int:
    count = zone = 0
    for row in range(len(chain.rows)):
        first = 0
        while first < chain.width:
            last, following = chain.width - 1, chain.width
            if zones[zone].row == row:
                last, following = zones[zone].first - 1, zones[zone].last
                zone += 1
            if first < last and chain.rows[row].idle_power:
                block = transport.blocks[count]
                block.row, block.first, block.last, block.late = row, first, last, 0
                count += 1
            first = following
    return count


@subroutine
def _force_gaps(chain: Chain, zones: Records, forced: bool) -> None:
    """Make each paid zone last long enough to switch off, or undo that."""
    index = 0
    while zones[index].row != LAST:
        zone = zones[index]
        if zone.paid:
            node = chain.nodes[zone.row, zone.last]
            node.since, node.least_gap = zone.first - 1, chain.rows[zone.row].least_off * forced
        index += 1


@subroutine
def _augment(transport: Transport, count: int, low: int) -> int:
    """Ship along augmenting paths longer than `low`, longest first. Returns the number of bends."""
    blocks, flow = transport.blocks, transport.flow
    for bend in range(len(transport.bends)):
        _label(transport, count, NO_PATH)
        length, last = low, NONE
        for a in range(count):
            if blocks[a].start + blocks[a].tail > length:
                length, last = blocks[a].start + blocks[a].tail, a
        if last == NONE:
            return bend
        amount, a = NEVER, last
        while a != NONE:
            amount = min(amount, flow[a, blocks[a].start_via])
            a = blocks[blocks[a].start_via].end_via
        blocks[last].late += amount
        a = last
        while a != NONE:
            b = blocks[a].start_via
            flow[a, b] -= amount
            a = blocks[b].end_via
            if a != NONE:
                flow[a, b] += amount
        transport.bends[bend].makespan, transport.bends[bend].slope = length, amount
    raise OverflowError("a curve has more bends than its buffer holds")


@subroutine
def _label(transport: Transport, count: int, makespan: int) -> None:
    """Longest paths in the residual network, by Bellman-Ford. Given a makespan, they are the best shifts."""
    blocks, path = transport.blocks, transport.path
    for a in range(count):
        block = blocks[a]
        block.end, block.end_via, block.is_stale = block.head, NONE, True
        block.start = makespan - block.tail if block.late and makespan != NO_PATH else NO_PATH
    for a in range(count):
        if blocks[a].start != NO_PATH:
            _label_ends(transport, count, a)
    b = 0
    while b < count:
        following = b + 1
        if blocks[b].is_stale:
            blocks[b].is_stale = False
            for a in range(b + 1):
                if transport.flow[a, b] and blocks[b].end - path[a, b] > blocks[a].start:
                    blocks[a].start, blocks[a].start_via = blocks[b].end - path[a, b], b
                    following = min(following, _label_ends(transport, count, a))
        b = following


@subroutine
def _label_ends(transport: Transport, count: int, a: int) -> int:
    """Pass a block's start on to the ends downstream. Returns the first that moved."""
    blocks = transport.blocks
    moved = count
    for b in range(count - 1, a - 1, -1):
        end = blocks[a].start + transport.path[a, b]
        if end > blocks[b].end:
            blocks[b].end, blocks[b].end_via, blocks[b].is_stale = end, a, True
            moved = b
    return moved
