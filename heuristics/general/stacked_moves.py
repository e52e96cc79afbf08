"""The moves on a stacked schedule. They change splits, options and sequences, and leave the times to it."""

import math

from remanopt.common.compiled import subroutine
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.general.draft import option_on
from remanopt.heuristics.general.layout import Layout
from remanopt.heuristics.general.pushing import Trial, touch
from remanopt.heuristics.general.rings import last_before, link, unlink
from remanopt.heuristics.general.stacking import RANK_SPACING
from remanopt.schedules.search.general_grid import UNLISTED

_SPLITS, _OPTIONS = 0.17, 0.55  # shares of the moves, summed up; the rest change sequences
_MEAN_REACH, _MEAN_STEPS = 2.0, 4.0  # places on a machine, and steps along a route


@subroutine
def rearrange(shop: Layout, trial: Trial, operation: int, side: int, state: RandomState) -> bool:
    """Make any one move. Returns whether it could."""
    slots, count, draw = trial.slots, len(shop.operations), uniform(state)
    if draw < _SPLITS:
        _move_split(trial, count, operation, side, state)
        return True
    if draw < _OPTIONS and shop.operations[operation].option_count > 1:
        return _reassign(shop, trial, operation, state)
    other = operation
    for _ in range(_at_least_one(_MEAN_REACH, state)):
        beside = slots[other].next if side > 0 else slots[other].previous
        other = beside if beside < count else other
    if other == operation:
        return False
    if shop.rules[0].one_order and slots[other].rank != slots[operation].rank:
        return _overtake_everywhere(shop, trial, operation, other, side)
    _overtake(shop, trial, operation, other, side)
    for direction in range(-1, 2, 2):
        if not shop.rules[0].one_order and uniform(state) < 0.65:
            _overtake_along_route(shop, trial, (operation, other), side, direction, state)
    return True


@subroutine
def _at_least_one(mean: float, state: RandomState) -> int:
    return 1 + int(-math.log(1 - uniform(state)) * mean)


@subroutine
def _move_split(trial: Trial, count: int, operation: int, side: int, state: RandomState) -> None:
    """Split here; or drop the next split to that side, move it by one place, or bring it here."""
    slots, other, draw = trial.slots, operation, uniform(state)
    while other < count and not slots[other].is_split:
        other = slots[other].next if side > 0 else slots[other].previous
    if other < count and draw < 0.75:
        touch(trial, other).is_split = 0
        if draw < 0.25:
            return
        if draw < 0.5:
            operation = slots[other].next if below(state, 2) else slots[other].previous
    touch(trial, operation).is_split = 1


@subroutine
def _take_out(shop: Layout, trial: Trial, operation: int) -> None:
    """Its split stays where it is."""
    unlink(shop, trial, operation)
    slot = trial.slots[operation]
    trial.slots[slot.next].is_split |= slot.is_split
    slot.is_split = 0


@subroutine
def _overtake(shop: Layout, trial: Trial, operation: int, other: int, side: int) -> None:
    """Put an operation next to another one of its machine, on that side of it."""
    _take_out(shop, trial, operation)
    link(
        shop,
        trial,
        operation,
        trial.slots[operation].option,
        other if side > 0 else trial.slots[other].previous,
    )


@subroutine
def _overtake_along_route(
    shop: Layout, trial: Trial, pair: tuple[int, int], side: int, direction: int, state: RandomState
) -> None:
    """Let one product pass the other at some steps before or after as well, where they share a machine."""
    slots, (own, other) = trial.slots, pair
    for _ in range(_at_least_one(_MEAN_STEPS, state)):
        branch = below(state, len(slots))
        own, other = _step(shop, own, direction, branch), _step(shop, other, direction, branch)
        if own == UNLISTED or other == UNLISTED:
            return
        if slots[own].machine == slots[other].machine and side * (slots[other].start - slots[own].start) > 0:
            _overtake(shop, trial, own, other, side)


@subroutine
def _step(shop: Layout, operation: int, direction: int, branch: int) -> int:
    """A successor or a predecessor on the route, or UNLISTED."""
    facts = shop.operations[operation]
    first, stop = (facts.after, facts.stop) if direction > 0 else (facts.before, facts.after)
    return int(shop.links[first + branch % (stop - first)]) if stop > first else UNLISTED


@subroutine
def _overtake_everywhere(shop: Layout, trial: Trial, operation: int, other: int, side: int) -> bool:
    """Under one order, the whole product gets a rank just past the other's, if there is room for one."""
    slots, count, passed, room = trial.slots, len(shop.operations), trial.slots[other].rank, RANK_SPACING
    for each in shop.products:
        if each.stop > each.first and side * (slots[each.first].rank - passed) > 0:
            room = min(room, side * (slots[each.first].rank - passed))
    if room < 2 or passed + side * (room // 2) <= 0:
        return False
    product = shop.products[shop.operations[operation].product]
    for own in range(product.first, product.stop):
        _take_out(shop, trial, own)
        slots[own].rank = passed + side * (room // 2)
    for own in range(product.first, product.stop):
        slot = slots[own]
        link(shop, trial, own, slot.option, last_before(trial, count, count + slot.machine, slot.start, slot))
    return True


@subroutine
def _reassign(shop: Layout, trial: Trial, operation: int, state: RandomState) -> bool:
    """Give an operation another option at about the same time, perhaps in exchange for one that is there."""
    count, facts, was = len(shop.operations), shop.operations[operation], trial.saved[operation]
    turn = was.option - facts.first_option + 1 + below(state, facts.option_count - 1)
    option = facts.first_option + turn % facts.option_count
    machine = shop.options[option].machine
    _take_out(shop, trial, operation)
    if machine == was.machine:
        return link(shop, trial, operation, option, was.previous)
    time = was.start + int((uniform(state) - 0.5) * 4 * was.time)
    other = last_before(trial, count, count + machine, time, was)
    is_in_order = link(shop, trial, operation, option, other)
    exchanged = option_on(shop, other, was.machine, UNLISTED) if other < count else UNLISTED
    if exchanged != UNLISTED and uniform(state) < 0.4:
        _take_out(shop, trial, other)
        is_in_order &= link(shop, trial, other, exchanged, was.previous)
    return is_in_order
