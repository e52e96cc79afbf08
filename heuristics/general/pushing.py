"""Making room in a timed draft: operations that are in the way give way, and pass the push on."""

from typing import NamedTuple

from remanopt.common.compiled import Records, inlined, records, subroutine, unsigned
from remanopt.heuristics.general.clocks import put
from remanopt.heuristics.general.draft import Draft, earliest, first_reading, latest
from remanopt.heuristics.general.layout import Layout
from remanopt.schedules.search.general_grid import UNLISTED

SETTLED, BLOCKED, FAILED = 0, 1, 2


class Trial(NamedTuple):
    """`slots` differ from the accepted ones, `saved`, in the first `tally.touched` of `entries.touched`.

    `entries.queue` is a ring of the operations that wait to be looked at.
    """

    slots: Records
    saved: Records
    entries: Records
    tally: Records

    @classmethod
    def of(cls, draft: Draft) -> "Trial":
        entries = records("touched is_touched queue is_queued", len(draft.slots))
        return cls(draft.slots, draft.slots.copy(), entries, records("touched head waiting work", 1))


@inlined
def touch(trial: Trial, index: int) -> Records:
    """The slot, noted as changed."""
    entry, tally = trial.entries[unsigned(index)], trial.tally[0]
    if not entry.is_touched:
        entry.is_touched = 1
        trial.entries[unsigned(tally.touched)].touched = index
        tally.touched += 1
    return trial.slots[unsigned(index)]


@subroutine
def conclude(trial: Trial, is_accepted: bool) -> None:
    source, target = (trial.slots, trial.saved) if is_accepted else (trial.saved, trial.slots)
    for number in range(trial.tally[0].touched):
        index = unsigned(trial.entries[number].touched)
        target[index] = source[index]
        trial.entries[index].is_touched = 0
    trial.tally[0].touched = 0


@subroutine
def settle(shop: Layout, trial: Trial, side: int, deadline: int, in_blocks: bool, patience: int) -> bool:
    """Make the trial a schedule that ends by `deadline`, if that takes no more than `patience` pushes.

    The pushes go to one `side` (1 is later), and back from the deadline or the releases if they get there.
    With `in_blocks`, an operation takes along the one behind it, unless that had a gap before.
    """
    for turn in range(2):
        outcome = _push(shop, trial, -side if turn else side, deadline, in_blocks and not turn, patience)
        if outcome != BLOCKED:
            break
    return outcome == SETTLED


@subroutine
def _push(shop: Layout, trial: Trial, side: int, deadline: int, in_blocks: bool, patience: int) -> int:
    """Label correcting from the touched operations. A cycle in the sequences uses up the patience."""
    slots, tally, count = trial.slots, trial.tally[0], len(shop.operations)
    for number in range(tally.touched):
        operation = trial.entries[number].touched
        if operation < count:
            _enqueue(trial.entries, tally, operation)
            _pass_on(shop, trial, operation, side, in_blocks)
    outcome = SETTLED
    while tally.waiting:
        operation = trial.entries[unsigned(tally.head)].queue
        tally.head = tally.head + 1 if tally.head + 1 < len(slots) else 0
        tally.waiting, tally.work = tally.waiting - 1, tally.work + 1
        trial.entries[unsigned(operation)].is_queued = 0
        if outcome == FAILED:
            continue
        slot, facts = slots[unsigned(operation)], shop.operations[unsigned(operation)]
        if facts.kept_start != UNLISTED:
            if slot.previous != trial.saved[operation].previous:
                outcome = FAILED
            elif latest(shop, slots, operation, deadline) < slot.reading and side < 0:
                outcome = BLOCKED
            continue
        if side > 0:
            reading = max(slot.reading, earliest(shop, slots, operation))
        else:
            reading = min(slot.reading, latest(shop, slots, operation, deadline))
        if in_blocks:
            reading = side * max(side * reading, side * _taken_along(trial, operation, side, count))
        least = first_reading(shop, slot, facts.release)
        if side < 0 and reading < least:
            reading, outcome = least, BLOCKED
        if reading != slot.reading:
            put(shop, touch(trial, operation), reading)
            _pass_on(shop, trial, operation, side, in_blocks)
            patience -= 1
        if patience < 0:
            outcome = FAILED
        elif slot.end > deadline:
            outcome = BLOCKED
    return outcome


@inlined
def _taken_along(trial: Trial, operation: int, side: int, count: int) -> int:
    """The reading next to an operation's neighbour on that side, unless it had a gap there before."""
    slot, was = trial.slots[unsigned(operation)], trial.saved[unsigned(operation)]
    other, former = (slot.next, was.next) if side > 0 else (slot.previous, was.previous)
    earlier, later = (
        (was, trial.saved[unsigned(former)]) if side > 0 else (trial.saved[unsigned(former)], was)
    )
    if other >= count or (former < count and earlier.reading + earlier.time + later.setup < later.reading):
        return int(slot.reading)
    beside = trial.slots[unsigned(other)]
    if side > 0:
        return int(beside.reading - beside.setup - slot.time)
    return int(beside.reading + beside.time + slot.setup)


@inlined
def _pass_on(shop: Layout, trial: Trial, operation: int, side: int, in_blocks: bool) -> None:
    slot, facts = trial.slots[unsigned(operation)], shop.operations[unsigned(operation)]
    tally, count = trial.tally[0], len(shop.operations)
    if slot.next < count and (side > 0 or in_blocks):
        _enqueue(trial.entries, tally, slot.next)
    if slot.previous < count and (side < 0 or in_blocks):
        _enqueue(trial.entries, tally, slot.previous)

    for link in range(facts.after if side > 0 else facts.before, facts.stop if side > 0 else facts.after):
        _enqueue(trial.entries, tally, shop.links[unsigned(link)])


@inlined
def _enqueue(entries: Records, tally: Records, operation: int) -> None:
    if not entries[unsigned(operation)].is_queued:
        entries[unsigned(operation)].is_queued = 1
        place = tally.head + tally.waiting
        entries[unsigned(place if place < len(entries) else place - len(entries))].queue = operation
        tally.waiting += 1
