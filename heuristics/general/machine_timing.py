"""The best starts on one machine between fixed neighbours, as a dynamic program over candidate times.

An operation's *slack* is the open time that its machine has spent on gaps before it. Slacks never fall along
the machine, and two operations with the same slack have no gap between them. With busy(i, u) the cost of
the i-th operation at slack u, which then begins at b and ends at e,

    best(i, u) = busy(i, u) + min over v ≤ u of best(i - 1, v) + gap(e(i - 1, v), b(i, u)).

Idling and switching off each cost a term in e plus a term in b, so two running minima give the inner one.
"""

import math
from typing import NamedTuple

import numpy as np

from remanopt.common.compiled import Records, kernel, records, subroutine
from remanopt.common.randomness import RandomState, below
from remanopt.heuristics.general.clocks import paid, put, reading_at
from remanopt.heuristics.general.draft import first_reading
from remanopt.heuristics.general.finds import Basket, gather
from remanopt.heuristics.general.layout import Layout
from remanopt.heuristics.general.pricing import (
    busy_cost,
    closing_cost,
    first_objective,
    makespan_of,
    off_cost,
    on_cost,
    opening_cost,
    second_objective,
)
from remanopt.heuristics.general.references import by_reference
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED

_DRAWN = 96  # candidates besides the operations' own
_CELLS = 40_000


class Table(NamedTuple):
    """A row for each operation of the machine, the slacks that are tried, and the cells of the recurrence."""

    rows: Records
    slacks: Ints
    cells: Records
    best: np.ndarray[tuple[int], np.dtype[np.float64]]

    @classmethod
    def of(cls, operations: int) -> "Table":
        cells = min(_CELLS, 400 * operations) + 3 * operations
        return cls(
            records("operation packed low high first_cell stop_cell", operations),
            np.empty(3 * operations + 4 * _DRAWN, dtype=np.int64),
            records("slack end source", cells),
            np.empty(cells),
        )


@kernel
def retime(
    shop: Layout,
    slots: Records,
    table: Table,
    machines: Ints,
    deadline: int,
    delay_price: float,
    basket: Basket,
    state: RandomState,
    stop: Ints,
) -> None:
    """Time the `machines` of a feasible draft in turn. A unit of tardiness costs `delay_price`.

    Among equal timings, sweeps take the latest and the earliest by turns, which makes room for neighbours.
    """
    shop, table, basket = by_reference(shop), by_reference(table), by_reference(basket)
    for turn in range(len(machines)):
        if stop[0]:
            break
        deadline = max(deadline, makespan_of(shop, slots))
        size = _list_windows(shop, slots, table.rows, machines[turn], deadline)
        if size:
            sweep = turn // len(shop.machines)
            lean = (0.1 if sweep % 2 else -0.1) / (size * (deadline + 1.0))
            candidates = _list_slacks(shop, slots, table, size, state)
            _solve(shop, slots, table, size, candidates, delay_price, lean)
    gather(basket, slots, first_objective(shop, slots), second_objective(shop, slots))


@subroutine
def _list_windows(shop: Layout, slots: Records, rows: Records, number: int, deadline: int) -> int:
    """Fill in each operation's reading at slack 0, and its least and most slack. Returns their count."""
    count, machine = len(shop.operations), shop.machines[number]
    operation, size, packed, low = slots[count + number].next, 0, 0, 0
    while operation < count:
        slot, facts, row = slots[operation], shop.operations[operation], rows[size]
        ready, needed = facts.release, deadline
        for link in range(facts.before, facts.stop):
            other = slots[shop.links[link]]
            if other.machine != number and link < facts.after:
                ready = max(ready, other.end)
            elif other.machine != number:
                needed = min(needed, other.start)
        first, last = first_reading(shop, slot, ready), reading_at(shop, machine, needed) - slot.time
        if facts.kept_start != UNLISTED:
            first, last = slot.reading, slot.reading
        packed += slot.setup
        low = max(low, first - packed)
        row.operation, row.packed, row.low, row.high = operation, packed, low, last - packed
        operation, size, packed = slot.next, size + 1, packed + slot.time
    for index in range(size - 2, -1, -1):
        rows[index].high = min(rows[index].high, rows[index + 1].high)
    return size


