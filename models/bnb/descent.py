"""The compiled search for an order whose curve lies under a goal.

A node's options are bounded one by one, always on the side with fewer survivors so far. The
first side to run out of options is the one to branch on. The search can pause between any two bounds.
"""

import numpy as np

from remanopt.common.compiled import kernel, subroutine
from remanopt.instances.grid import Ints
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
from remanopt.models.bnb.relaxation import Relaxation, bound_lines
from remanopt.schedules.timing.chain import NONE


@kernel
def descend(
    path: Path, relaxation: Relaxation, goal: Ints, depth: int, work: int, flag: Ints, pause: Ints
) -> tuple[int, int, int, int]:
    """Do about so much work, going on from `depth`, which is NONE before the root.

    Returns why it stopped, the depth to go on from, the nodes begun and the work done. FOUND means that the
    order is complete and may beat the goal. Whoever stops raises `pause`, which stops the other threads too.
    """
    status, nodes, relaxation.work[0] = PAUSED, 0, 0
    while status == PAUSED and relaxation.work[0] < work and not (flag[0] or pause[0]):
        if depth != NONE and _bound_an_option(path, relaxation, goal, depth, flag):
            continue
        depth = 0 if depth == NONE else step_down(path, depth)
        if depth == NONE:
            status = FINISHED
        else:
            nodes += 1
            if _enter(path, relaxation, goal, depth, flag):
                status = FOUND
    pause[0] = 1
    return status, depth, nodes, relaxation.work[0]


@subroutine
def _enter(path: Path, relaxation: Relaxation, goal: Ints, depth: int, flag: Ints) -> bool:
    """Bound the node at `depth` and open its options. Returns whether it is a leaf that may beat the goal."""
    order, level, parent = path.order, path.levels[depth], path.levels[max(0, depth - 1)]
    open_options(path, depth)
    node, is_leaf = (order, path.is_open, level.front, level.back), level.back - level.front < 2
    level.low, level.high = bound_lines(
        relaxation, node, depth, parent.front, (level.low, level.high), goal, np.True_, flag
    )
    level.side = parent.side ^ 1 if depth else FRONT
    for side in range(2):
        path.tallies[side].place, path.tallies[side].survivors = level.front, 0
        for place in range(level.front, level.back):
            option = path.options[depth, side, order[place]]
            option.low, option.high = (
                max(level.low, option.low),
                NONE if is_leaf else min(level.high, option.high),
            )
    return bool(is_leaf and level.low <= level.high)


@subroutine
def _bound_an_option(path: Path, relaxation: Relaxation, goal: Ints, depth: int, flag: Ints) -> bool:
    """Bound the next option of the deepest node. Returns False if its side has none left."""
    order, level = path.order, path.levels[depth]
    side = level.side
    tally, other = path.tallies[side], path.tallies[side ^ 1]
    if tally.place == level.back:
        return False
    product = order[tally.place]
    option = path.options[depth, side, product]
    if option.low <= option.high:
        front, back = place_at_end(order, tally.place, level.front, level.back, side)
        path.is_open[product] = False
        window = option.low, option.high
        option.low, option.high = bound_lines(
            relaxation,
            (order, path.is_open, front, back),
            depth + 1,
            level.front,
            window,
            goal,
            np.False_,
            flag,
        )
        path.is_open[product] = True
        place_at_end(order, tally.place, level.front, level.back, side)
        tally.survivors += option.low <= option.high
    tally.place += 1
    if tally.survivors > other.survivors:
        level.side ^= 1
    return True
