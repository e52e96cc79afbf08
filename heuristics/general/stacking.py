"""Timing by blocks, for shops in which no part ever returns to an earlier machine.

A *block* is a run of operations without a gap, up to the next *split*. It is *stacked* to start as soon as
all of them can, and later machines wait for it. So any sequences make a schedule, and a better one shows at
once, with no delays to be tuned after it.
"""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, inlined, subroutine, unsigned
from remanopt.heuristics.general.clocks import put
from remanopt.heuristics.general.draft import first_reading, ready_time
from remanopt.heuristics.general.layout import Layout
from remanopt.heuristics.general.pushing import Trial, conclude, touch
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid
from remanopt.schedules.search.plan import common_order

RANK_SPACING = 1 << 32  # leaves room to put products between others


class Flow(NamedTuple):
    """The machines from upstream down, and a mark for each that must be stacked again."""

    machines: Ints
    is_stale: Ints

    @classmethod
    def along(cls, machines: Ints) -> "Flow":
        return cls(machines, np.zeros_like(machines))


NO_FLOW = Flow.along(np.zeros(0, dtype=np.int64))


def downstream_order(grid: GeneralGrid) -> Ints | None:
    """An order of the machines that every route follows on any options. Kept work cannot be stacked."""
    if (grid.kept_start != UNLISTED).any():
        return None
    feeds = np.zeros((grid.operation_count, grid.machine_count), dtype=np.bool_)
    feeds[grid.operation, grid.machine] = True
    earlier, later = grid.arcs.T
    pairs = [
        [machine, fed]
        for machine, is_used in enumerate(feeds[earlier].T)
        for fed in np.flatnonzero(feeds[later[is_used]].any(axis=0)).tolist()
    ]
    return None if any(machine == fed for machine, fed in pairs) else common_order(grid.machine_count, pairs)


@subroutine
def stack_all(shop: Layout, trial: Trial, flow: Flow) -> None:
    """Split a schedule at its gaps, and stack it. Nothing gets later by that."""
    slots, count = trial.slots, len(shop.operations)
    for operation in range(count):
        slot, previous = slots[operation], slots[slots[operation].previous]
        slot.is_split = slot.reading > previous.reading + previous.time + slot.setup
        slot.rank *= RANK_SPACING
    for ring in range(count, len(slots)):
        touch(trial, ring)
    restack(shop, trial, flow)
    conclude(trial, True)


@subroutine
def restack(shop: Layout, trial: Trial, flow: Flow) -> bool:
    """Stack the touched machines, and those whose parts then come at other times. Returns whether in time."""
    slots, count, is_in_time = trial.slots, len(shop.operations), True
    for number in range(trial.tally[0].touched):
        flow.is_stale[unsigned(slots[unsigned(trial.entries[number].touched)].machine)] = 1
    for machine in flow.machines:
        if flow.is_stale[unsigned(machine)]:
            flow.is_stale[unsigned(machine)] = 0
            ring = slots[unsigned(count + machine)]
            first = ring.next
            while first < count:
                first = _stack_block(shop, trial, flow, first)
            is_in_time &= slots[unsigned(ring.previous)].end <= shop.rules[0].latest
    return is_in_time


@subroutine
def _stack_block(shop: Layout, trial: Trial, flow: Flow, first: int) -> int:
    """Returns the slot after the block. A split that opens no gap is dropped, or they would pile up."""
    slots, count = trial.slots, len(shop.operations)
    previous = slots[unsigned(slots[unsigned(first)].previous)]
    free = previous.reading + previous.time
    reading, packed, stop = free, 0, first
    while stop == first or (stop < count and not slots[unsigned(stop)].is_split):
        slot = slots[unsigned(stop)]
        packed += slot.setup
        reading = max(reading, first_reading(shop, slot, ready_time(shop, slots, stop)) - packed)
        packed, stop = packed + slot.time, slot.next
        trial.tally[0].work += 1
    if slots[unsigned(first)].is_split and (reading == free or slots[unsigned(first)].previous >= count):
        touch(trial, first).is_split = 0
    operation = first
    while operation != stop:
        slot = slots[unsigned(operation)]
        reading += slot.setup
        if slot.reading != reading or slot.option != trial.saved[unsigned(operation)].option:
            put(shop, touch(trial, operation), reading)
            _mark_successors(shop, slots, flow, operation)
        reading, operation = reading + slot.time, slot.next
    return stop


@inlined
def _mark_successors(shop: Layout, slots: Records, flow: Flow, operation: int) -> None:
    facts = shop.operations[unsigned(operation)]
    for link in range(facts.after, facts.stop):
        flow.is_stale[unsigned(slots[unsigned(shop.links[unsigned(link)])].machine)] = 1
