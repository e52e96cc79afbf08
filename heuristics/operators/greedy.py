"""The employed bees' search: NEH, and iterated greedy (Ruiz and Stützle, 2007), on routes and blocks."""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import kernel, subroutine
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.operators.blocks import Blocks, add_overruns
from remanopt.heuristics.operators.routes import Routes, score_places
from remanopt.instances.grid import Ints

CURRENT, BEST, TRIAL = range(3)  # the rows of a walk's orders


class Aim(NamedTuple):
    """The cost of an order: `pull` times its longest group, and its routes' and blocks' overruns of `target`.

    While products are missing from the order, the target is less by `pace` for each.
    """

    routes: Routes
    blocks: Blocks
    pull: float
    target: int
    pace: float


class Stride(NamedTuple):
    """The products that stay in place at first, those removed in each later step, and the walk's length."""

    kept: int
    removed: int
    temperature: float
    insertions: int


@kernel
def iterated_greedy(aim: Aim, orders: Ints, stride: Stride, state: RandomState, flag: Ints) -> float:
    """Walk on from the CURRENT order. Leaves the BEST one in `orders`, and returns its cost.

    With no product kept, the first step is NEH.
    """
    products, kept, spent = orders.shape[1], stride.kept, 0
    trial = orders[TRIAL]
    current = least = np.inf
    while spent < stride.insertions and not flag[0]:
        copy_order(orders, CURRENT, TRIAL)
        if spent:
            kept = max(0, products - stride.removed)
            for count in range(products, kept, -1):
                move(trial, below(state, count), count - 1)
        for count in range(kept, products):
            if not flag[0]:
                _reinsert(aim, trial, count + 1, count, state)
        cost, place, stale = np.inf, below(state, products), 0
        while stale < products and not flag[0]:  # until no product has a better place
            moved = _reinsert(aim, trial, products, place, state)
            stale = 1 if moved < cost else stale + 1
            cost, place, spent = min(cost, moved), (place + 1) % products, spent + 1
        if cost <= least:
            least = cost
            copy_order(orders, TRIAL, BEST)
        if cost <= current - stride.temperature * np.log(1 - uniform(state)):
            current = cost
            copy_order(orders, TRIAL, CURRENT)
    return least


@subroutine
def _reinsert(aim: Aim, order: Ints, count: int, place: int, state: RandomState) -> float:
    """Move the product at `place` to its best place among the first `count`, and return the cost there."""
    move(order, place, count - 1)
    target, product = aim.target - int(aim.pace * (len(order) - count)), order[count - 1]
    costs = aim.routes.costs
    score_places(aim.routes, order, count - 1, product, target, aim.pull)
    add_overruns(aim.blocks, order, count - 1, product, target, costs)
    best, ties = 0, 1
    for other in range(1, count):
        if costs[other] <= costs[best]:
            ties = 1 if costs[other] < costs[best] else ties + 1
            if ties == 1 or below(state, ties) == 0:
                best = other
    move(order, count - 1, best)
    return float(costs[best])


@subroutine
def move(order: Ints, source: int, destination: int) -> None:
    product = order[source]
    for place in range(source, destination):
        order[place] = order[place + 1]
    for place in range(source, destination, -1):
        order[place] = order[place - 1]
    order[destination] = product


@subroutine
def copy_order(orders: Ints, source: int, destination: int) -> None:
    for place in range(orders.shape[1]):
        orders[destination, place] = orders[source, place]
