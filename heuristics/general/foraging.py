"""Employed bees and onlookers. Both anneal a schedule towards a goal; an employed bee takes many flights."""

from typing import NamedTuple

import numpy as np

from remanopt.heuristics.general.cooling import Cooling
from remanopt.heuristics.general.draft import Draft
from remanopt.heuristics.general.finds import Basket, Finds
from remanopt.heuristics.general.goals import gain
from remanopt.heuristics.general.hive import Elite, Hive
from remanopt.heuristics.general.listing import AS_CHOSEN, lay_out
from remanopt.heuristics.general.machine_timing import Table, retime
from remanopt.heuristics.general.pricing import Goal
from remanopt.heuristics.general.pushing import Trial
from remanopt.heuristics.general.resequencing import Notes, resequence
from remanopt.heuristics.general.shifting import shift
from remanopt.heuristics.imoabc.hive import Rng, state_from

_HEATS = (0.6, 0.2, 0.06, 0.02, 0.005)  # first temperatures, in what an operation's time is worth
_COOLING = 0.1  # the last temperature over the first
_MEMORY = 0.9  # how much of a manner's record outlasts its next use
_EXPLORING = 0.25


class Manner(NamedTuple):
    """Annealing on the timed schedule, or else on the list."""

    is_timed: bool
    heat: float


class Habits:
    """Manners are chosen by what they have lately gained for a flight."""

    def __init__(self, timed: tuple[bool, ...] = (False, True)) -> None:
        self.manners = [Manner(is_timed, heat) for is_timed in timed for heat in _HEATS]
        self.record = np.zeros(len(self.manners))

    def choose(self, rng: Rng) -> Manner:
        total = self.record.sum()
        if not total or rng.random() < _EXPLORING:
            return self.manners[rng.integers(len(self.manners))]
        return self.manners[rng.choice(len(self.manners), p=self.record / total)]

    def learn(self, manner: Manner, gained: float) -> None:
        self.record *= _MEMORY ** (1 / len(self.manners))
        index = self.manners.index(manner)
        self.record[index] += (1 - _MEMORY) * (np.sqrt(gained) - self.record[index])


class Forager:
    """One annealing run of so many `flights`. Without a schedule to start from, it builds its own."""

    def __init__(self, goal: Goal, manner: Manner, flights: int, is_scout: bool = False) -> None:
        self.goal, self.manner, self.flights, self.is_scout = goal, manner, flights, is_scout
        self.draft: Draft | None = None
        self.flown, self.gained = 0, 0.0

    @property
    def is_done(self) -> bool:
        return self.flown >= self.flights

    def fly(self, hive: Hive, elite: Elite, rng: Rng) -> Finds | None:
        basket = hive.basket(elite)
        draft = self.draft = self.draft or self._first_draft(hive, elite, basket, rng)
        is_timed = self.manner.is_timed and not (self.is_scout and 2 * self.flown < self.flights)
        is_timed = is_timed and self._is_schedule(hive, basket)
        if is_timed:
            shift(
                hive.shop, Trial.of(draft), self.goal, self._cooling(hive), basket, state_from(rng), hive.stop
            )
        else:
            notes, cooling = Notes.of(draft), self._cooling(hive)
            resequence(hive.shop, draft, notes, self.goal, cooling, True, basket, state_from(rng), hive.stop)
        self.flown += 1
        if self.is_done and hive.has_trade_off and self._is_schedule(hive, basket):
            self._polish(hive, basket, not is_timed, rng)
        finds = Finds.of(hive.grid, basket)
        if not len(finds.points):
            return None
        self.gained += gain(hive, elite.curve, finds)
        return finds

    def _first_draft(self, hive: Hive, elite: Elite, basket: Basket, rng: Rng) -> Draft:
        if self.is_scout or elite.curve.is_never:
            return hive.fresh(rng, rng.random() / self.goal.steep / hive.mean_price, basket=basket)
        recipe = elite.recipe_at(self.goal.target)
        draft = Draft.of(hive.shop, recipe)
        lay_out(hive.shop, draft, recipe.start, AS_CHOSEN, basket)
        return draft

    def _is_schedule(self, hive: Hive, basket: Basket) -> bool:
        assert self.draft
        start, _, _ = recipe = self.draft.recipe()
        self.draft.order[:] = np.lexsort((start, recipe.rank))
        return not lay_out(hive.shop, self.draft, start, AS_CHOSEN, basket)[0]

    def _cooling(self, hive: Hive) -> Cooling:
        worth = hive.rate + 0.3 * self.goal.steep * hive.first_unit
        hot = self.manner.heat * hive.colony.temperature * hive.mean_time * worth
        now, then = (hot * _COOLING ** (flown / self.flights) for flown in (self.flown, self.flown + 1))
        return Cooling(now, then, hive.work // 2 if self.manner.is_timed else hive.work)

    def _polish(self, hive: Hive, basket: Basket, also_shifts: bool, rng: Rng) -> None:
        """Time each machine exactly between its neighbours. A list's rough timing is then annealed, too."""
        assert self.draft
        shop, goal, state = hive.shop, self.goal, state_from(rng)
        sweeps = max(2, min(6, hive.work // (400 * hive.count)))
        machines = np.concatenate([rng.permutation(hive.grid.machine_count) for _ in range(sweeps)])
        deadline = hive.grid.latest if hive.is_dated else min(goal.target, hive.grid.latest)
        retime(
            shop,
            self.draft.slots,
            Table.of(hive.count),
            machines,
            deadline,
            goal.steep,
            basket,
            state,
            hive.stop,
        )
        if also_shifts:
            cold = 0.02 * hive.colony.temperature * hive.mean_time * hive.rate
            shift(
                shop, Trial.of(self.draft), goal, Cooling(cold, 0.0, hive.work // 4), basket, state, hive.stop
            )
