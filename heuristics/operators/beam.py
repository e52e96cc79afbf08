"""The scouts' search: a beam that builds orders from both ends, on routes.

Its guide follows Libralesso, Focke, Secardin and Jost (2022). Early on it favours partial orders whose
machines wait for a small share of their time, and later those with a low one-machine bound.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import kernel, subroutine
from remanopt.heuristics.operators.routes import Reals, Routes, Short, lanes_for
from remanopt.instances.grid import Ints

FRONT, BACK = range(2)
_FINISH, _ROUTE, _GROUP = range(3)


class Guide(NamedTuple):
    """The makespan to stay under, the weight of waiting, and that of the mean group against the longest."""

    ceiling: int
    waiting: float
    breadth: float


class _Layer(NamedTuple):
    """Partial orders. By node, side and row: when the machine is `free` of that side, and its `work` there.

    `places[node, product]` counts from 1 at the front and from −1 at the back, and is 0 for an open product.
    """

    free: Short
    work: Short
    places: Short


class _Space(NamedTuple):
    """Times by row and product, the totals of rows and groups, and a node's scores by side and product."""

    firsts: Ints
    tops: Ints
    time: Short
    work: Ints
    rigid_work: Ints
    lanes: Short
    longest: Short
    total: Reals
    waiting: Reals

    @classmethod
    def of(cls, routes: Routes) -> "_Space":
        products = len(routes.time)
        time = np.ascontiguousarray(np.pad(routes.time.T, ((0, 0), (0, lanes_for(products) - products))))
        work, rigid_work = (times.sum(axis=1, dtype=np.int64) for times in (time, routes.rigid_time))
        lanes, longest = (np.zeros((count, time.shape[1]), dtype=np.int32) for count in (3, 2))
        total, waiting = np.zeros((2, *longest.shape), dtype=np.float32)
        return cls(routes.firsts, routes.tops, time, work, rigid_work, lanes, longest, total, waiting)


def beam_search(routes: Routes, width: int, guide: Guide) -> Generator[int, None, Ints | None]:
    """Yields the cells scored for each place. Returns the best order under the ceiling, if it finds one."""
    space, (products, rows) = _Space.of(routes), routes.time.shape
    free, work = np.zeros((2, 1, 2, rows), dtype=np.int32)
    layer = _Layer(free, work, np.zeros((1, products), dtype=np.int32))
    for placed in range(1, products + 1):
        scores, sides = np.empty(layer.places.shape, np.float32), np.empty(len(layer.places), np.int64)
        if placed == products:
            width, guide = 1, guide._replace(breadth=0.0)
        _score_children(space, layer, guide, placed / products, scores, sides)
        chosen = np.flatnonzero(scores.ravel() < np.inf)
        if len(chosen) > width:
            chosen = np.sort(chosen[np.argpartition(scores.ravel()[chosen], width)[:width]])
        elif not len(chosen):
            return None
        parents, added = np.divmod(chosen, products)
        layer = _Layer(*(values[parents] for values in layer))
        _add_products(space, layer, sides[parents], added)
        yield len(scores) * space.time.size
    return np.argsort(layer.places[0] % (products + 1))


@kernel
def _score_children(
    space: _Space, layer: _Layer, guide: Guide, progress: float, scores: Reals, sides: Ints
) -> None:
    """Score each node's children on the side where fewer stay under the ceiling, or with less to spare."""
    groups = len(space.rigid_work)
    for node in range(len(scores)):
        places, least = layer.places[node], np.inf
        for side in range(2):
            _score_side(space, layer.free[node], layer.work[node], side)
            burden = 0.0
            for product in range(len(places)):
                if not places[product] and space.longest[side, product] < guide.ceiling:
                    burden += guide.ceiling + (guide.ceiling - space.longest[side, product]) / len(places)
            if burden < least:
                sides[node], least = side, burden
        longest, total, waiting = (
            space.longest[sides[node]],
            space.total[sides[node]],
            space.waiting[sides[node]],
        )
        per_wait = (1 - progress) * guide.waiting / len(space.time)
        for product in range(len(places)):
            bound = longest[product] + guide.breadth * (total[product] / groups - longest[product])
            is_child = not places[product] and longest[product] < guide.ceiling
            scores[node, product] = bound * (progress + per_wait * waiting[product]) if is_child else np.inf


@subroutine
def _score_side(space: _Space, free: Short, work: Short, side: int) -> None:
    """For each product placed on `side`: the groups' bounds, and the machines' shares of waiting."""
    finish, makespan, length = space.lanes[_FINISH], space.lanes[_ROUTE], space.lanes[_GROUP]
    longest, total, waiting = space.longest[side], space.total[side], space.waiting[side]
    products = range(len(finish))
    for product in products:
        longest[product] = total[product] = waiting[product] = 0
    for group in range(len(space.rigid_work)):
        for product in products:
            length[product] = -space.rigid_work[group]
        for route in range(space.firsts[group], space.firsts[group + 1]):
            for product in products:
                finish[product] = makespan[product] = 0
            for step in range(space.tops[route], space.tops[route + 1]):
                row = step if side == FRONT else space.tops[route] + space.tops[route + 1] - 1 - step
                time, ready, done = space.time[row], free[side, row], work[side, row]
                other_wait = free[1 - side, row] - work[1 - side, row]
                other_share = np.float32(other_wait / free[1 - side, row] if free[1 - side, row] else 1)
                busy = np.int32(space.work[row] + other_wait)
                for product in products:
                    start = max(finish[product], ready) if time[product] else ready
                    end, wait = np.int32(start + time[product]), np.int32(start - done)
                    finish[product] = end if time[product] else finish[product]
                    makespan[product] = max(makespan[product], np.int32(wait + busy))
                    waiting[product] += np.float32(wait) / np.float32(max(end, np.int32(1))) + other_share
            for product in products:
                length[product] += makespan[product]
        for product in products:
            longest[product] = max(longest[product], length[product])
            total[product] += np.float32(length[product])


@kernel
def _add_products(space: _Space, layer: _Layer, sides: Ints, added: Ints) -> None:
    for node in range(len(added)):
        side, product = sides[node], added[node]
        free, work, places = layer.free[node, side], layer.work[node, side], layer.places[node]
        sign, placed = 1 - 2 * side, 0
        for other in range(len(places)):
            placed = max(placed, sign * places[other])
        places[product] = sign * (placed + 1)
        for route in range(len(space.tops) - 1):
            finish = 0
            for step in range(space.tops[route], space.tops[route + 1]):
                row = step if side == FRONT else space.tops[route] + space.tops[route + 1] - 1 - step
                time = space.time[row, product]
                if time:
                    finish = max(finish, free[row]) + time
                    free[row] = finish
                    work[row] += time
