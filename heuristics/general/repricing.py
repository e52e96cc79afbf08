"""The objectives of a trial, from those of the accepted schedule and the few operations that moved."""

from typing import NamedTuple

from remanopt.common.compiled import subroutine, unsigned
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
from remanopt.heuristics.general.pushing import Trial, touch


class Standing(NamedTuple):
    """The two objectives. `ending` is the part of the second that follows the machines' last operations."""

    first: int
    second: int
    makespan: int
    ending: int


@subroutine
def price_and_accept(shop: Layout, trial: Trial) -> Standing:
    """Price the whole trial, and make it the accepted schedule."""
    slots = trial.slots
    first, second, makespan = (
        first_objective(shop, slots),
        second_objective(shop, slots),
        makespan_of(shop, slots),
    )
    for index in range(len(slots)):
        trial.saved[index] = slots[index]
    return Standing(first, second, makespan, ending_cost(shop, slots, makespan))


@subroutine
def reprice(shop: Layout, trial: Trial, accepted: Standing) -> tuple[Standing, bool]:
    """The trial's standing, and whether a machine's end was touched."""
    later, dearer, ends_differ = _changes(shop, trial)
    makespan = makespan_of(shop, trial.slots) if ends_differ else accepted.makespan
    ending = ending_cost(shop, trial.slots, makespan) if ends_differ else accepted.ending
    first = accepted.first + later if shop.rules[0].tardiness else makespan
    return Standing(first, accepted.second + dearer + ending - accepted.ending, makespan, ending), ends_differ


@subroutine
def worsening(goal: Goal, accepted: Standing, tried: Standing) -> float:
    return score(goal, tried.first, tried.second - accepted.second) - score(goal, accepted.first, 0)


@subroutine
def _changes(shop: Layout, trial: Trial) -> tuple[int, int, bool]:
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
