"""The bound of one line of a partial order: the least over *cases* of where its machines are switched off.

A case is a list of zones (see `timing.zones`) with a curve that none of its schedules lies under. Only a case
that lies under the best so far is priced, and then split. A node keeps every case that may still beat the
goal. Its children start from those, since placing a product can only raise a case's curve.
"""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, subroutine
from remanopt.instances.grid import Ints
from remanopt.schedules.search.pieces import END, START, append, buffer, copy, envelope, undercut
from remanopt.schedules.timing.chain import NONE, Chain, Chains
from remanopt.schedules.timing.transport import LAST, copy_zones, cycles_of, price, write_curve
from remanopt.schedules.timing.workspace import Workspace, lower_best
from remanopt.schedules.timing.zones import first_zones, halve, split_unpaid, survey

_PIECES = 16
_NARROW = 2  # with so many more rows than columns, it matters which machines are off, and hardly where
_KEPT_ZONES = 500_000
_SPARE_ZONES = 12
_MOST_PRICED = 2000
_WORK_PER_LINE = 10_000_000  # pricing costs about the cube of a chain's length


class Cases(NamedTuple):
    """The kept cases of the nodes on a path, as a stack. `has_led` marks those that were the best for a time.

    `waiting` has a curve for each case on the work space's stack. `effort` is the most to price on a line.
    """

    zones: Records
    curves: Ints
    has_led: Ints
    waiting: Ints
    effort: int

    @classmethod
    def of(cls, chains: Chains, workspace: Workspace) -> "Cases":
        rows = int(np.diff(chains.tops).max())
        width = rows * (chains.lead + 1 + chains.trail) + _SPARE_ZONES
        room = _KEPT_ZONES // width
        return cls(
            zones=np.empty((room, width), dtype=workspace.stack.dtype),
            curves=np.empty((room, *buffer(_PIECES).shape), dtype=np.int64),
            has_led=np.empty(room, dtype=np.int64),
            waiting=buffer(len(workspace.stack), _PIECES),
            effort=min(_MOST_PRICED, 2 + _WORK_PER_LINE // rows**3),
        )


@subroutine
def bound_line(
    chain: Chain,
    workspace: Workspace,
    cases: Cases,
    inherited: tuple[int, int, int],
    top: int,
    cap: Ints,
    window: tuple[int, int],
    flag: Ints,
) -> tuple[int, int]:
    """Set `workspace.best` to the line's bound in the window, or to `cap` where that is less.

    `inherited` is the first and the end of the parent's cases, and its gap that is now two. With a first of
    NONE it starts afresh. Cases are kept from `top` on, unless that is NONE. Returns the new top, which is
    NONE if they do not fit, and the number of cases priced.
    """
    first, end, parted = inherited
    (low, high), stack, best, trial = window, workspace.stack, workspace.best, workspace.trial
    zones, priced = stack[len(stack) - 1], 0
    copy(cap, best)
    for turn in range(1 if first == NONE else 2 * (end - first)):
        if first == NONE:
            first_zones(chain, stack[0], False)
            append(cases.waiting[0], 0, 0, 0, 0, 0)
        else:
            is_early = turn < end - first  # the leaders come first, as they will likely lead again
            case = end - 1 - turn if is_early else turn - end + 2 * first
            if cases.has_led[case] != is_early:
                continue
            if not undercut(cases.curves[case], best if top == NONE else cap, low, high)[2]:
                continue
            _inherit(cases.zones[case], parted, stack[0])
            copy(cases.curves[case], cases.waiting[0])
        depth = 1
        while depth:
            depth -= 1
            copy_zones(stack[depth], zones)
            append(workspace.spare, 0, 0, cycles_of(chain.rows, zones), 0, 0)
            envelope(cases.waiting[depth], workspace.spare, -1, low, high, trial)
            margin = undercut(trial, best, low, high)[2]
            if margin and priced < cases.effort and not flag[0]:
                priced += 1
                write_curve(workspace.transport, price(chain, zones, workspace.transport, low), low, 0, trial)
                margin = undercut(trial, best, low, high)[2]
            room = margin if top == NONE else undercut(trial, cap, low, high)[2]
            count, unpaid, widest = survey(zones)
            has_room = count + 2 < cases.zones.shape[1] and depth + unpaid + 5 < len(stack)
            if chain.width + _NARROW < len(chain.rows):
                widest = NONE
            if margin and (unpaid or widest != NONE) and has_room and priced < cases.effort and not flag[0]:
                below = depth
                if unpaid:
                    depth = split_unpaid(chain, workspace, zones, depth, low, high, room)
                else:
                    depth = halve(chain, workspace, zones, widest, depth, low, high, room)
                for pushed in range(below, depth):
                    _store(trial, cases.waiting[pushed])
                continue
            if margin:
                lower_best(workspace, low, high)
            if top == len(cases.zones):
                top = NONE
            if room and top != NONE:
                copy_zones(zones, cases.zones[top])
                _store(trial, cases.curves[top])
                cases.has_led[top] = margin > 0
                top += 1
    return top, priced


@subroutine
def _inherit(zones: Records, parted: int, out: Records) -> None:
    """A parent's zones in a chain with one more column, which cuts the gap `parted` in two."""
    copy_zones(zones, out)
    index = 0
    while out[index].row != LAST:
        out[index].first += out[index].first > parted
        out[index].last += out[index].last >= parted
        index += 1


@subroutine
def _store(curve: Ints, out: Ints) -> None:
    """Copy a curve, or put zero in its place if it is too long."""
    if fits(curve, len(out)):
        copy(curve, out)
    else:
        append(out, 0, 0, 0, 0, 0)


@subroutine
def fits(curve: Ints, room: int) -> bool:
    piece = 0
    while curve[piece, START] != END:
        piece += 1
    return piece < room
