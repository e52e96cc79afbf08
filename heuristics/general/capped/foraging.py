"""A bee's run under a cap: it anneals a list, and then the timed schedule."""

from typing import NamedTuple

import numpy as np

from remanopt.heuristics.general.capped.placing import Wishes, paying_gaps
from remanopt.heuristics.general.capped.profile import Profile
from remanopt.heuristics.general.capped.relisting import Accepted, relist
from remanopt.heuristics.general.capped.shifting import shift_under_cap
from remanopt.heuristics.general.cooling import Cooling
from remanopt.heuristics.general.draft import Draft, Recipe
from remanopt.heuristics.general.finds import Finds
from remanopt.heuristics.general.hive import Elite, Hive
from remanopt.heuristics.general.listing import AS_CHOSEN, lay_out
from remanopt.heuristics.general.pricing import Goal
from remanopt.heuristics.general.pushing import Trial
from remanopt.heuristics.imoabc.hive import Rng, state_from
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid

_COOLING = 0.1  # the last temperature over the first
_LIST_WORK = 0.3  # of a flight's without a cap, since placing an operation takes longer


class Manner(NamedTuple):
    """The first `list_flights` of its `flights` anneal the list. Heats are in what an operation is worth."""

    flights: int
    list_flights: int
    list_heat: float
    timed_heat: float
    effort: float = 1  # with 0, a list is only laid out


class Forager:
    """One run from a recipe, which must be a schedule if there are no flights on the list."""

    def __init__(self, hive: Hive, goal: Goal, manner: Manner, recipe: Recipe, wishes: Wishes) -> None:
        self.hive, self.goal, self.manner, self.wishes = hive, goal, manner, wishes
        self.draft, self.start = Draft.of(hive.shop, recipe), recipe.start
        self.flown, self.is_schedule = 0, not manner.list_flights

    @property
    def is_done(self) -> bool:
        return self.flown >= self.manner.flights

    def fly(self, elite: Elite, rng: Rng) -> Finds:
        hive, draft, wishes, manner = self.hive, self.draft, self.wishes, self.manner
        basket, profile = hive.basket(elite), Profile.of(hive.grid)
        rest = basket, state_from(rng), hive.stop
        if self.flown < manner.list_flights or not self.is_schedule:
            cooling = self._cooling(manner.list_heat, self.flown, manner.list_flights, _LIST_WORK)
            accepted = Accepted.of(draft, wishes)
            self.is_schedule = relist(hive.shop, draft, wishes, accepted, profile, self.goal, cooling, *rest)
        else:
            if not self.flown:
                lay_out(hive.shop, draft, self.start, AS_CHOSEN, basket)
            turn = manner.list_flights
            cooling = self._cooling(manner.timed_heat, self.flown - turn, manner.flights - turn, 1)
            shift_under_cap(hive.shop, Trial.of(draft), profile, self.goal, cooling, *rest)
        self.flown += 1
        return Finds.of(hive.grid, basket)

    def _cooling(self, heat: float, flown: int, flights: int, effort: float) -> Cooling:
        hive = self.hive
        hot = (
            heat * hive.colony.temperature * hive.mean_time * (hive.rate + self.goal.usual * hive.first_unit)
        )
        first, last = (hot * _COOLING ** min(1, done / flights) for done in (flown, flown + 1))
        return Cooling(first, last, int(effort * self.manner.effort * hive.work))


def within_cap(grid: GeneralGrid, recipe: Recipe) -> Recipe:
    """The recipe in which an option that cannot run even alone gives way to that of the least power."""
    assert grid.peak_power is not None
    gentlest = np.lexsort((grid.power, grid.operation))[grid.first_option[:-1]]
    is_over = (grid.power[recipe.option] + grid.base_power > grid.peak_power) & (grid.kept_start == UNLISTED)
    return recipe._replace(option=np.where(is_over, gentlest, recipe.option))


def plain_wishes(grid: GeneralGrid, recipe: Recipe, is_cautious: bool) -> Wishes:
    """No holds. Machines reserve their idling; if cautious, their switching off, which seldom fails."""
    return Wishes.of(grid, np.zeros_like(recipe.start), _paying_by_slot(grid, recipe) - (not is_cautious))


def pinned_wishes(grid: GeneralGrid, recipe: Recipe) -> Wishes:
    """Every operation is held to its start, and nothing is reserved between two of them."""
    return Wishes.of(grid, recipe.start, np.zeros_like(_paying_by_slot(grid, recipe)))


def wishes_of(grid: GeneralGrid, recipe: Recipe, holds: bool) -> Wishes:
    """Those that expect the recipe's own gaps. With `holds`, each block of work keeps its start."""
    machine = grid.machine[recipe.option]
    ranked = np.lexsort((recipe.start, machine))
    earlier, later = ranked[:-1], ranked[1:]
    is_next = machine[earlier] == machine[later]
    begin = recipe.start[later] - grid.setup_between(recipe.option[earlier], recipe.option[later])
    gap = np.maximum(begin - recipe.start[earlier] - grid.time[recipe.option[earlier]], 0)
    wait = _paying_by_slot(grid, recipe)
    wait[earlier[is_next]] = gap[is_next]
    np.minimum.at(wait, grid.operation_count + machine, recipe.start)
    hold = recipe.start * holds
    hold[later[is_next & (gap == 0)]] = 0
    return Wishes.of(grid, hold, wait)


def _paying_by_slot(grid: GeneralGrid, recipe: Recipe) -> Ints:
    paying = paying_gaps(grid)
    return np.append(paying[grid.machine[recipe.option]], paying)
