"""Simulated annealing on a timed schedule. A move changes a few operations, and only those are priced."""

from remanopt.common.compiled import kernel
from remanopt.common.randomness import RandomState, below
from remanopt.heuristics.general.cooling import Cooling, tolerance
from remanopt.heuristics.general.finds import Basket, gather
from remanopt.heuristics.general.layout import Layout
from remanopt.heuristics.general.pricing import (
    Goal,
)
from remanopt.heuristics.general.pushing import Trial, conclude
from remanopt.heuristics.general.references import by_reference
from remanopt.heuristics.general.repricing import price_and_accept, reprice, worsening
from remanopt.heuristics.general.stacked_moves import rearrange
from remanopt.heuristics.general.stacking import Flow, restack, stack_all
from remanopt.heuristics.general.timed_moves import move_and_settle
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED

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
    shop, trial, basket = by_reference(shop), by_reference(trial), by_reference(basket)
    flow = by_reference(flow)
    is_stacked = len(flow.machines) > 0
    if is_stacked:
        stack_all(shop, trial, flow)
    slots, tally, count = trial.slots, trial.tally[0], len(shop.operations)
    accepted, next_gathering = price_and_accept(shop, trial), 0
    while tally.work < cooling.work and not stop[0]:
        tally.work += _MOVE_WORK
        operation, side = below(state, count), 2 * below(state, 2) - 1
        if shop.operations[operation].kept_start != UNLISTED:
            continue
        if is_stacked:
            is_made = rearrange(shop, trial, operation, side, state) and restack(shop, trial, flow)
        else:
            is_made = move_and_settle(shop, trial, operation, side, accepted.makespan, goal.target, state)
        if not is_made:
            conclude(trial, False)
            continue
        tried, _ = reprice(shop, trial, accepted)
        loss = worsening(goal, accepted, tried)
        is_accepted = loss <= 0 or loss < tolerance(cooling, tally.work, state)
        if tally.work >= next_gathering and gather(basket, slots, tried.first, tried.second):
            next_gathering = tally.work + count // 2  # copying must not outweigh the search
        conclude(trial, is_accepted)
        if is_accepted:
            accepted = tried
    gather(basket, slots, accepted.first, accepted.second)
