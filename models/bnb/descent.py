"""The compiled search for an order whose curve lies under a goal."""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, kernel, subroutine
from remanopt.instances.grid import Grid, Ints
from remanopt.models.bnb.branching import (
    FINISHED,
    FOUND,
    FRONT,
    PAUSED,
    Path,
    open_options,
    place_at_end,
    step_down,
)
from remanopt.models.bnb.partial import AT_END, OPEN
from remanopt.models.bnb.relaxation import Relaxation, bound_lines, zero_bounds
from remanopt.schedules.search.pieces import END
from remanopt.schedules.timing.chain import NONE, Chains


class Descent(NamedTuple):
    """One thread's work space. `bounds[depth + 1]` belongs to the node at that depth."""

    relaxation: Relaxation
    bounds: Ints

    @classmethod
    def of(cls, grid: Grid, switching: bool, pairs: Records) -> "Descent":
        chains = Chains.of(grid, switching)
        return cls(Relaxation.of(chains, pairs), zero_bounds(chains, grid.product_count + 2))


@kernel
def descend(
    path: Path, descent: Descent, goal: Ints, depth: int, steps: int, flag: Ints, pause: Ints
) -> tuple[int, int, int]:
    """Expand up to `steps` nodes, going on from `depth`, which is NONE before the root.

    Returns why it stopped, the depth to go on from and the steps taken. FOUND means that the order is
    complete and may beat the goal. Whoever stops raises `pause`, which stops the other threads too.
    """
    status, taken = PAUSED, 0
    while status == PAUSED and taken < steps and not (flag[0] or pause[0]):
        depth = 0 if depth == NONE else step_down(path, depth)
        if depth == NONE:
            status = FINISHED
        else:
            taken += 1
            if _expand(path, descent, goal, depth, flag):
                status = FOUND
    pause[0] = 1
    return status, depth, taken


@subroutine
def _expand(path: Path, descent: Descent, goal: Ints, depth: int, flag: Ints) -> bool:
    """Bound the node at `depth` and list its options. Returns whether it is a leaf that may beat the goal."""
    order, level = path.order, path.levels[depth]
    open_options(path, depth)
    _mark_roles(path, descent.relaxation.roles, depth)
    node, left = (order, level.front, level.back), level.back - level.front
    level.low, level.high = low, high = bound_lines(
        descent.relaxation, node, (level.low, level.high), goal, descent.bounds[depth:], np.True_, flag
    )
    if left < 2:
        high = NONE
    fewest = END
    side = path.levels[depth - 1].side ^ 1 if depth else FRONT
    for _ in range(2 if left > 2 else 1):
        survivors, low, high = _list_options(path, descent, goal, depth, side, (low, high), fewest, flag)
        if survivors < fewest:
            level.side, fewest = side, survivors
        if fewest <= 1:
            break
        _mark_roles(path, descent.relaxation.roles, depth)
        side ^= 1
    for place in range(level.front, level.back):
        option = path.options[depth, level.side, order[place]]
        option.low, option.high = max(low, option.low), min(high, option.high)
    return bool(left < 2 and level.low <= level.high)


@subroutine
def _mark_roles(path: Path, roles: Ints, depth: int) -> None:
    """Note which products are open, and which of those may still come next on each side."""
    for product in range(len(roles)):
        roles[product] = OPEN * path.is_open[product]
        for side in range(2 * path.is_open[product]):
            option = path.options[depth, side, product]
            if option.low <= option.high or path.twins[product] != NONE:
                roles[product] |= AT_END << side


@subroutine
def _list_options(
    path: Path,
    descent: Descent,
    goal: Ints,
    depth: int,
    side: int,
    window: tuple[int, int],
    enough: int,
    flag: Ints,
) -> tuple[int, int, int]:
    """Bound each open product on one side. Returns how many survive, and the window that they span."""
    order, level, roles = path.order, path.levels[depth], descent.relaxation.roles
    for place in range(level.front, level.back):
        roles[order[place]] |= AT_END << side
    survivors, first, last = 0, END, NONE
    for place in range(level.front, level.back):
        product = order[place]
        option = path.options[depth, side, product]
        option.low, option.high = max(window[0], option.low), min(window[1], option.high)
        if option.low <= option.high and not flag[0] and survivors < enough:
            front, back = place_at_end(order, place, level.front, level.back, side)
            role, roles[product] = roles[product], 0
            child, bounds = (order, front, back), descent.bounds[depth + 1 :]
            option.low, option.high = bound_lines(
                descent.relaxation, child, (option.low, option.high), goal, bounds, np.False_, flag
            )
            roles[product] = role
            place_at_end(order, place, level.front, level.back, side)
        if option.low <= option.high:
            survivors, first, last = survivors + 1, min(first, option.low), max(last, option.high)
    return survivors, first, last
