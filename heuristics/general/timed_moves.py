"""The moves on a timed schedule. Each states a wish, and leaves it to `pushing` to make room."""

from remanopt.common.compiled import Records, subroutine, unsigned
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.general.clocks import put, reading_at
from remanopt.heuristics.general.cooling import any_size
from remanopt.heuristics.general.draft import needed_time, option_on, ready_time
from remanopt.heuristics.general.layout import FAR, Layout
from remanopt.heuristics.general.pushing import Trial, touch
from remanopt.heuristics.general.rings import last_before, link, unlink
from remanopt.schedules.search.general_grid import UNLISTED


@subroutine
def squeeze(shop: Layout, trial: Trial, makespan: int, state: RandomState) -> int:
    """Choose a deadline before the makespan, and note the machines that overrun it."""
    deadline = max(0, makespan - any_size(makespan // 4, state))
    for ring in range(len(shop.operations), len(trial.slots)):
        if trial.slots[trial.slots[ring].previous].end > deadline:
            touch(trial, trial.slots[ring].previous)
    return deadline


@subroutine
def slide(shop: Layout, trial: Trial, operation: int, side: int, state: RandomState) -> bool:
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
def drift(shop: Layout, trial: Trial, operation: int, side: int, is_all: bool, state: RandomState) -> None:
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
def relocate(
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
