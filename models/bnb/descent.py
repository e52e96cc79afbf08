"""The compiled depth-first search over orders, which fills places from both ends.

Each node bounds every open product at the front and at the back, and branches on the side with fewer
survivors. What it learns of the other side holds for all its descendants until that side is filled.
"""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, kernel, records, subroutine
from remanopt.instances.grid import Grid, Ints
from remanopt.models.bnb.relaxation import Relaxation, bound_lines, zero_bounds
from remanopt.schedules.search.pieces import END
from remanopt.schedules.timing.chain import NONE, Chains

FRONT, BACK = range(2)
PAUSED, FINISHED, FOUND = range(3)


class Descent(NamedTuple):
    """One thread's search. Arrays are indexed by depth, the number of products placed since its root.

    `options[depth, side, product]` is the window left for placing that product on that side, and is empty
    once that is tried. `bounds[depth + 1]` belongs to the node at that depth. Of products with equal times,
    each has the one before it as its `twin`, and they are tried as one.
    """

    relaxation: Relaxation
    twins: Ints
    order: Ints
    levels: Records
    options: Records
    bounds: Ints

    @classmethod
    def of(cls, grid: Grid, switching: bool, pairs: Records) -> "Descent":
        chains, products = Chains.of(grid, switching), grid.product_count
        twins = np.empty(products, dtype=np.int64)
        latest: dict[bytes, int] = {}
        for product, times in enumerate(grid.time.T):
            twins[product], latest[times.tobytes()] = latest.get(times.tobytes(), NONE), product
        return cls(
            relaxation=Relaxation.of(chains, pairs),
            twins=twins,
            order=np.arange(products, dtype=np.int64),
            levels=records("front back low high side", products + 1),
            options=records("low high", products + 1, 2, products),
            bounds=zero_bounds(chains, products + 2),
        )


@kernel
def descend(
    descent: Descent, goal: Ints, depth: int, steps: int, flag: Ints, pause: Ints
) -> tuple[int, int, int]:
    """Expand up to `steps` nodes, going on from `depth`, which is NONE before the root.

    Returns why it stopped, the depth to go on from and the steps taken. FOUND means that `order` is complete
    and may beat the goal. Whoever stops raises `pause`, which stops the other threads too.
    """
    status, taken = PAUSED, 0
    while status == PAUSED and taken < steps and not (flag[0] or pause[0]):
        if depth == NONE or _take_option(descent, depth):
            depth += 1
            taken += 1
            if _expand(descent, goal, depth, flag):
                status = FOUND
        elif depth:
            depth -= 1
        else:
            status = FINISHED
    pause[0] = 1
    return status, depth, taken


@subroutine
def _take_option(descent: Descent, depth: int) -> bool:
    """Make the untried option of least makespan the node one level down, if there is one."""
    order, level, child = descent.order, descent.levels[depth], descent.levels[depth + 1]
    options = descent.options[depth, level.side]
    best, low = NONE, END
    for place in range(level.front, level.back):
        if options[order[place]].low <= min(options[order[place]].high, low - 1):
            best, low = place, options[order[place]].low
    if best == NONE:
        return False
    child.low, child.high = low, options[order[best]].high
    options[order[best]].high = NONE
    child.front, child.back = _place(order, best, level.front, level.back, level.side)
    return True


@subroutine
def _place(order: Ints, place: int, front: int, back: int, side: int) -> tuple[int, int]:
    """Swap an open product to one end of the open places, and return those that are left."""
    end = front if side == FRONT else back - 1
    order[place], order[end] = order[end], order[place]
    return (front + 1, back) if side == FRONT else (front, back - 1)


@subroutine
def _expand(descent: Descent, goal: Ints, depth: int, flag: Ints) -> bool:
    """Bound the node at `depth` and list its options. Returns whether it is a leaf that may beat the goal."""
    order, level = descent.order, descent.levels[depth]
    for place in range(len(order)):
        descent.relaxation.is_open[order[place]] = level.front <= place < level.back
    node, left = (order, level.front, level.back), level.back - level.front
    level.low, level.high = low, high = bound_lines(
        descent.relaxation, node, (level.low, level.high), goal, descent.bounds[depth:], np.True_, flag
    )
    if left < 2:
        high = NONE
    fewest = END
    side = descent.levels[depth - 1].side ^ 1 if depth else FRONT
    for _ in range(2 if left > 2 else 1):
        survivors, low, high = _list_options(descent, goal, depth, side, low, high, flag)
        if survivors < fewest:
            level.side, fewest = side, survivors
        side ^= 1
    for place in range(level.front, level.back):
        option = descent.options[depth, level.side, order[place]]
        option.low, option.high = max(low, option.low), min(high, option.high)
    return bool(left < 2 and level.low <= level.high)


@subroutine
def _list_options(
    descent: Descent, goal: Ints, depth: int, side: int, low: int, high: int, flag: Ints
) -> tuple[int, int, int]:
    """Bound each open product on one side. Returns how many survive, and the window that they span."""
    order, level, is_open = descent.order, descent.levels[depth], descent.relaxation.is_open
    survivors, first, last = 0, END, NONE
    for place in range(level.front, level.back):
        product = order[place]
        option = descent.options[depth, side, product]
        option.low, option.high = low, high
        twin = descent.twins[product]
        if twin != NONE and is_open[twin]:
            option.high = NONE
        elif twin == NONE and depth and side != descent.levels[depth - 1].side:
            inherited = descent.options[depth - 1, side, product]
            option.low, option.high = max(low, inherited.low), min(high, inherited.high)
        if option.low <= option.high and not flag[0]:
            front, back = _place(order, place, level.front, level.back, side)
            is_open[product] = False
            window, bounds = (option.low, option.high), descent.bounds[depth + 1 :]
            option.low, option.high = bound_lines(
                descent.relaxation, (order, front, back), window, goal, bounds, np.False_, flag
            )
            is_open[product] = True
            _place(order, place, level.front, level.back, side)
        if option.low <= option.high:
            survivors, first, last = survivors + 1, min(first, option.low), max(last, option.high)
    return survivors, first, last
