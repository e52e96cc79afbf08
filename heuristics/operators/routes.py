"""Taillard's acceleration for flow shops with no-idle machines: every place for a product in one pass.

A machine that may never stand idle cuts its line in two. Between two such *rigid* machines lies an ordinary
flow shop, a *route*, and a line's least makespan is the sum of its routes' less the rigid machines' work.
With no rigid station that is the fastest end of the front, and with all of them the thriftiest.

A *group* is one line cut in one way. An order's cost is a weighted sum of its longest group and of how far
each group overruns a target makespan. With `heads` for the machines' finishing times before a place,
`tails` for the work after it, and f for the product's own finishing times there, a route's makespan is the
largest f + tail over its machines.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from remanopt.common.compiled import subroutine, unsigned
from remanopt.instances.grid import Ints

Short = NDArray[np.int32]  # twice as many fit a vector register
Reals = NDArray[np.float32]
_LANES = 8
_FINISH, _ROUTE, _GROUP, _LONGEST = range(4)  # the rows of `lanes`


class Group(NamedTuple):
    """A line's machines, those of them that are rigid, and the cost of each step over the target."""

    machines: Sequence[int]
    rigid: Sequence[int]
    weight: float


class Routes(NamedTuple):
    """Group g has routes firsts[g] up to firsts[g + 1], and route r a row for each machine, from tops[r].

    `known` is the order for which `heads` and `tails` hold, followed by its length.
    """

    firsts: Ints
    tops: Ints
    weights: Reals
    time: Short
    rigid_time: Short
    known: Ints
    heads: Short
    tails: Short
    lanes: Short
    costs: Reals

    @classmethod
    def of(cls, time: Short, groups: Sequence[Group]) -> "Routes":
        cuts = [[0, *map(group.machines.index, group.rigid), len(group.machines) - 1] for group in groups]
        routes = [
            g.machines[a : b + 1] for g, cut in zip(groups, cuts, strict=True) for a, b in pairwise(cut)
        ]
        rows = [machine for route in routes for machine in route]
        places = lanes_for(time.shape[1])
        heads, tails = np.zeros((2, len(rows), places), dtype=np.int32)
        rigid_time = np.zeros((len(groups), time.shape[1]), dtype=np.int32)
        for total, group in zip(rigid_time, groups, strict=True):
            total += time[list(group.rigid)].sum(axis=0, dtype=np.int32)
        return cls(
            firsts=np.cumsum([0, *(len(cut) - 1 for cut in cuts)], dtype=np.int64),
            tops=np.cumsum([0, *map(len, routes)], dtype=np.int64),
            weights=np.array([group.weight for group in groups], dtype=np.float32),
            time=time[rows].T.astype(np.int32, order="C"),
            rigid_time=rigid_time,
            known=np.zeros(time.shape[1] + 1, dtype=np.int64),
            heads=heads,
            tails=tails,
            lanes=np.zeros((4, places), dtype=np.int32),
            costs=np.zeros(places, dtype=np.float32),
        )


def lanes_for(products: int) -> int:
    """Room for every place in an order, in whole vector registers."""
    return (products // _LANES + 1) * _LANES


@subroutine
def score_places(routes: Routes, order: Ints, count: int, product: int, target: int, pull: float) -> None:
    """Fill `costs` for `product` at each place among the first `count` of `order`.

    `pull` is the weight of the longest group.
    """
    _refresh(routes, order, count)
    length, longest, costs = routes.lanes[_GROUP], routes.lanes[_LONGEST], routes.costs
    places = len(costs)
    for place in range(places):
        longest[place] = costs[place] = 0
    for group in range(len(routes.weights)):
        rigid_work = routes.rigid_time[group, product]
        if routes.firsts[group + 1] - routes.firsts[group] > 1:
            for place in range(count):
                rigid_work += routes.rigid_time[group, order[place]]
        for place in range(places):
            length[place] = -rigid_work
        for route in range(routes.firsts[group], routes.firsts[group + 1]):
            _add_route(routes, route, product, places)
        weight, aim = routes.weights[group], np.int32(target)
        for place in range(places):
            longest[place] = max(longest[place], length[place])
            costs[place] += weight * np.float32(np.int32(max(length[place], aim) - aim))
    for place in range(places):
        costs[place] += np.float32(pull) * np.float32(np.int32(longest[place] - target))


@subroutine
def _add_route(routes: Routes, route: int, product: int, places: int) -> None:
    finish, makespan, length = routes.lanes[_FINISH], routes.lanes[_ROUTE], routes.lanes[_GROUP]
    for place in range(places):
        finish[place] = makespan[place] = 0
    for row in range(routes.tops[route], routes.tops[route + 1]):
        time, heads, tails = routes.time[product, row], routes.heads[row], routes.tails[row]
        if time:
            for place in range(places):
                end = np.int32(max(finish[place], heads[place]) + time)
                finish[place] = end
                makespan[place] = max(makespan[place], np.int32(end + tails[place]))
        else:
            for place in range(places):
                makespan[place] = max(makespan[place], np.int32(heads[place] + tails[place]))
    for place in range(places):
        length[place] += makespan[place]


@subroutine
def _refresh(routes: Routes, order: Ints, count: int) -> None:
    """Bring heads and tails up to date, from the first place that changed and back from the last."""
    known, heads, tails = routes.known, routes.heads, routes.tails
    first, last = 0, count - 1
    while first < min(count, known[-1]) and known[first] == order[first]:
        first += 1
    while count == known[-1] and last >= 0 and known[last] == order[last]:
        last -= 1
    for place in range(count):
        known[place] = order[place]
    known[-1] = count
    for route in range(len(routes.tops) - 1):
        top, end = unsigned(routes.tops[route]), unsigned(routes.tops[route + 1])
        for place in range(unsigned(first), unsigned(count)):
            time, ready = routes.time[order[place]], 0
            for row in range(top, end):
                free = heads[row, place]
                if time[row]:
                    free = ready = max(ready, free) + time[row]
                heads[row, place + unsigned(1)] = free
        for row in range(top, end):
            tails[row, count] = 0
        for back in range(last, -1, -1):
            place = unsigned(back)
            time, ready = routes.time[order[place]], 0
            for step in range(top, end):
                row = top + end - unsigned(1) - step
                free = tails[row, place + unsigned(1)]
                if time[row]:
                    free = ready = max(ready, free) + time[row]
                tails[row, place] = free
