"""The employed bees' search: NEH, and iterated greedy (Ruiz and Stützle, 2007), on routes."""

from typing import NamedTuple

import numpy as np

from remanopt.heuristics.routes import LONGEST, TIE, Routes, score_places
from remanopt.instances.grid import Ints
from remanopt.schedules.compiled import kernel, subroutine
from remanopt.schedules.randomness import RandomState, below, uniform


class Aim(NamedTuple):
    """What a search minimises, and how. `pace` is the makespan that one product adds."""

    target: int
    pull: float
    pace: float
    temperature: float
    removed: int
    tie: int
    partial: int


@kernel
def iterated_greedy(
    routes: Routes, orders: Ints, kept: int, aim: Aim, insertions: int, state: RandomState, flag: Ints
) -> float:
    """Walk on from `orders[0]` for about `insertions`. Leaves the best order in `orders[1]`; returns its score.

    The walk first rebuilds all but the first `kept` products, which for none is NEH. The score is the longest
    group if that has any pull, and else the cost.
    """
    current, best, trial = orders[0], orders[1], orders[2]
    products = len(current)
    current_cost = best_score = np.inf
    while insertions > 0 and not flag[0]:
        for place in range(products):
            trial[place] = current[place]
        if current_cost < np.inf:
            kept = max(0, products - aim.removed)
            for count in range(products, kept, -1):
                move(trial, below(state, count), count - 1)
            if aim.partial:
                insertions -= _descend(routes, trial, kept, aim, state, flag)[2]
        for count in range(kept, products):
            if not flag[0]:
                _reinsert(routes, trial, count + 1, count, aim, state)
        cost, longest, spent = _descend(routes, trial, products, aim, state, flag)
        insertions -= spent + products - kept
        score = longest + cost * 1e-6 if aim.pull else cost
        if score < best_score:
            best_score = score
            for place in range(products):
                best[place] = trial[place]
        if cost <= current_cost - aim.temperature * np.log(1 - uniform(state)):
            current_cost = cost
            for place in range(products):
                current[place] = trial[place]
    return best_score


@subroutine
def _descend(
    routes: Routes, order: Ints, count: int, aim: Aim, state: RandomState, flag: Ints
) -> tuple[float, int, int]:
    """Move each product to its best place until none gains. Returns the cost, longest group and insertions."""
    least, longest = np.inf, 0
    place, spent, stale = below(state, count), 0, 0
    while stale < count and not flag[0]:
        cost, longest = _reinsert(routes, order, count, place, aim, state)
        stale = 1 if cost < least else stale + 1
        least, spent, place = min(least, cost), spent + 1, (place + 1) % count
    return least, longest, spent


@subroutine
def _reinsert(
    routes: Routes, order: Ints, count: int, place: int, aim: Aim, state: RandomState
) -> tuple[float, int]:
    """Move the product at `place` to its best place among the first `count`."""
    move(order, place, count - 1)
    target = aim.target - int(aim.pace * (len(order) - count))
    score_places(routes, order, count - 1, order[count - 1], target, aim.pull)
    costs, tie = routes.costs, routes.lanes[TIE]
    best, ties = 0, 1
    for other in range(1, count):
        if costs[other] < costs[best]:
            best, ties = other, 1
        elif costs[other] == costs[best]:
            ties += 1
            if aim.tie == 1:
                if tie[other] < tie[best]:
                    best = other
            elif below(state, ties) == 0:
                best = other
    move(order, count - 1, best)
    return float(costs[best]), int(routes.lanes[LONGEST, best])


@subroutine
def move(order: Ints, source: int, destination: int) -> None:
    product = order[source]
    for place in range(source, destination):
        order[place] = order[place + 1]
    for place in range(source, destination, -1):
        order[place] = order[place - 1]
    order[destination] = product
