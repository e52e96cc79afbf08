"""The onlookers' search: simulated annealing of an order and its switch-offs together, at one makespan.

Every candidate is priced exactly for its patterns. A line that cannot meet the makespan pays a penalty for
each step over.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from remanopt.common.compiled import Records, kernel, subroutine
from remanopt.common.randomness import RandomState, below, uniform
from remanopt.heuristics.operators.greedy import BEST, CURRENT, TRIAL, copy_order, move
from remanopt.instances.grid import Ints
from remanopt.schedules.search.pieces import NEVER
from remanopt.schedules.timing.chain import Chains, lay_out
from remanopt.schedules.timing.transport import LAST, Transport, copy_zones, cycles_of, energy_at, price

_PATTERN_SHARE = 0.25


class Walk(NamedTuple):
    """Orders, and each line's pattern and cost, all indexed first by CURRENT, BEST or TRIAL."""

    orders: Ints
    patterns: Records
    costs: NDArray[np.float64]
    makespan: int
    penalty: float


@kernel
def anneal(
    chains: Chains,
    transport: Transport,
    walk: Walk,
    temperature: float,
    moves: int,
    state: RandomState,
    flag: Ints,
) -> float:
    """Cool from `temperature` to zero, starting from TRIAL. Returns the least cost, whose walk is in BEST."""
    lines = walk.costs.shape[1]
    current = least = np.inf
    for step in range(moves):
        first, count = below(state, lines), lines
        if step:
            _copy(walk, CURRENT, TRIAL)
            if uniform(state) >= _PATTERN_SHARE:
                _change_order(walk, state)
            elif _change_pattern(chains, first, walk.patterns[TRIAL, first], state):
                count = 1
            else:
                continue
        limit = current - temperature * (1 - step / moves) * np.log(1 - uniform(state))
        cost = _price_lines(chains, transport, walk, first, count, limit)
        if cost <= limit:
            current = cost
            _copy(walk, TRIAL, CURRENT)
            if cost < least:
                least = cost
                _copy(walk, TRIAL, BEST)
        if flag[0] or not least:
            break
    return least


@subroutine
def _price_lines(
    chains: Chains, transport: Transport, walk: Walk, first: int, count: int, limit: float
) -> float:
    """The trial's cost with `count` lines priced anew, or any sum over `limit` on the way there."""
    lines = walk.costs.shape[1]
    total = 0.0
    for turn in range(lines):
        line = (first + turn) % lines
        total += (
            walk.costs[TRIAL, line]
            if turn >= count
            else cycles_of(chains.rows[chains.tops[line] :], walk.patterns[TRIAL, line])
        )
    for turn in range(count):
        if total > limit:
            break
        line = (first + turn) % lines
        chain = lay_out(chains, line, walk.orders[TRIAL])
        priced = price(chain, walk.patterns[TRIAL, line], transport, walk.makespan)
        over = max(0, priced.makespan - walk.makespan)
        walk.costs[TRIAL, line] = energy_at(transport, priced, walk.makespan + over) + walk.penalty * over
        total += walk.costs[TRIAL, line] - priced.cycles
    return total


@subroutine
def _copy(walk: Walk, source: int, destination: int) -> None:
    copy_order(walk.orders, source, destination)
    for line in range(walk.costs.shape[1]):
        walk.costs[destination, line] = walk.costs[source, line]
        copy_zones(walk.patterns[source, line], walk.patterns[destination, line])


@subroutine
def _change_order(walk: Walk, state: RandomState) -> None:
    """Swap two products or move one, more often near than far."""
    order = walk.orders[TRIAL]
    source = below(state, len(order))
    distance = 1 + int((len(order) - 1) * uniform(state) ** 2)
    destination = (source + distance * (2 * below(state, 2) - 1)) % len(order)
    if below(state, 2):
        order[source], order[destination] = order[destination], order[source]
    else:
        move(order, source, destination)


@subroutine
def _change_pattern(chains: Chains, line: int, pattern: Records, state: RandomState) -> bool:
    """Drop a switch-off, add one, or both: on the same machine nearby, or anywhere."""
    count = 0
    while pattern[count].row != LAST:
        count += 1
    rows, columns = chains.tops[line + 1] - chains.tops[line], chains.nodes.shape[1]
    row, column = below(state, rows), 1 + below(state, columns - 1)
    choice = below(state, 6) if count else 0
    if choice:
        dropped = below(state, count)
        if choice > 2:
            row, column = (
                pattern[dropped].row,
                pattern[dropped].first + (2 * below(state, 2) - 1) * (choice - 2),
            )
        copy_zones(pattern[dropped + 1 :], pattern[dropped:])
        count -= 1
        if choice == 1:
            return True
    machine = chains.rows[chains.tops[line] + row]
    if not (
        machine.idle_power
        and machine.least_off < NEVER
        and 0 < column < columns
        and count + 2 <= len(pattern)
    ):
        return False
    index = count
    pattern[count + 1].row = LAST
    while index and (pattern[index - 1].row, pattern[index - 1].first) >= (row, column):
        if (pattern[index - 1].row, pattern[index - 1].first) == (row, column):
            return False
        pattern[index] = pattern[index - 1]
        index -= 1
    zone = pattern[index]
    zone.row, zone.first, zone.last, zone.paid = row, column, column, True
    return True
