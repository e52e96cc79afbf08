"""One line under a given order, as a network of longest paths.

With the end machines packed (see `overhead`), the lines are independent. A *chain* is one line with a row for
disassembly above its stations and one for assembly below, and a column for each place in the order. A loose
end ties the lines together: they are then *joined* into one chain, with a row for each machine.

A node's time is its *shift*: its start less the machine's work before it. Shifts never fall along a row,
and the rise from one column to the next is the gap. A skipped operation is a node without product arcs.

Machines that are on from 0 have a *lead* column before the order, pinned to time 0. Those that are on until
the makespan have a *trail* column after it, pinned there. A partial order has two *middle* columns, for the
first and the last of the products not yet placed.
"""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from remanopt.common.compiled import Records, records, subroutine, unsigned
from remanopt.instances.grid import Grid, Ints
from remanopt.schedules.search.pieces import NEVER
from remanopt.schedules.timing.overhead import is_overhead, loose_end, machine_prices, overhead_of

NO_PATH = -NEVER
NONE, MIDDLE, SEVERAL = -1, -2, -3  # in place of a row or a column

_ROW = "machine line idle_power cycle least_off work"
_NODE = (
    "up lag "  # the product's previous row, and the least rise in shift from there
    "since least_gap "  # where the machine is switched off: the least rise in shift since that column
    "reach shift down before switchable"
)
_MIDDLE_ARCS = "enter cross leave"  # least rises from an upstream row: first to first, to last, last to last
_LONGEST_MIDDLE_ARC = 12  # in rows; longer ones would cost more than they prune
_signed = cast(Callable[[int], int], np.int64)


class Chains(NamedTuple):
    """Every chain of a shop, row after row. Chain i has rows tops[i] to tops[i + 1].

    `lead` and `trail` count those columns, 0 or 1 each. `overhead` holds the pieces of that curve.
    """

    tops: Ints
    time: Ints
    rows: Records
    nodes: Records
    middle_arcs: Records
    overhead: Ints
    lead: int
    trail: int
    is_joined: bool

    @classmethod
    def of(cls, grid: Grid, switching: bool, may_join: bool = False) -> "Chains":
        """At a loose end the lines are joined if they may be. Else they share its prices: a relaxation."""
        loose = loose_end(grid, switching)
        is_joined = may_join and loose is not None and len(grid.lines) > 1
        routes = [list(range(grid.machine_count))] if is_joined else routes_of(grid)
        machines = np.concatenate(routes)
        idle_power, least_off = gap_prices(grid, switching)
        rows = records(_ROW, len(machines))
        rows["machine"] = machines
        rows["line"] = np.searchsorted([line.stop for line in grid.lines], machines, side="right")
        rows["idle_power"] = idle_power[machines]
        rows["cycle"] = grid.cycle[machines]
        rows["least_off"] = least_off[machines]
        rows["work"] = grid.time.sum(axis=1)[machines]
        if loose is not None:
            for price in rows["idle_power"], rows["cycle"]:
                price[machines == loose] = (price[machines == loose] + np.arange(len(routes))) // len(routes)
        lead, trail = int(grid.on_from_zero), int(grid.on_until_makespan)
        nodes = records(_NODE, len(machines), lead + grid.product_count + trail)
        nodes["up"] = nodes["down"] = NONE
        longest_arc = min(max(map(len, routes)) - 1, _LONGEST_MIDDLE_ARC)
        return cls(
            tops=np.cumsum([0, *map(len, routes)], dtype=np.int64),
            time=grid.time[machines],
            rows=rows,
            nodes=nodes,
            middle_arcs=records(_MIDDLE_ARCS, len(machines), longest_arc),
            overhead=overhead_of(grid, switching).rows,
            lead=lead,
            trail=trail,
            is_joined=is_joined,
        )


class Chain(NamedTuple):
    """One chain's share of `Chains`. `middle` is its first middle column, or NONE."""

    time: Ints
    rows: Records
    nodes: Records
    middle_arcs: Records
    width: int
    middle: int
    lead: int
    trail: int


def routes_of(grid: Grid) -> list[list[int]]:
    """The machines of each line, with both ends. A shop with no line has one, of no station."""
    return [[0, *line, grid.machine_count - 1] for line in grid.lines or [range(0)]]


def gap_prices(grid: Grid, switching: bool) -> tuple[Ints, Ints]:
    """Each machine's idle power, 0 if its gaps need no timing, and the least gap worth switching off."""
    idle_power, least_off = machine_prices(grid, switching)
    return idle_power * ~is_overhead(grid, switching), least_off


