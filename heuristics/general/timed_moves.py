"""The moves on a timed schedule. Each states a wish, and leaves it to `pushing` to make room."""

import math

from remanopt.common.compiled import Records, subroutine, unsigned
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.general.clocks import put, reading_at
from remanopt.heuristics.general.cooling import any_size
from remanopt.heuristics.general.draft import needed_time, option_on, ready_time
from remanopt.heuristics.general.layout import FAR, Layout
from remanopt.heuristics.general.pushing import Trial, settle, touch
from remanopt.heuristics.general.rings import last_before, link, unlink
from remanopt.schedules.search.general_grid import UNLISTED

_SQUEEZES, _DRIFTS, _SLIDES = 0.01, 0.03, 0.36  # shares of the moves, summed up; the rest relocate


@subroutine
def move_and_settle(
    shop: Layout, trial: Trial, operation: int, side: int, makespan: int, target: int, state: RandomState
) -> bool:
    """Make any one of the timed moves, and room for it. Returns whether the trial is a schedule."""
    rules, count, draw = shop.rules[0], len(shop.operations), uniform(state)
    deadline, in_blocks = rules.latest, False
    if not rules.tardiness and uniform(state) < 0.9:
        deadline = min(deadline, max(makespan, target))
    patience = int(8 / math.sqrt(1 - uniform(state)))  # mostly short, as long pushes seldom pay
    if draw < _SQUEEZES and not rules.tardiness:
        deadline, side, patience = _squeeze(shop, trial, makespan, state), -1, 2 * count
        is_made, in_blocks = True, uniform(state) < 0.3
    elif draw < _DRIFTS:
        is_made, is_all = True, uniform(state) * count < 10
        _drift(shop, trial, operation, side, is_all, state)
        patience += 2 * count * is_all
    elif draw < _SLIDES:
        is_made, in_blocks = _slide(shop, trial, operation, side, state), uniform(state) < 0.3
        patience *= 4 if in_blocks else 2
    else:
        is_made, in_blocks = _relocate(shop, trial, operation, side, deadline, state), uniform(state) < 0.1
        patience *= 3 if in_blocks else 1
    return is_made and settle(shop, trial, side, deadline, in_blocks, patience)


@subroutine
def _squeeze(shop: Layout, trial: Trial, makespan: int, state: RandomState) -> int:
    """Choose a deadline before the makespan, and note the machines that overrun it."""
    deadline = max(0, makespan - any_size(makespan // 4, state))
    for ring in range(len(shop.operations), len(trial.slots)):
        if trial.slots[trial.slots[ring].previous].end > deadline:
            touch(trial, trial.slots[ring].previous)
    return deadline


@subroutine
def _slide(shop: Layout, trial: Trial, operation: int, side: int, state: RandomState) -> bool:
    """Move an operation, or its whole block, to one side: up to the next gap's end, or by any distance."""
    slots, count = trial.slots, len(shop.operations)
    if uniform(state) < 0.6:
        operation, _ = _block_end(slots, count, operation, -side)
    slot, facts = slots[operation], shop.operations[operation]
    if facts.kept_start != UNLISTED:
        return False
    _, distance = _block_end(slots, count, operation, side)
    draw = uniform(state)
    if draw < 0.15 and side > 0:
        distance = needed_time(shop, slots, operation, shop.rules[0].latest) - slot.end
    elif draw < 0.15:
        distance = slot.start - ready_time(shop, slots, operation)
    if draw > 0.55 or distance <= 0:
        distance = any_size(4 * slot.time if draw < 0.85 else shop.rules[0].latest // 2, state)
    put(shop, touch(trial, operation), max(0, slot.reading + side * distance))
    return True


@subroutine
def _drift(shop: Layout, trial: Trial, operation: int, side: int, is_all: bool, state: RandomState) -> None:
    """Move an operation's product to one side, or else all that starts on that side of it."""
    slots, product = trial.slots, shop.products[shop.operations[operation].product]
    distance = any_size(shop.rules[0].latest // 2, state)
    edge = slots[operation].start if below(state, 2) else -side * FAR
    for other in range(0 if is_all else product.first, len(shop.operations) if is_all else product.stop):
        slot = slots[unsigned(other)]
        if side * (slot.start - edge) >= 0 and shop.operations[unsigned(other)].kept_start == UNLISTED:
            time = max(0, slot.start + side * distance)
            put(shop, touch(trial, other), reading_at(shop, shop.machines[unsigned(slot.machine)], time))


@subroutine
def _relocate(
    shop: Layout, trial: Trial, operation: int, side: int, deadline: int, state: RandomState
) -> bool:
    """Give an operation another option or place, or swap it with the operation that is there."""
    slots, count = trial.slots, len(shop.operations)
    slot, facts, was = slots[operation], shop.operations[operation], trial.saved[operation]
    option = facts.first_option + below(state, facts.option_count)
    machine = shop.options[option].machine
    if uniform(state) < 0.5:
        ready = ready_time(shop, slots, operation)
        time = ready + below(state, needed_time(shop, slots, operation, deadline) - ready)
    else:
        time = max(0, slot.start + int((uniform(state) - 0.4) * 6 * slot.time))
    unlink(shop, trial, operation)
    other = last_before(trial, count, was.previous if machine == was.machine else count + machine, time, was)
    if option == was.option and other == was.previous:  # it would stay, so it passes a neighbour
        other = was.next if uniform(state) < 0.5 else slots[other].previous
    reading = reading_at(shop, shop.machines[machine], time)
    draw = uniform(state)
    if draw < 0.4 and other < count:
        return _swap(shop, trial, operation, option, other, side)
    if not link(shop, trial, operation, option, other):
        return False
    if draw < 0.65 and other < count:
        reading = slots[other].reading + slots[other].time + slot.setup
    elif draw < 0.9 and slot.next < count:
        reading = slots[slot.next].reading - slots[slot.next].setup - slot.time
    put(shop, slot, max(0, reading))
    return True


@subroutine
def _swap(shop: Layout, trial: Trial, operation: int, option: int, other: int, side: int) -> bool:
    """Each takes the other's begin if the pushes go later, and else its end. `operation` is unlinked."""
    was, other_was, facts = trial.saved[operation], trial.saved[other], shop.operations[other]
    other_option = other_was.option
    if other_was.machine != was.machine:
        other_option = option_on(shop, other, was.machine, UNLISTED)
    if other_option == UNLISTED or facts.kept_start != UNLISTED:
        return False
    unlink(shop, trial, other)
    for turn in range(2):
        moved, chosen, place = (other, other_option, was) if turn else (operation, option, other_was)
        previous = place.previous
        if other_was.previous == operation:
            previous = was.previous
        elif previous == other:
            previous = operation
        if not link(shop, trial, moved, chosen, previous):
            return False
        slot = trial.slots[moved]
        reading = place.reading + (slot.setup - place.setup if side > 0 else place.time - slot.time)
        put(shop, slot, max(0, reading))
    return True


@subroutine
def _block_end(slots: Records, count: int, operation: int, side: int) -> tuple[int, int]:
    """The last operation to that side before a gap, and the gap's open time, or 0 at the machine's end."""
    while True:
        slot = slots[unsigned(operation)]
        other = slot.next if side > 0 else slot.previous
        if other >= count:
            return operation, 0
        earlier, later = (slot, slots[other]) if side > 0 else (slots[other], slot)
        gap = later.reading - later.setup - earlier.reading - earlier.time
        if gap:
            return operation, gap
        operation = other
