"""One line under a given order, as a network of longest paths.

Some best schedule runs disassembly without gaps from 0 and assembly without gaps up to the makespan, so
the lines are independent. A *chain* is one line with a row for disassembly above its stations and one for
assembly below, and a column for each place in the order.

A node's time is its *shift*: its start less the machine's work before it. Shifts never fall along a row,
and the rise from one column to the next is the gap. A skipped operation is a node without product arcs.

A partial order has two *middle* columns, for the first and the last of the products not yet placed.
"""

from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, records, subroutine
from remanopt.instances.grid import Grid, Ints
from remanopt.schedules.search.pieces import NEVER

NO_PATH = -NEVER
NONE, MIDDLE = -1, -2  # in place of a row or a column

_ROW = "machine idle_power cycle least_off work"
_NODE = (
    "up lag "  # the product's previous row, and the least rise in shift from there
    "since least_gap "  # where the machine is switched off: the least rise in shift since that column
    "reach shift down before switchable"
)
_MIDDLE_ARCS = "enter cross leave"  # least rises from an upstream row: first to first, to last, last to last
_LONGEST_MIDDLE_ARC = 12  # in rows; longer ones would cost more than they prune


class Chains(NamedTuple):
    """Every chain of a shop, row after row. Chain i has rows tops[i] to tops[i + 1]."""

    tops: Ints
    time: Ints
    rows: Records
    nodes: Records
    middle_arcs: Records

    @classmethod
    def of(cls, grid: Grid, switching: bool) -> "Chains":
        routes = routes_of(grid)
        machines = np.concatenate(routes)
        idle_power, least_off = gap_prices(grid, switching)
        rows = records(_ROW, len(machines))
        rows["machine"] = machines
        rows["idle_power"] = idle_power[machines]
        rows["cycle"] = grid.cycle[machines]
        rows["least_off"] = least_off[machines]
        rows["work"] = grid.time.sum(axis=1)[machines]
        return cls(
            tops=np.cumsum([0, *map(len, routes)], dtype=np.int64),
            time=grid.time[machines],
            rows=rows,
            nodes=records(_NODE, len(machines), grid.product_count),
            middle_arcs=records(
                _MIDDLE_ARCS, len(machines), min(max(map(len, routes)) - 1, _LONGEST_MIDDLE_ARC)
            ),
        )


class Chain(NamedTuple):
    """One chain's share of `Chains`. `middle` is its first middle column, or NONE."""

    time: Ints
    rows: Records
    nodes: Records
    middle_arcs: Records
    width: int
    middle: int


def routes_of(grid: Grid) -> list[list[int]]:
    """The machines of each chain. A shop with no line has one chain, of no station."""
    return [[0, *line, grid.machine_count - 1] for line in grid.lines or [range(0)]]


def gap_prices(grid: Grid, switching: bool) -> tuple[Ints, Ints]:
    """Each machine's idle power, 0 if it need never pay for a gap, and the least gap worth switching off."""
    pays = (grid.time > 0).sum(axis=1) > 1
    pays[[0, -1]] = False
    if not switching:
        return grid.idle_power * pays, np.full(grid.machine_count, NEVER, dtype=np.int64)
    least_off = np.maximum(grid.cycle_time, grid.cycle // np.maximum(grid.idle_power, 1) + 1)
    return grid.idle_power * (pays & ((grid.cycle > 0) | (least_off > 1))), least_off


@subroutine
def chain_at(chains: Chains, line: int, width: int, middle: int) -> Chain:
    top, end = chains.tops[line], chains.tops[line + 1]
    return Chain(
        chains.time[top:end],
        chains.rows[top:end],
        chains.nodes[top:end],
        chains.middle_arcs[top:end],
        width,
        middle,
    )


@subroutine
def cheapest_cycle(chain: Chain) -> int:
    """The least that switching off anywhere costs."""
    cheapest = NEVER
    for row in range(len(chain.rows)):
        if chain.rows[row].idle_power and chain.rows[row].least_off < NEVER:
            cheapest = min(cheapest, chain.rows[row].cycle)
    return cheapest


@subroutine
def lay_out(chains: Chains, line: int, order: Ints) -> Chain:
    """The chain of a line under a complete order."""
    chain = chain_at(chains, line, len(order), NONE)
    for row in range(len(chain.rows)):
        chain.nodes[row, 0].before = 0
    for column in range(len(order)):
        set_column(chain, column, order[column])
    return chain


@subroutine
def set_column(chain: Chain, column: int, product: int) -> None:
    """Put a product in a column whose `before` is known, and pass that on to the next column."""
    nodes = chain.nodes
    up, finish = NONE, 0
    for row in range(len(nodes)):
        node, time = nodes[row, column], chain.time[row, product]
        node.up = node.down = NONE
        node.switchable = time > 0 and node.before > 0
        if time > 0:
            node.up, node.lag = up, finish - node.before
            if up != NONE:
                nodes[up, column].down = row
            up, finish = row, node.before + time
        if column + 1 < chain.width:
            nodes[row, column + 1].before = node.before + time


@subroutine
def reach_from(chain: Chain, top: int, left: int, every_row: bool) -> int:
    """Longest paths from node (top, left), or from that column of every row, into each node's `reach`.

    Returns the longest path to the end of the schedule. From column 0 of every row, that is the least
    makespan.
    """
    nodes = chain.nodes
    longest = NO_PATH
    for row in range(top, len(nodes)):
        length = 0 if every_row or row == top else NO_PATH
        for column in range(left, chain.width):
            node = nodes[row, column]
            if node.up >= top:
                length = max(length, nodes[node.up, column].reach + node.lag)
            elif node.up == MIDDLE:
                length = max(length, _reach_in_middle(chain, top, left, row, column))
            if node.least_gap and node.since >= left:
                length = max(length, nodes[row, node.since].reach + node.least_gap)
            node.reach = length
        longest = max(longest, length + chain.rows[row].work)
    return longest


@subroutine
def _reach_in_middle(chain: Chain, top: int, left: int, row: int, column: int) -> int:
    length = NO_PATH
    for distance in range(min(row - top, chain.middle_arcs.shape[1])):
        up, arcs = row - 1 - distance, chain.middle_arcs[row, distance]
        if column == chain.middle:
            length = max(length, chain.nodes[up, column].reach + arcs.enter)
        else:
            length = max(length, chain.nodes[up, column].reach + arcs.leave)
            if column > left:
                length = max(length, chain.nodes[up, column - 1].reach + arcs.cross)
    return length
