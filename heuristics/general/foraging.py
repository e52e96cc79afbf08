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
from remanopt.heuristics.general.stacking import NO_FLOW, Flow
from remanopt.heuristics.imoabc.hive import Rng, state_from

_COOLING = 0.1  # the last temperature over the first


class Manner(NamedTuple):
    """A run anneals the list for a share of its work, and then the timed schedule, each from its own heat.

    A heat is a temperature in what an operation's time is worth. A run that `is_fresh` builds its own start.
    One that `is_stacked` anneals the stacked schedule in place of the list.
    """

    list_share: float
    list_heat: float
    timed_heat: float
    is_fresh: bool = False
    is_stacked: bool = False


class Forager:
    """One run of so many `flights`."""

    def __init__(self, goal: Goal, manner: Manner, flights: int) -> None:
        self.goal, self.manner, self.flights = goal, manner, flights
        self.draft: Draft | None = None
        self.flown, self.gained = 0, 0.0

    @property
    def is_done(self) -> bool:
        return self.flown >= self.flights

    def fly(self, hive: Hive, elite: Elite, rng: Rng) -> Finds | None:
        basket, goal, state = hive.basket(elite), self.goal, state_from(rng)
        draft = self.draft = self.draft or self._first_draft(hive, elite, basket, rng)
        turn = self.manner.list_share * self.flights if hive.has_trade_off else self.flights
        if self.flown >= turn and not _is_schedule(hive, draft, basket):
            turn = self.flights
        if self.flown < turn:
            cooling = self._cooling(hive, self.manner.list_heat, 0, turn, hive.work)
            if self.manner.is_stacked and hive.downstream is not None and _is_schedule(hive, draft, basket):
                flow = Flow.along(hive.downstream)
                shift(hive.shop, Trial.of(draft), flow, goal, cooling, basket, state, hive.stop)
            else:
                notes = Notes.of(draft, delays=goal.gentle < goal.steep)
                resequence(hive.shop, draft, notes, goal, cooling, basket, state, hive.stop)
        if self.flown + 1 > turn and _is_schedule(hive, draft, basket):
            if self.flown <= turn:
                self._time_machines(hive, draft, basket, rng)
            cooling = self._cooling(hive, self.manner.timed_heat, turn, self.flights, 2 * hive.work // 3)
            shift(hive.shop, Trial.of(draft), NO_FLOW, goal, cooling, basket, state, hive.stop)
            if self.flown + 1 == self.flights:
                self._time_machines(hive, draft, basket, rng)
        self.flown += 1
        finds = Finds.of(hive.grid, basket)
        if not len(finds.points):
            return None
        self.gained += gain(hive, elite.curve, finds)
        return finds

    def _first_draft(self, hive: Hive, elite: Elite, basket: Basket, rng: Rng) -> Draft:
        if self.manner.is_fresh or elite.curve.is_never:
            return hive.fresh(rng, rng.random() * hive.mean_price / self.goal.steep, basket=basket)
        recipe = elite.recipe_at(self.goal.target)
        draft = Draft.of(hive.shop, recipe)
        lay_out(hive.shop, draft, recipe.start, AS_CHOSEN, basket)
        return draft

    def _cooling(self, hive: Hive, heat: float, begin: float, end: float, work: int) -> Cooling:
        """This flight's part of a phase that lasts from `begin` to `end`, in flights."""
        worth = hive.rate + self.goal.usual * hive.first_unit
        hot = heat * hive.colony.temperature * hive.mean_time * worth
        now, then = max(begin, self.flown), min(end, self.flown + 1)
        first, last = (hot * _COOLING ** ((time - begin) / (end - begin)) for time in (now, then))
        return Cooling(first, last, 1 + int(work * (then - now)))

    def _time_machines(self, hive: Hive, draft: Draft, basket: Basket, rng: Rng) -> None:
        latest, goal, table = hive.grid.latest, self.goal, Table.of(hive.count)
        machines = np.concatenate([rng.permutation(hive.grid.machine_count) for _ in range(2)])
        deadline = latest if hive.is_dated else min(goal.target, latest)
        retime(
            hive.shop, draft.slots, table, machines, deadline, goal.steep, basket, state_from(rng), hive.stop
        )


def _is_schedule(hive: Hive, draft: Draft, basket: Basket) -> bool:
    """It also brings the list up to date with the starts."""
    start, _, rank = draft.recipe()
    draft.order[:] = np.lexsort((start, rank))
    return not lay_out(hive.shop, draft, start, AS_CHOSEN, basket)[0]
