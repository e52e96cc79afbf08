"""Simulated annealing on a timed schedule, by the moves that know no cap. Those that pass it are undone."""

from remanopt.common.compiled import Records, kernel, subroutine, unsigned
from remanopt.common.randomness import RandomState, below
from remanopt.heuristics.general.capped.draws import add_endings, add_listed, list_draws
from remanopt.heuristics.general.capped.profile import Profile, clear
from remanopt.heuristics.general.cooling import Cooling, tolerance
from remanopt.heuristics.general.finds import Basket, gather
from remanopt.heuristics.general.layout import Layout
from remanopt.heuristics.general.pricing import (
    Goal,
    makespan_of,
)
from remanopt.heuristics.general.pushing import Trial, conclude
from remanopt.heuristics.general.references import by_reference
from remanopt.heuristics.general.repricing import price_and_accept, reprice, worsening
from remanopt.heuristics.general.timed_moves import move_and_settle
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED

_MOVE_WORK, _DRAW_WORK = 6, 6


@kernel
def shift_under_cap(
    shop: Layout,
    trial: Trial,
    profile: Profile,
    goal: Goal,
    cooling: Cooling,
    basket: Basket,
    state: RandomState,
    stop: Ints,
) -> None:
    """Anneal a schedule. It ends as the last accepted one."""
    shop, trial, profile = by_reference(shop), by_reference(trial), by_reference(profile)
    basket = by_reference(basket)
    slots, tally, accepted = trial.slots, trial.tally[0], price_and_accept(shop, trial)
    _draw_all(shop, trial, profile)
    while tally.work < cooling.work and not stop[0]:
        tally.work += _MOVE_WORK
        operation, side = below(state, len(shop.operations)), 2 * below(state, 2) - 1
        if shop.operations[operation].kept_start != UNLISTED:
            continue
        if not move_and_settle(shop, trial, operation, side, accepted.makespan, goal.target, state):
            conclude(trial, False)
            continue
        tried, ends_differ = reprice(shop, trial, accepted)
        loss = worsening(goal, accepted, tried)
        is_accepted = loss <= 0 or loss < tolerance(cooling, tally.work, state)
        if is_accepted and not _redraw(shop, trial, trial.saved, slots, ends_differ, profile):
            _redraw(shop, trial, slots, trial.saved, ends_differ, profile)
            is_accepted = False
        conclude(trial, is_accepted)
        if is_accepted:
            accepted = tried
            tally.work += gather(basket, slots, tried.first, tried.second) * len(slots) // 2


@subroutine
def _draw_all(shop: Layout, trial: Trial, profile: Profile) -> None:
    clear(profile)
    for operation in range(len(shop.operations)):
        add_listed(profile, list_draws(shop, trial.slots, operation, profile.draws), 1)
    add_endings(shop, trial.slots, makespan_of(shop, trial.slots), profile, 1)


@subroutine
def _redraw(
    shop: Layout, trial: Trial, old: Records, new: Records, ends_differ: bool, profile: Profile
) -> bool:
    """Replace what the touched operations draw, and say whether that stays within the cap."""
    fits = True
    for sign in (-1, 1):
        slots, fits = new if sign > 0 else old, True
        for number in range(trial.tally[0].touched):
            operation = trial.entries[unsigned(number)].touched
            if operation < len(shop.operations):
                fits &= add_listed(profile, list_draws(shop, slots, operation, profile.draws), sign)
        if ends_differ:
            fits &= add_endings(shop, slots, makespan_of(shop, slots), profile, sign)
    trial.tally[0].work += _DRAW_WORK * (trial.tally[0].touched + ends_differ * len(shop.machines))
    return fits
