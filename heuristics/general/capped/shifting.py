"""Simulated annealing on a timed schedule, by the moves that know no cap. Those that pass it are undone."""

import math

from remanopt.common.compiled import Records, kernel, subroutine, unsigned
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.general.capped.draws import add_endings, add_listed, list_draws
from remanopt.heuristics.general.capped.profile import Profile, clear
from remanopt.heuristics.general.cooling import Cooling, tolerance
from remanopt.heuristics.general.finds import Basket, gather
from remanopt.heuristics.general.layout import Layout
from remanopt.heuristics.general.pricing import (
    Goal,
    ending_cost,
    first_objective,
    makespan_of,
    score,
    second_objective,
)
from remanopt.heuristics.general.pushing import Trial, conclude, settle
from remanopt.heuristics.general.references import by_reference
from remanopt.heuristics.general.shifting import _reprice
from remanopt.heuristics.general.timed_moves import drift, relocate, slide, squeeze
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED

_SQUEEZES, _DRIFTS, _SLIDES = 0.01, 0.03, 0.55  # shares of the moves, summed up; the rest relocate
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
    slots, tally, rules = trial.slots, trial.tally[0], shop.rules[0]
    first, second = first_objective(shop, slots), second_objective(shop, slots)
    makespan = makespan_of(shop, slots)
    ending = ending_cost(shop, slots, makespan)
    _begin(shop, trial, profile)
    while tally.work < cooling.work and not stop[0]:
        tally.work += _MOVE_WORK
        if not _propose(shop, trial, makespan, goal.target, state):
            conclude(trial, False)
            continue
        later, dearer, ends_differ = _reprice(shop, trial)
        new_makespan = makespan_of(shop, slots) if ends_differ else makespan
        new_ending = ending_cost(shop, slots, new_makespan) if ends_differ else ending
        new_first = first + later if rules.tardiness else new_makespan
        new_second = second + dearer + new_ending - ending
        worsening = score(goal, new_first, new_second - second) - score(goal, first, 0)
        is_accepted = worsening <= 0 or worsening < tolerance(cooling, tally.work, state)
        if is_accepted and not _redraw(shop, trial, trial.saved, slots, ends_differ, profile):
            _redraw(shop, trial, slots, trial.saved, ends_differ, profile)
            is_accepted = False
        conclude(trial, is_accepted)
        if is_accepted:
            first, second, makespan, ending = new_first, new_second, new_makespan, new_ending
            tally.work += gather(basket, slots, first, second) * len(slots) // 2


@subroutine
def _begin(shop: Layout, trial: Trial, profile: Profile) -> None:
    for index in range(len(trial.slots)):
        trial.saved[index] = trial.slots[index]
    clear(profile)
    for operation in range(len(shop.operations)):
        add_listed(profile, list_draws(shop, trial.slots, operation, profile.draws), 1)
    add_endings(shop, trial.slots, makespan_of(shop, trial.slots), profile, 1)


@subroutine
def _propose(shop: Layout, trial: Trial, makespan: int, target: int, state: RandomState) -> bool:
    """Make a move, and say whether that gave a schedule but for the cap."""
    rules, count = shop.rules[0], len(shop.operations)
    operation, side, draw = below(state, count), 2 * below(state, 2) - 1, uniform(state)
    if shop.operations[operation].kept_start != UNLISTED:
        return False
    deadline, patience, is_made = rules.latest, int(8 / math.sqrt(1 - uniform(state))), True
    if not rules.tardiness and uniform(state) < 0.9:
        deadline = min(deadline, max(makespan, target))
    if draw < _SQUEEZES and not rules.tardiness:
        deadline, side = squeeze(shop, trial, makespan, state), -1
    elif draw < _DRIFTS:
        drift(shop, trial, operation, side, uniform(state) * count < 10, state)
    elif draw < _SLIDES:
        is_made = slide(shop, trial, operation, side, state)
    else:
        is_made = relocate(shop, trial, operation, side, deadline, state)
    return is_made and settle(shop, trial, side, deadline, uniform(state) < 0.2, 2 * patience)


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
