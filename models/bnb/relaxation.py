"""The lower bound of a partial order: its lines' curves with the open products relaxed, and the overhead.

A bound matters only in its *window*: the true makespans at which it is still under the *goal* curve. The
*slack* is the goal less the bound, and a line's *cap* is the energy at which it would use that up.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, kernel, records
from remanopt.instances.grid import Ints
from remanopt.models.bnb.cases import Cases, bound_line, fits
from remanopt.models.bnb.partial import lay_out_partly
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
from remanopt.schedules.timing.chain import NONE, Chains, reach_from
from remanopt.schedules.timing.rising import running_minimum
from remanopt.schedules.timing.workspace import MOST_PIECES, Workspace

LINE_PIECES = 256


class Relaxation(NamedTuple):
    """One thread's work space.

    `bounds[depth + 1]` and `kept[depth + 1]` belong to the node at that depth: each line's curve, and its
    stretch of `cases`. `turns` lists the lines, the last to rule out a node first. `work` is in units of
    a few instructions.
    """

    chains: Chains
    pairs: Records
    workspace: Workspace
    cases: Cases
    curves: Ints
    bounds: Ints
    kept: Records
    inherits: Ints
    turns: Ints
    work: Ints

    @classmethod
    def of(cls, chains: Chains, pairs: Records, depths: int) -> "Relaxation":
        workspace, lines = Workspace.of(chains), len(chains.tops) - 1
        kept = records("first end top", depths + 1, lines)
        kept["first"] = NONE
        # A skipped operation moves a gap to another column, which a parent's zones would not follow.
        has_skips = (chains.time == 0).any(axis=1) & (chains.rows["idle_power"] > 0)
        return cls(
            chains=chains,
            pairs=pairs,
            workspace=workspace,
            cases=Cases.of(chains, workspace),
            curves=buffer(3, MOST_PIECES),
            bounds=_zero_bounds(chains, depths + 1),
            kept=kept,
            inherits=(np.add.reduceat(has_skips, chains.tops[:-1]) == 0).astype(np.int64),
            turns=np.arange(lines, dtype=np.int64),
            work=np.zeros(1, dtype=np.int64),
        )


def _zero_bounds(chains: Chains, *shape: int) -> Ints:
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
    node: tuple[Ints, Ints, int, int],
    depth: int,
    parted: int,
    window: tuple[int, int],
    goal: Ints,
    keeps: np.bool_,  # a plain True or False would compile this once more for each
    flag: Ints,
) -> tuple[int, int]:
    """Bound each line of a node, going on from its parent's bounds. Returns the window left.

    A node is an order, a mark for each open product, and the first and the end of the open places. `parted`
    is its parent's first open place. If it `keeps` its cases, its own children can be bounded next.
    """
    order, is_open, front, back = node
    chains, workspace, turns = relaxation.chains, relaxation.workspace, relaxation.turns
    slack, cap, zero = relaxation.curves[0], relaxation.curves[1], relaxation.curves[2]
    before, bounds = relaxation.bounds[depth], relaxation.bounds[depth + 1]
    low, high = window
    append(zero, 0, 0, 0, 0, 0)
    for line in range(len(bounds)):
        copy(before[line], bounds[line])
        add(slack if line else goal, before[line], -1, low, high, cap)
        copy(cap, slack)
    low, high, _ = undercut(zero, slack, low, high)
    top = relaxation.kept[depth, 0].top
    gap = chains.lead + parted + 1 if back - front > 1 else END
    for turn in range(len(turns) if low <= high else 0):
        line = turns[turn]
        chain = lay_out_partly(chains, relaxation.pairs, line, order, front, back, is_open)
        inherited, kept = relaxation.kept[depth, line], relaxation.kept[depth + 1, line]
        kept.first, pairs = NONE, len(chain.rows) ** 2
        relaxation.work[0] += pairs * (len(order) // 2 + 20)
        if value(goal, high) >= NEVER:  # any schedule would do, whatever its energy
            low = max(low, reach_from(chain, 0, 0, True))
        else:
            add(slack, bounds[line], 1, low, high, cap)
            end, priced = bound_line(
                chain,
                workspace,
                relaxation.cases,
                (inherited.first, inherited.end, gap),
                top if keeps and relaxation.inherits[line] else NONE,
                cap,
                (low, high),
                flag,
            )
            relaxation.work[0] += priced * pairs * (chain.width + len(chain.rows))
            if end != NONE:
                kept.first, kept.end, top = top, end, end
            envelope(bounds[line], workspace.best, -1, low, high, workspace.trial)
            if fits(workspace.trial, LINE_PIECES):
                copy(workspace.trial, bounds[line])
                add(cap, workspace.trial, -1, low, high, slack)
                low, high, _ = undercut(zero, slack, low, high)
        if low > high:
            turns[turn], turns[max(0, turn - 1)] = turns[max(0, turn - 1)], line
            break
    relaxation.kept[depth + 1, 0].top = top
    return low, high
