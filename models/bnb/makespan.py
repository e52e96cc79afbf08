"""The compiled search for an order within a makespan, whatever its energy.

It uses the one-machine bound from both ends, as Gmys, Mezmaz, Melab and Tuyttens do for flow shops. The back
is the front of the shop mirrored in time. With `free` for when a side's placed products leave a machine,

    start(product, machine) = max(free(machine), the product's arrival there)
    bound(product) = max over machines of start(product, machine) + open work + the other side's least start

where the *least start* is over the products that may still come next on that side. So whatever one side rules
out raises the other's bounds, and they take turns until nothing more falls.
"""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import kernel, subroutine, unsigned
from remanopt.instances.grid import Grid, Ints
from remanopt.models.bnb.branching import BACK, FINISHED, FOUND, FRONT, PAUSED, Path, open_options, step_down
from remanopt.schedules.search.pieces import NEVER
from remanopt.schedules.timing.chain import NONE


class Frontiers(NamedTuple):
    """One thread's work space. Arrays are indexed by side, and last by machine in that side's direction.

    `free[side, count]` and `left[side, count]` are the machines' finishing times and the work that is left
    after so many products. `least[side, depth]` holds the least starts. `follows` is 0 where a line begins.
    """

    time: Ints
    follows: Ints
    free: Ints
    left: Ints
    least: Ints
    starts: Ints
    after: Ints

    @classmethod
    def of(cls, grid: Grid) -> "Frontiers":
        time = np.array([grid.time.T, grid.time.T[:, ::-1]], dtype=np.int64, order="C")
        follows = np.ones((2, grid.machine_count), dtype=np.int64)
        for line in grid.lines:
            follows[FRONT, line.start] = follows[BACK, grid.machine_count - line.stop] = 0
        free, left, least = np.zeros((3, 2, grid.product_count + 1, grid.machine_count), dtype=np.int64)
        left[:, 0] = time.sum(axis=1)
        starts, after = np.zeros((2, grid.machine_count), dtype=np.int64)
        return cls(time, follows, free, left, least, starts, after)


@kernel
def descend_by_makespan(
    path: Path, frontiers: Frontiers, limit: int, depth: int, work: int, flag: Ints, pause: Ints
) -> tuple[int, int, int, int]:
    """Like `descent.descend`, for orders of makespan `limit` or less."""
    status, nodes = PAUSED, 0
    per_node = len(frontiers.starts) * (12 + len(path.order) // 3)
    while status == PAUSED and nodes * per_node < work and not (flag[0] or pause[0]):
        depth = 0 if depth == NONE else step_down(path, depth)
        if depth == NONE:
            status = FINISHED
        else:
            nodes += 1
            if _expand(path, frontiers, limit, depth):
                status = FOUND
    pause[0] = 1
    return status, depth, nodes, nodes * per_node


@subroutine
def _expand(path: Path, frontiers: Frontiers, limit: int, depth: int) -> bool:
    """List the options of the node at `depth`. Returns whether it is a leaf within the limit."""
    level = path.levels[depth]
    level.high = min(level.high, limit)
    open_options(path, depth)
    _follow_parent(path, frontiers, depth)
    side = path.levels[depth - 1].side if depth else FRONT
    survivors = room = other_room = passes = 0
    while True:
        other_room = room
        survivors, room, has_risen = _sift(path, frontiers, depth, side)
        passes += 1
        if not survivors or (passes > 1 and not has_risen):
            break
        side ^= 1
    level.side = side ^ (survivors > 0 and other_room < room)
    is_leaf = survivors > 0 and level.back - level.front == 1
    if is_leaf:
        option = path.options[depth, level.side, path.order[level.front]]
        level.low, option.high = option.low, NONE
    return is_leaf


@subroutine
def _follow_parent(path: Path, frontiers: Frontiers, depth: int) -> None:
    """Run the product that was placed last, or at a root all that are placed."""
    order, level = path.order, path.levels[depth]
    for side in range(2):
        count = len(order) - level.back if side else level.front
        is_filled = depth == 0 or side == path.levels[depth - 1].side
        if is_filled:
            for placed in range(count - 1 if depth else 0, count):
                _run(frontiers, side, placed, order[len(order) - 1 - placed if side else placed])
        for machine in range(unsigned(len(frontiers.starts))):
            frontiers.least[side, depth, machine] = (
                frontiers.free[side, count, machine]
                if is_filled
                else frontiers.least[side, depth - 1, machine]
            )


@subroutine
def _run(frontiers: Frontiers, side: int, placed: int, product: int) -> None:
    time, free, left = frontiers.time[side, product], frontiers.free[side], frontiers.left[side]
    _bound(time, frontiers.follows[side], free[placed], frontiers.after, frontiers.starts, NEVER)
    for machine in range(unsigned(len(time))):
        free[placed + 1, machine] = frontiers.starts[machine] + time[machine]
        left[placed + 1, machine] = left[placed, machine] - time[machine]


@subroutine
def _sift(path: Path, frontiers: Frontiers, depth: int, side: int) -> tuple[int, int, bool]:
    """Bound the options of one side. Returns how many survive, their room, and whether a least start rose."""
    order, level, starts, after = path.order, path.levels[depth], frontiers.starts, frontiers.after
    count, other_count = level.front, len(order) - level.back
    if side:
        count, other_count = other_count, count
    last = len(starts) - 1
    least, follows, free = frontiers.least[side, depth], frontiers.follows[side], frontiers.free[side, count]
    before = 0
    for machine in range(last + 1):
        after[unsigned(machine)] = (
            frontiers.left[side, count, unsigned(machine)]
            + frontiers.left[side ^ 1, other_count, unsigned(last - machine)]
            - frontiers.left[side, 0, unsigned(machine)]
            + frontiers.least[side ^ 1, depth, unsigned(last - machine)]
        )
        before += least[unsigned(machine)]
        least[unsigned(machine)] = NEVER
    survivors = room = 0
    for place in range(level.front, level.back):
        option = path.options[depth, side, order[place]]
        if option.low <= option.high:
            bound = _bound(frontiers.time[side, order[place]], follows, free, after, starts, option.high)
            option.low = max(option.low, bound)
        if option.low <= option.high:
            survivors, room = survivors + 1, room + 1 + option.high - bound
            for machine in range(unsigned(last + 1)):
                least[machine] = min(least[machine], starts[machine])
    for machine in range(unsigned(last + 1 if survivors else 0)):
        before -= least[machine]
    return survivors, room, before < 0


@subroutine
def _bound(time: Ints, follows: Ints, free: Ints, after: Ints, starts: Ints, limit: int) -> int:
    """Fill in a product's starts, and return the largest start + `after`. It gives up above `limit`.

    A machine that the product skips starts its open work when it is free, at the earliest.
    """
    last = unsigned(len(time) - 1)
    starts[0] = free[0]
    bound = free[0] + after[0]
    ready = parted = kit = free[0] + time[0] if time[0] else 0
    for machine in range(unsigned(1), last):
        ready = ready if follows[machine] else parted
        start = free[machine]
        if time[machine]:
            start = max(start, ready)
            ready = start + time[machine]
        starts[machine], kit, bound = start, max(kit, ready), max(bound, start + after[machine])
        if bound > limit:
            return int(bound)
    starts[last] = max(free[last], kit) if time[last] else free[last]
    return int(max(bound, starts[last] + after[last]))
