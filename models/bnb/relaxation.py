"""The lower bound of a partial order: its lines' curves with the open products relaxed, and the overhead.

A bound matters only in its *window*: the true makespans at which it is still under the *goal* curve. The
*slack* is the goal less the bound, and a line is timed only as far as needed to use it up.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, kernel, subroutine
from remanopt.instances.grid import Ints
from remanopt.models.bnb.partial import FIRST, LAST, OPEN, lay_out_partly
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import (
    END,
    ENERGY,
    NEVER,
    SLOPE,
    START,
    add,
    append,
    buffer,
    copy,
    envelope,
    undercut,
    value,
)
from remanopt.schedules.timing.chain import Chain, Chains, reach_from
from remanopt.schedules.timing.rising import running_minimum
from remanopt.schedules.timing.transport import price, write_curve
from remanopt.schedules.timing.workspace import MOST_PIECES, Workspace
from remanopt.schedules.timing.zones import branch, first_zones, keep_paid

LINE_PIECES = 256
_MOST_SUBPROBLEMS = 2000
_WORK_PER_LINE = 10_000_000  # a subproblem costs about the cube of its chain's length


class Relaxation(NamedTuple):
    """One thread's work space. `roles` are those of `partial`."""

    chains: Chains
    pairs: Records
    workspace: Workspace
    roles: Ints
    curves: Ints
    subproblems: int

    @classmethod
    def of(cls, chains: Chains, pairs: Records) -> "Relaxation":
        roles = np.full(chains.time.shape[1], OPEN | FIRST | LAST, dtype=np.int64)
        subproblems = min(_MOST_SUBPROBLEMS, _WORK_PER_LINE // int(np.diff(chains.tops).max()) ** 3)
        return cls(chains, pairs, Workspace.of(chains), roles, buffer(3, MOST_PIECES), subproblems)


def zero_bounds(chains: Chains, *shape: int) -> Ints:
    """Room for a curve for each line, and then for any overhead. At index 0 the lines are zero throughout."""
    lines, has_overhead = len(chains.tops) - 1, bool(chains.overhead[:, [ENERGY, SLOPE]].any())
    bounds = buffer(*shape, lines + has_overhead, LINE_PIECES)
    bounds[0, :lines, 1, START] = END
    bounds[0, lines:, : len(chains.overhead)] = chains.overhead
    return bounds


def total_bound(lines: Ints, low: int, high: int) -> Curve:
    """The running minimum of the sum of the lines' bounds in a window."""
    return running_minimum(reduce(Curve.plus, (Curve.of(line).as_bound(low, high) for line in lines)))


@kernel
def bound_lines(
    relaxation: Relaxation,
    node: tuple[Ints, int, int],
    window: tuple[int, int],
    goal: Ints,
    bounds: Ints,
    is_thorough: np.bool_,  # a plain True or False would compile this once more for each
    flag: Ints,
) -> tuple[int, int]:
    """Bound each line of a node into `bounds[1]`, from its parent's in `bounds[0]`. Returns the window left.

    A node is an order, and the first and the end of its open places. The quick bound asks only whether a
    line must switch off or idle; the thorough one goes on to ask where.
    """
    order, front, back = node
    workspace = relaxation.workspace
    slack, spare, zero = relaxation.curves[0], relaxation.curves[1], relaxation.curves[2]
    lines, (low, high) = len(relaxation.chains.tops) - 1, window
    append(zero, 0, 0, 0, 0, 0)
    for line in range(bounds.shape[1]):
        copy(bounds[0, line], bounds[1, line])
        add(slack if line else goal, bounds[0, line], -1, low, high, spare)
        copy(spare, slack)
    low, high, _ = undercut(zero, slack, low, high)
    for turn in range(2 * lines if is_thorough and relaxation.subproblems else lines):
        if low > high or (turn >= lines and value(goal, high) >= NEVER):
            break
        line = turn % lines
        chain = lay_out_partly(
            relaxation.chains, relaxation.pairs, line, order, front, back, relaxation.roles
        )
        if value(goal, high) >= NEVER:  # any schedule would do, whatever its energy
            low = max(low, reach_from(chain, 0, 0, True))
            continue
        if turn < lines:
            low = _bound_quickly(chain, workspace, low, high)
            if low > high:
                break
        add(slack, bounds[1, line], 1, low, high, spare)
        if turn >= lines:
            copy(spare, workspace.best)
            branch(chain, workspace, low, low, high, relaxation.subproblems, True, flag)
        envelope(bounds[1, line], workspace.best, -1, low, high, workspace.trial)
        if _fits(workspace.trial):
            copy(workspace.trial, bounds[1, line])
            add(spare, workspace.trial, -1, low, high, slack)
            low, high, _ = undercut(zero, slack, low, high)
    return low, high


@subroutine
def _bound_quickly(chain: Chain, workspace: Workspace, low: int, high: int) -> int:
    """Either only the sure gaps are off, or one more is. Returns `low`, raised to the least makespan."""
    pattern = workspace.stack[0]
    first_zones(chain, pattern, False)
    switched = keep_paid(chain, pattern)
    priced = price(chain, pattern, workspace.transport, low)
    low = max(low, priced.makespan)
    write_curve(workspace.transport, priced, low, 0, workspace.trial)
    append(workspace.spare, 0, 0, switched, 0, 0)
    envelope(workspace.trial, workspace.spare, 1, low, high, workspace.best)
    return low


@subroutine
def _fits(curve: Ints) -> bool:
    piece = 0
    while curve[piece, START] != END:
        piece += 1
    return piece < LINE_PIECES