@subroutine
def chain_at(chains: Chains, line: int, places: int, middle: int) -> Chain:
    """A line's chain, ready for `set_column` on each of so many columns after the lead."""
    top, end = chains.tops[line], chains.tops[line + 1]
    rows, nodes, width = chains.rows[top:end], chains.nodes[top:end], chains.lead + places + chains.trail
    for row in range(len(rows) * chains.trail):
        node = nodes[row, width - 1]
        node.up = node.down = NONE
        node.switchable = True
    time, arcs = chains.time[top:end], chains.middle_arcs[top:end]
    return Chain(time, rows, nodes, arcs, width, middle, chains.lead, chains.trail)


@subroutine
def lay_out(chains: Chains, line: int, order: Ints) -> Chain:
    """The chain of a line under a complete order."""
    chain = chain_at(chains, line, len(order), NONE)
    for place in range(len(order)):
        set_column(chain, chain.lead + place, order[place])
        if chains.is_joined:
            _part_lines(chain, chain.lead + place, order[place])
    return chain


@subroutine
def set_column(chain: Chain, column: int, product: int) -> None:
    """Put a product in a column whose `before` is known, and pass that on to the next column."""
    nodes = chain.nodes
    up, finish = NONE, 0
    for row in range(len(nodes)):
        node, time = nodes[row, column], chain.time[row, product]
        node.up = node.down = NONE
        node.switchable = time > 0 and node.before + chain.lead > 0
        if time > 0:
            node.up, node.lag = up, finish - node.before
            if up != NONE:
                nodes[up, column].down = row
            up, finish = row, node.before + time
        if column + 1 < chain.width:
            nodes[row, column + 1].before = node.before + time


@subroutine
def _part_lines(chain: Chain, column: int, product: int) -> None:
    """In a joined chain, lead the product through its lines side by side and not one after another."""
    nodes, last = chain.nodes, len(chain.rows) - 1
    first, final = nodes[0, column], nodes[last, column]
    for row in range(1, last):
        node = nodes[row, column]
        if node.up > 0 and chain.rows[node.up].line != chain.rows[row].line:
            nodes[node.up, column].down = last if chain.time[last, product] else NONE
            node.up = 0 if chain.time[0, product] else NONE
            node.lag = first.before + chain.time[0, product] - node.before
    if first.down != NONE:
        first.down = SEVERAL
    if final.up != NONE:
        final.up = SEVERAL


@subroutine
def time_at(chain: Chain, row: int, column: int) -> int:
    """The time of a node's operation, or 0 if it has none."""
    after = chain.nodes[row, column + 1].before if column + 1 < chain.width else chain.rows[row].work
    time: int = after - chain.nodes[row, column].before
    return time


@subroutine
def arrival(chain: Chain, top: int, row: int, column: int, by_shift: bool) -> int:
    """The least shift that the product's operations from row `top` down allow, by their shift or reach."""
    least = NO_PATH
    for up in range(top, row):
        node, time = chain.nodes[up, column], time_at(chain, up, column)
        if time:
            least = max(least, (node.shift if by_shift else node.reach) + node.before + time)
    before: int = chain.nodes[row, column].before
    return least - before


@subroutine
def reach_from(chain: Chain, top: int, left: int, every_row: bool) -> int:
    """Longest paths from node (top, left), or from that column of every row, into each node's `reach`.

    Returns the longest path to the end of the schedule. From column 0 of every row, that is the least
    makespan.
    """
    nodes, arcs, middle = chain.nodes, chain.middle_arcs, unsigned(chain.middle)
    longest = NO_PATH
    for row in range(unsigned(top), unsigned(len(nodes))):
        length = 0 if every_row or row == unsigned(top) else NO_PATH
        for column in range(unsigned(left), unsigned(chain.width)):
            node = nodes[row, column]
            if node.up >= top:
                length = max(length, nodes[unsigned(node.up), column].reach + node.lag)
            elif node.up == MIDDLE:  # written out, as a call here would double the time of a bound
                for distance in range(unsigned(min(_signed(row) - top, arcs.shape[1]))):
                    up, arc = row - unsigned(1) - distance, arcs[row, distance]
                    if column == middle:
                        length = max(length, nodes[up, column].reach + arc.enter)
                    else:
                        length = max(length, nodes[up, column].reach + arc.leave)
                        if column > unsigned(left):
                            length = max(length, nodes[up, middle].reach + arc.cross)
            elif node.up == SEVERAL:
                length = max(length, arrival(chain, top, _signed(row), _signed(column), False))
            if node.least_gap and node.since >= left:
                length = max(length, nodes[row, unsigned(node.since)].reach + node.least_gap)
            node.reach = length
        longest = max(longest, length + chain.rows[row].work)
    return longest
