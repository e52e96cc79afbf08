"""Changing the machines' sequences in a trial. Each is a ring of slots, closed by the machine's own."""

from remanopt.common.compiled import Records, subroutine
from remanopt.heuristics.general.draft import choose, setup_between
from remanopt.heuristics.general.layout import Layout
from remanopt.heuristics.general.pushing import Trial, touch


@subroutine
def last_before(trial: Trial, count: int, index: int, time: int, slot: Records) -> int:
    """On the ring of `index`, the last to come before `slot`'s rank and `time`; or the machine's own slot."""
    slots, place, steps = trial.slots, (slot.rank, time), 0
    while index < count and (slots[index].rank, slots[index].start) > place:
        index, steps = slots[index].previous, steps + 1
    other = slots[index].next
    while other < count and (slots[other].rank, slots[other].start) <= place:
        index, other, steps = other, slots[other].next, steps + 1
    trial.tally[0].work += steps // 8
    return index


@subroutine
def unlink(shop: Layout, trial: Trial, operation: int) -> None:
    slot = touch(trial, operation)
    _join(shop, trial, slot.previous, slot.next)


@subroutine
def link(shop: Layout, trial: Trial, operation: int, option: int, previous: int) -> bool:
    """Returns whether the operation agrees with the order of the products there."""
    slots = trial.slots
    slot, following = slots[operation], slots[previous].next
    choose(shop, slot, option)
    _join(shop, trial, previous, operation)
    _join(shop, trial, operation, following)
    is_last = following >= len(shop.operations)
    return bool(slots[previous].rank <= slot.rank and (is_last or slot.rank <= slots[following].rank))


@subroutine
def _join(shop: Layout, trial: Trial, previous: int, following: int) -> None:
    earlier, later = touch(trial, previous), touch(trial, following)
    earlier.next, later.previous = following, previous
    if following < len(shop.operations):
        later.setup = setup_between(shop, earlier.option, later.option)
