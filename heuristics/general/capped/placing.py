"""From a list of operations to start times: each in turn starts as soon as all that it draws fits.

What a machine draws after an operation depends on its next one. Until that is placed, room is *reserved*:
for idling through the operation's `wait`, or for switching off if that wait is long enough to pay.
"""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, records, subroutine, unsigned
from remanopt.heuristics.general.capped.draws import (
    AFTER,
    FIXED,
    IDLING,
    PAUSE,
    WARMING,
    WORK,
    add_endings,
    add_listed,
    list_draws,
    note,
)
from remanopt.heuristics.general.capped.profile import Profile, add, blocked_until, clear, overload
from remanopt.heuristics.general.clocks import put, reading_at
from remanopt.heuristics.general.draft import Draft, choose, earliest, setup_between
from remanopt.heuristics.general.layout import FAR, Layout
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid

_LONGEST_WAIT = 4  # times the gap that saves energy: so long an operation waits for one that saves money


class Wishes(NamedTuple):
    """For each slot of a draft, a `hold` before which it does not start, and the `wait` after it.

    The wait of a machine's own slot is that from time 0.
    For each machine, the `paying` gap or FAR, and room to count the operations `left` to place on it.
    """

    slots: Records
    machines: Records

    @classmethod
    def of(cls, grid: GeneralGrid, hold: Ints, wait: Ints) -> "Wishes":
        """`hold` is by operation, and `wait` by slot."""
        slots, machines = records("hold wait", len(wait)), records("paying left", grid.machine_count)
        slots["hold"][: len(hold)], slots["wait"], machines["paying"] = hold, wait, paying_gaps(grid)
        return cls(slots, machines)


def paying_gaps(grid: GeneralGrid) -> Ints:
    return np.where(grid.paying_gap == UNLISTED, FAR, grid.paying_gap)


@subroutine
def place_all(shop: Layout, draft: Draft, wishes: Wishes, profile: Profile) -> float:
    """Lay out the list. Returns its *excess*, in steps of time, which is 0 if the draft is a schedule.

    That is how far it passes the cap and the horizon, and departs from a common order.
    """
    slots, count, rules = draft.slots, len(draft.order), shop.rules[0]
    _open(shop, draft, wishes, profile)
    excess, makespan = 0, 0
    for index in range(-len(shop.kept), count):
        operation = shop.kept[index] if index < 0 else draft.order[unsigned(index)]
        if index < 0 or shop.operations[unsigned(operation)].kept_start == UNLISTED:
            slot = slots[unsigned(operation)]
            _place(shop, slots, operation, wishes, profile)
            excess += slot.time * (slots[unsigned(slot.previous)].rank > slot.rank)
            excess, makespan = excess + max(0, slot.end - rules.latest), max(makespan, slot.end)
    for machine in range(len(shop.machines)):
        last = slots[count + machine].previous
        if last < count:
            add_listed(profile, _list_reserved(shop, slots, last, wishes, profile.draws, 0), -1)
    add(profile, 0, FAR, -rules.base_power)
    add_endings(shop, slots, makespan, profile, 1)
    return excess + overload(profile)


@subroutine
def _open(shop: Layout, draft: Draft, wishes: Wishes, profile: Profile) -> None:
    """Empty the machines, and rank the products. Only the base power and what is on from 0 is reserved."""
    slots, count, rules = draft.slots, len(draft.order), shop.rules[0]
    for ring in range(count, len(slots)):
        slots[ring].previous, slots[ring].next, wishes.machines[ring - count].left = ring, ring, 0
    rank, product = 0, UNLISTED
    for operation in draft.order:
        slot, owner = slots[unsigned(operation)], shop.operations[unsigned(operation)].product
        rank, product = rank + rules.one_order * (owner != product), owner
        slot.rank = rank
        choose(shop, slot, slot.option)
        wishes.machines[unsigned(slot.machine)].left += 1
    clear(profile)
    add(profile, 0, FAR, rules.base_power)
    for ring in range(count, len(slots)):
        if wishes.machines[ring - count].left:
            add_listed(profile, _list_reserved(shop, slots, ring, wishes, profile.draws, 0), 1)


@subroutine
def _place(shop: Layout, slots: Records, operation: int, wishes: Wishes, profile: Profile) -> None:
    slot, facts = slots[unsigned(operation)], shop.operations[unsigned(operation)]
    machine, ring = shop.machines[unsigned(slot.machine)], len(shop.operations) + slot.machine
    slot.previous, slot.next = slots[unsigned(ring)].previous, ring
    slots[unsigned(slot.previous)].next = slots[unsigned(ring)].previous = operation
    slot.setup = setup_between(shop, slots[unsigned(slot.previous)].option, slot.option)
    add_listed(profile, _list_reserved(shop, slots, slot.previous, wishes, profile.draws, 0), -1)
    wishes.machines[unsigned(slot.machine)].left -= 1
    is_kept = facts.kept_start != UNLISTED
    reading = reading_at(shop, machine, facts.kept_start if is_kept else wishes.slots[operation].hold)
    reading = reading if is_kept else max(reading, earliest(shop, slots, operation))
    while True:
        put(shop, slot, reading)
        count = list_draws(shop, slots, operation, profile.draws)
        count = _list_reserved(shop, slots, operation, wishes, profile.draws, count)
        if not is_kept:
            reading = _next_try(shop, slot, wishes.machines[unsigned(slot.machine)].paying, profile, count)
        if reading == slot.reading:
            add_listed(profile, count, 1)
            return


@subroutine
def _list_reserved(
    shop: Layout, slots: Records, index: int, wishes: Wishes, draws: Records, count: int
) -> int:
    """List what is reserved after an operation, or at a machine's own slot before its first."""
    slot, rules = slots[unsigned(index)], shop.rules[0]
    machine, own = shop.machines[unsigned(slot.machine)], wishes.machines[unsigned(slot.machine)]
    if index >= len(shop.operations) and not rules.on_from_zero:
        return count
    wait = wishes.slots[unsigned(index)].wait
    is_off = own.paying < FAR and wait >= own.paying
    if not own.left and not rules.on_until_makespan:
        is_off, wait = rules.first_cycle != 0, 0
    if is_off:
        return note(draws, count, slot.end, slot.end + machine.off_time, machine.off_power, AFTER)
    until = slot.end + wait if wait < rules.latest else FAR  # no operation waits for the end of that
    return note(draws, count, slot.end, until, machine.idle_power, AFTER)


@subroutine
def _next_try(shop: Layout, slot: Records, paying: int, profile: Profile, count: int) -> int:
    """The slot's reading if the listed draws fit, or no waiting helps; else the next at which they may."""
    machine, reading = shop.machines[unsigned(slot.machine)], slot.reading
    for index in range(count):
        draw = profile.draws[unsigned(index)]
        until = blocked_until(profile, draw.begin, draw.end, draw.power)
        if abs(until) == FAR or draw.kind == FIXED:
            continue
        if draw.kind == IDLING:
            gap = draw.end - draw.begin
            if paying == FAR or gap > _LONGEST_WAIT * paying:
                continue
            until = draw.begin + paying if gap < paying else draw.end + 1 + paying // 8
        elif draw.kind == WARMING:
            until += machine.on_time
        elif draw.kind == PAUSE:
            until = draw.end
        wanted = reading_at(shop, machine, max(0, until))
        if draw.kind == AFTER:
            wanted -= slot.time
        elif draw.kind != WORK:
            wanted += slot.setup
        reading = max(reading, wanted, slot.reading + 1)
    return int(reading)
