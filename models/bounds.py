"""Lower bounds that hold at any size and need no search."""

import numpy as np

from remanopt.instances.grid import Grid
from remanopt.models.bnb.partial import johnson_orders
from remanopt.models.bnb.relaxation import Relaxation, bound_lines, total_bound
from remanopt.schedules.features import LINE_FEATURES
from remanopt.schedules.rules import Rules
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.earliest import heads_and_tails
from remanopt.schedules.search.pieces import END, NEVER
from remanopt.schedules.timing.chain import Chains

SUPPORTS = LINE_FEATURES


def lower_bound(grid: Grid, rules: Rules) -> Curve:
    """A curve that no schedule lies under: the bound of the partial order with every product open.

    It starts at the one-machine and two-machine makespan bounds, and is above zero wherever those show that
    some machine must have a gap.
    """
    chains = Chains.of(grid, rules.switching)
    relaxation = Relaxation.of(chains, johnson_orders(chains, rules.sequencing == "permutation"), depths=1)
    order = np.arange(grid.product_count, dtype=np.int64)
    root = order, np.ones_like(order), 0, grid.product_count
    out_of_reach = Curve.stairs([(0, NEVER // 4)])
    window, flag = (one_machine_bound(grid), END - 1), np.zeros(1, dtype=np.int64)
    low, high = bound_lines(relaxation, root, 0, 0, window, out_of_reach.rows, np.False_, flag)
    return total_bound(relaxation.bounds[1], low, high).upper(Curve.stairs([(low, 0)]))


def one_machine_bound(grid: Grid) -> int:
    """The longest product, or a machine's work with the least time before it and the least after."""
    time = grid.time
    head, tail = heads_and_tails(grid)
    used = time.any(axis=1)
    least_head, least_tail = (np.where(time > 0, wait, NEVER).min(axis=1)[used] for wait in (head, tail))
    machines = least_head + time.sum(axis=1)[used] + least_tail
    return int(machines.max(initial=(head[-1] + time[-1]).max()))
