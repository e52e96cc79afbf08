"""Simulated annealing on a timed schedule. A move changes a few operations, and only those are priced."""

import math

from remanopt.common.compiled import kernel, subroutine, unsigned
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.general.cooling import Cooling, tolerance
from remanopt.heuristics.general.finds import Basket, gather
from remanopt.heuristics.general.layout import Layout
from remanopt.heuristics.general.pricing import (
    Goal,
    ending_cost,
    first_objective,
    lateness,
    makespan_of,
    operation_cost,
    score,
    second_objective,
)
from remanopt.heuristics.general.pushing import Trial, conclude, settle, touch
from remanopt.heuristics.general.references import by_reference
from remanopt.heuristics.general.stacked_moves import rearrange
from remanopt.heuristics.general.stacking import Flow, restack, stack_all
from remanopt.heuristics.general.timed_moves import drift, relocate, slide, squeeze
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED

_SQUEEZES, _DRIFTS, _SLIDES = 0.01, 0.03, 0.36  # shares of the moves, summed up; the rest relocate
_MOVE_WORK = 6


@kernel
def shift(
    shop: Layout,
    trial: Trial,
    flow: Flow,
    goal: Goal,
    cooling: Cooling,
    basket: Basket,
    state: RandomState,
    stop: Ints,
) -> None:
    """Anneal a feasible draft, stacked if there is a `flow`. It ends as the last accepted schedule."""
    shop, trial, basket, flow = (
        by_reference(shop),
        by_reference(trial),
        by_reference(basket),
        by_reference(flow),
    )
    is_stacked = len(flow.machines) > 0
    if is_stacked:
        stack_all(shop, trial, flow)
    slots, tally, rules, count = trial.slots, trial.tally[0], shop.rules[0], len(shop.operations)
    first, second = first_objective(shop, slots), second_objective(shop, slots)
    makespan = makespan_of(shop, slots)
    ending = ending_cost(shop, slots, makespan)
    for index in range(len(slots)):
        trial.saved[index] = slots[index]
    next_gathering = 0
    while tally.work < cooling.work and not stop[0]:
        tally.work += _MOVE_WORK
        operation, side = below(state, count), 2 * below(state, 2) - 1
        if shop.operations[operation].kept_start != UNLISTED:
            continue
        if is_stacked:
            is_made = rearrange(shop, trial, operation, side, state) and restack(shop, trial, flow)
        else:
            is_made = _move(shop, trial, operation, side, makespan, goal.target, state)
        if not is_made:
            conclude(trial, False)
            continue
        later, dearer, ends_differ = _reprice(shop, trial)
        new_makespan = makespan_of(shop, slots) if ends_differ else makespan
        new_ending = ending_cost(shop, slots, new_makespan) if ends_differ else ending
        new_first = first + later if rules.tardiness else new_makespan
        new_second = second + dearer + new_ending - ending
        worsening = score(goal, new_first, new_second - second) - score(goal, first, 0)
        is_accepted = worsening <= 0 or worsening < tolerance(cooling, tally.work, state)
        if tally.work >= next_gathering and gather(basket, slots, new_first, new_second):
            next_gathering = tally.work + count // 2  # copying must not outweigh the search
        conclude(trial, is_accepted)
        if is_accepted:
            first, second, makespan, ending = new_first, new_second, new_makespan, new_ending
    gather(basket, slots, first, second)


@subroutine
def _move(
    shop: Layout, trial: Trial, operation: int, side: int, makespan: int, target: int, state: RandomState
) -> bool:
    """Make any one of the timed moves, and room for it. Returns whether the trial is a schedule."""
    rules, count, draw = shop.rules[0], len(shop.operations), uniform(state)
    deadline, in_blocks = rules.latest, False
    if not rules.tardiness and uniform(state) < 0.9:
        deadline = min(deadline, max(makespan, target))
    patience = int(8 / math.sqrt(1 - uniform(state)))  # mostly short, as long pushes seldom pay
    if draw < _SQUEEZES and not rules.tardiness:
        deadline, side, patience = squeeze(shop, trial, makespan, state), -1, 2 * count
        is_made, in_blocks = True, uniform(state) < 0.3
    elif draw < _DRIFTS:
        is_made, is_all = True, uniform(state) * count < 10
        drift(shop, trial, operation, side, is_all, state)
        patience += 2 * count * is_all
    elif draw < _SLIDES:
        is_made, in_blocks = slide(shop, trial, operation, side, state), uniform(state) < 0.3
        patience *= 4 if in_blocks else 2
    else:
        is_made, in_blocks = relocate(shop, trial, operation, side, deadline, state), uniform(state) < 0.1
        patience *= 3 if in_blocks else 1
    return is_made and settle(shop, trial, side, deadline, in_blocks, patience)


@subroutine
def _reprice(shop: Layout, trial: Trial) -> tuple[int, int, bool]:
    """The change in tardiness and in the operations' costs, and whether a machine's end was touched."""
    slots, tally, count = trial.slots, trial.tally[0], len(shop.operations)
    has_dates, ends_differ = shop.rules[0].tardiness, False
    for number in range(tally.touched):
        operation = trial.entries[number].touched
        if operation >= count or slots[operation].next >= count:
            ends_differ = True
        if operation < count:
            touch(trial, slots[operation].next)
            facts = shop.operations[operation]
            if has_dates and facts.after == facts.stop:
                touch(trial, shop.products[facts.product].stop - 1)
    later, dearer = 0, 0
    for number in range(tally.touched):
        operation = trial.entries[number].touched
        if operation < count:
            slot, was = slots[unsigned(operation)], trial.saved[unsigned(operation)]
            slot.cost = operation_cost(shop, slots, operation)
            slot.late = lateness(shop, slots, operation) if has_dates else 0
            later, dearer = later + slot.late - was.late, dearer + slot.cost - was.cost
    tally.work += tally.touched
    return later, dearer, ends_differ
