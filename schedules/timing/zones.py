"""Exact timing of a chain: branch and bound over the gaps that are switched off.

A subproblem is a list of zones, and its price bounds it from below at every makespan. It starts with one
zone for each station's inner gaps, and one each for its lead and its trail. Either no unpaid zone holds a
switch-off, or some is the first that does, and is paid. A paid zone is then halved: the left half, the right
half or both hold one. Each subproblem keeps only the window of makespans in which it may beat the best curve.
"""

from remanopt.common.compiled import Records, subroutine
from remanopt.instances.grid import Ints
from remanopt.schedules.search.pieces import NEVER, append, undercut
from remanopt.schedules.timing.chain import NONE, Chain, reach_from
from remanopt.schedules.timing.transport import LAST, copy_zones, cycles_of, price, write_curve
from remanopt.schedules.timing.workspace import Workspace, keep_trial

_LEAD, _INNER, _TRAIL = range(3)  # the parts of a machine's gaps


@subroutine
def branch(
    chain: Chain,
    workspace: Workspace,
    least: int,
    low: int,
    high: int,
    effort: int,
    flag: Ints,
) -> bool:
    """Lower `workspace.best` to the chain's exact curve on [low, high], in about `effort` subproblems.

    Returns whether that is done. If not, `best` is what real patterns reach.
    Patterns are priced from makespan `least` up.
    """
    stack, windows = workspace.stack, workspace.windows
    zones = stack[len(stack) - 1]
    first_zones(chain, zones, False)
    depth = split_unpaid(chain, workspace, zones, 0, low, high, NEVER)
    is_exact = True
    while depth:
        depth -= 1
        effort -= 1
        if effort < 0 or flag[0]:
            return False
        copy_zones(stack[depth], zones)
        append(workspace.trial, 0, 0, cycles_of(chain.rows, zones), 0, 0)
        first, last, margin = undercut(
            workspace.trial, workspace.best, windows[depth].low, windows[depth].high
        )
        if margin:
            write_curve(
                workspace.transport,
                price(chain, zones, workspace.transport, least),
                least,
                0,
                workspace.trial,
            )
            first, last, margin = undercut(workspace.trial, workspace.best, first, last)
        if not margin:
            continue
        count, unpaid, widest = survey(zones)
        is_pattern = not unpaid and widest == NONE
        if is_pattern or count + 2 >= len(zones) or depth + unpaid + 5 >= len(stack):
            is_exact &= is_pattern and keep_trial(workspace, zones)
        elif unpaid:
            depth = split_unpaid(chain, workspace, zones, depth, first, last, margin)
        else:
            depth = halve(chain, workspace, zones, widest, depth, first, last, margin)
    return is_exact


@subroutine
def first_zones(chain: Chain, zones: Records, ends_off: bool) -> None:
    """The zones of the whole problem. A lead or trail is paid if it is sure to be long, or if `ends_off`."""
    if chain.lead:
        reach_from(chain, 0, 0, True)
    count, end = 0, chain.width - 1
    for row in range(len(chain.rows)):
        machine = chain.rows[row]
        if not machine.idle_power or machine.least_off >= NEVER:
            continue
        for part in range(1 - chain.lead, 2 + chain.trail):
            first, last, least = 1 + chain.lead, end - chain.trail, 0
            if part == _LEAD:
                first, last, least = 1, 1, max(0, chain.nodes[row, 1].reach)
            elif part == _TRAIL:
                first, last, least = end, end, reach_from(chain, row, end - 1, False) - machine.work
            is_paid = part != _INNER and (ends_off or least >= machine.least_off)
            zones[count].floor = min(machine.idle_power * least, machine.cycle)
            count = _add_zone(chain, zones, count, row, first, last, is_paid)
    zones[count].row = LAST


@subroutine
def keep_paid(chain: Chain, zones: Records) -> int:
    """Drop the unpaid zones. Returns the least energy of a schedule with a switch-off in any of them."""
    charged, extra = cycles_of(chain.rows, zones), NEVER
    count = index = 0
    while zones[index].row != LAST:
        if zones[index].paid:
            zones[count] = zones[index]
            count += 1
        else:
            extra = min(extra, chain.rows[zones[index].row].cycle - zones[index].floor)
        index += 1
    zones[count].row = LAST
    return charged + extra


@subroutine
def _add_zone(chain: Chain, zones: Records, count: int, row: int, first: int, last: int, paid: bool) -> int:
    """Append a zone, trimmed to gaps that can be switched off, if it has any. Returns the new count."""
    while first <= last and not chain.nodes[row, first].switchable:
        first += 1
    while first <= last and not chain.nodes[row, last].switchable:
        last -= 1
    if first > last:
        return count
    zone = zones[count]
    zone.row, zone.first, zone.last, zone.paid = row, first, last, paid
    return count + 1


@subroutine
def survey(zones: Records) -> tuple[int, int, int]:
    """The number of zones, the number of unpaid ones, and the widest of more than one gap."""
    count = unpaid = width = 0
    widest = NONE
    while zones[count].row != LAST:
        unpaid += not zones[count].paid
        if zones[count].last - zones[count].first > width:
            widest, width = count, zones[count].last - zones[count].first
        count += 1
    return count, unpaid, widest


@subroutine
def split_unpaid(
    chain: Chain, workspace: Workspace, zones: Records, depth: int, low: int, high: int, margin: int
) -> int:
    """Push a subproblem for each unpaid zone as the first to be paid, and on top one for none."""
    for chosen in range(len(zones)):
        is_none = zones[chosen].row == LAST
        zone = zones[chosen]
        if is_none or (not zone.paid and chain.rows[zone.row].cycle - zone.floor < margin):
            child = workspace.stack[depth]
            count = index = 0
            while zones[index].row != LAST:
                zone = zones[index]
                if zone.paid or (index >= chosen and chain.rows[zone.row].cycle - zone.floor < margin):
                    child[count] = zone
                    child[count].paid = zone.paid or index == chosen
                    count += 1
                index += 1
            child[count].row = LAST
            workspace.windows[depth].low, workspace.windows[depth].high = low, high
            depth += 1
        if is_none:
            break
    return depth


@subroutine
def halve(
    chain: Chain,
    workspace: Workspace,
    zones: Records,
    chosen: int,
    depth: int,
    low: int,
    high: int,
    margin: int,
) -> int:
    """Push the subproblems in which both halves of a paid zone, the right or the left hold a switch-off."""
    row, first, last = zones[chosen].row, zones[chosen].first, zones[chosen].last
    half = (first + last) // 2
    for halves in range(3 if chain.rows[row].cycle < margin else 2, 0, -1):
        child = workspace.stack[depth]
        copy_zones(zones, child)
        count = chosen
        if halves & 1:
            count = _add_zone(chain, child, count, row, first, half, True)
        if halves & 2:
            count = _add_zone(chain, child, count, row, half + 1, last, True)
        copy_zones(zones[chosen + 1 :], child[count:])
        workspace.windows[depth].low, workspace.windows[depth].high = low, high
        depth += 1
    return depth
