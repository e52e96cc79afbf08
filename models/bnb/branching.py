"""The state of a depth-first search over orders that fills places from both ends, whatever bounds it.

Each node bounds every open product at the front and at the back, and branches on one side. What it learns of
the other side holds for all its descendants until that side is filled.
"""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, records, subroutine
from remanopt.instances.grid import Grid, Ints
from remanopt.schedules.search.pieces import END
from remanopt.schedules.timing.chain import NONE

FRONT, BACK = range(2)
PAUSED, FINISHED, FOUND = range(3)


class Path(NamedTuple):
    """The nodes from a root down. Arrays are indexed by depth, the number of products placed since the root.

    The places `front` to `back` − 1 of a level are open. `options[depth, side, product]` is the window of
    makespans left for placing that product on that side, and is empty once that is tried. Of products with
    equal times, each has the one before it as its `twin`, and they are tried as one. `tallies` says how far
    each side of the deepest node has been bounded.
    """

    twins: Ints
    order: Ints
    is_open: Ints
    levels: Records
    options: Records
    tallies: Records

    @classmethod
    def of(cls, grid: Grid) -> "Path":
        products = grid.product_count
        twins = np.empty(products, dtype=np.int64)
        latest: dict[bytes, int] = {}
        for product, times in enumerate(grid.time.T):
            twins[product], latest[times.tobytes()] = latest.get(times.tobytes(), NONE), product
        return cls(
            twins=twins,
            order=np.arange(products, dtype=np.int64),
            is_open=np.ones(products, dtype=np.int64),
            levels=records("front back low high side", products + 1),
            options=records("low high", products + 1, 2, products),
            tallies=records("place survivors", 2),
        )


@subroutine
def step_down(path: Path, depth: int) -> int:
    """Back up to a node with an untried option, and take its fastest. Returns the new depth, or NONE."""
    order = path.order
    while depth != NONE:
        level, child = path.levels[depth], path.levels[depth + 1]
        best, low = NONE, END
        for place in range(level.front, level.back):
            option = path.options[depth, level.side, order[place]]
            if option.low <= min(option.high, low - 1):
                best, low = place, option.low
        if best != NONE:
            option = path.options[depth, level.side, order[best]]
            child.low, child.high, option.high = low, option.high, NONE
            child.front, child.back = place_at_end(order, best, level.front, level.back, level.side)
            return depth + 1
        depth -= 1
    return depth


@subroutine
def place_at_end(order: Ints, place: int, front: int, back: int, side: int) -> tuple[int, int]:
    """Swap an open product to one end of the open places, and return those that are left."""
    end = front if side == FRONT else back - 1
    order[place], order[end] = order[end], order[place]
    return (front + 1, back) if side == FRONT else (front, back - 1)


@subroutine
def open_options(path: Path, depth: int) -> None:
    """Mark a node's open products, and give each option the node's window, less what its parent ruled out."""
    order, level = path.order, path.levels[depth]
    for place in range(len(order)):
        path.is_open[order[place]] = level.front <= place < level.back
    for side in range(2):
        inherits = depth > 0 and side != path.levels[depth - 1].side
        for place in range(level.front, level.back):
            product = order[place]
            option, twin = path.options[depth, side, product], path.twins[product]
            option.low, option.high = level.low, level.high
            if twin != NONE and path.is_open[twin]:
                option.high = NONE
            elif twin == NONE and inherits:
                inherited = path.options[depth - 1, side, product]
                option.low, option.high = max(level.low, inherited.low), min(level.high, inherited.high)