@subroutine
def _list_slacks(shop: Layout, slots: Records, table: Table, size: int, state: RandomState) -> int:
    """Every slack if they are few. Else the windows' ends, the present slacks, and drawn ones."""
    rows, slacks = table.rows, table.slacks
    low, span = rows[0].low, rows[size - 1].high - rows[0].low + 1
    if span <= 4 * _DRAWN:
        for index in range(span):
            slacks[index] = low + index
        return int(span)
    for index in range(size):
        row = rows[index]
        slacks[3 * index], slacks[3 * index + 1] = row.low, row.high
        slacks[3 * index + 2] = slots[row.operation].reading - row.packed
    count = 3 * size + (_DRAWN if shop.rules[0].is_priced else _DRAWN // 8)
    for index in range(3 * size, count):
        row = rows[below(state, size)]
        slacks[index] = _drawn_reading(shop, slots[row.operation], row, state) - row.packed
    return _sort_distinct(slacks, count)


@subroutine
def _drawn_reading(shop: Layout, slot: Records, row: Records, state: RandomState) -> int:
    """One at which the operation begins or ends with a price step, or a switching cycle from where it is."""
    machine, rules = shop.machines[slot.machine], shop.rules[0]
    if not rules.is_priced:
        return int(slot.reading + (2 * below(state, 2) - 1) * (machine.on_time + machine.off_time))
    present = slot.reading
    put(shop, slot, row.packed + row.low + below(state, row.high - row.low + 1))
    step = shop.hints[min(slot.start >> rules.shift, rules.buckets - 1)]
    edge = reading_at(shop, machine, min(shop.prices[step].until, rules.latest))
    put(shop, slot, present)
    return int(edge + slot.setup if below(state, 2) else edge - slot.time)


@subroutine
def _sort_distinct(values: Ints, count: int) -> int:
    """Shell's sort, as kernels cannot allocate. Returns how many differ, which then come first."""
    stride = count
    while stride > 1:
        stride = max(1, stride * 5 // 11)
        for index in range(stride, count):
            value, hole = values[index], index
            while hole >= stride and values[hole - stride] > value:
                values[hole], hole = values[hole - stride], hole - stride
            values[hole] = value
    distinct = 1
    for index in range(1, count):
        if values[index] != values[distinct - 1]:
            values[distinct], distinct = values[index], distinct + 1
    return distinct


@subroutine
def _solve(
    shop: Layout, slots: Records, table: Table, size: int, candidates: int, delay_price: float, lean: float
) -> None:
    """Each operation tries the slacks nearest to its present one, so the present timing is among them."""
    rows, cells, best = table.rows, table.cells, table.best
    reach, present, cell = (len(cells) // size - 1) // 2, 0, 0
    for index in range(size):
        row = rows[index]
        while table.slacks[present] < slots[row.operation].reading - row.packed:
            present += 1
        row.first_cell = cell
        for slack in table.slacks[max(0, present - reach) : min(candidates, present + reach + 1)]:
            if row.low <= slack <= row.high:
                cells[cell].slack, cell = slack, cell + 1
        row.stop_cell = cell
    last, makespan = rows[size - 1], 0
    for ring in range(len(shop.operations), len(slots)):
        if slots[ring].previous != last.operation:
            makespan = max(makespan, slots[slots[ring].previous].end)
    for index in range(size):
        _fill_row(shop, slots, table, index, delay_price, lean)
    machine, least = shop.machines[slots[last.operation].machine], math.inf
    for each in range(last.first_cell, last.stop_cell):
        finish = max(makespan, cells[each].end)
        ending = closing_cost(shop, machine, cells[each].end, finish) + shop.rules[0].base_power * paid(
            shop, finish
        )
        if best[each] + ending < least:
            cell, least = each, best[each] + ending
    for index in range(size - 1, -1, -1):
        put(shop, slots[rows[index].operation], rows[index].packed + cells[cell].slack)
        cell = cells[cell].source


@subroutine
def _fill_row(
    shop: Layout, slots: Records, table: Table, index: int, delay_price: float, lean: float
) -> None:
    row, above, cells, best = table.rows[index], table.rows[max(0, index - 1)], table.cells, table.best
    slot, facts = slots[row.operation], shop.operations[row.operation]
    machine, product = shop.machines[slot.machine], shop.products[facts.product]
    delay_price *= product.weight * (facts.after == facts.stop) * shop.rules[0].tardiness
    idled, switched, stop = above.first_cell, above.first_cell, above.stop_cell if index else 0
    idling, switching, idle_source, off_source = math.inf, math.inf, 0, 0
    for each in range(row.first_cell, row.stop_cell):
        cell = cells[each]
        put(shop, slot, row.packed + cell.slack)
        begin, busy = busy_cost(shop, slot)
        while idled < stop and cells[idled].slack <= cell.slack:
            value = best[idled] - machine.idle_power * paid(shop, cells[idled].end)
            if value < idling:
                idling, idle_source = value, idled
            idled += 1
        while switched < idled and begin - cells[switched].end >= machine.least_off:
            value = best[switched] + off_cost(shop, machine, cells[switched].end)
            if value < switching:
                switching, off_source = value, switched
            switched += 1
        before, cell.source = idling + machine.idle_power * paid(shop, begin), idle_source
        after_off = switching + on_cost(shop, machine, begin)
        if not index:
            before = opening_cost(shop, machine, begin)
        elif after_off < before:
            before, cell.source = after_off, off_source
        cell.end = slot.end
        best[each] = before + busy + delay_price * max(0, slot.end - product.due) + lean * cell.slack
