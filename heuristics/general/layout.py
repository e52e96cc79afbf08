"""A general grid as a few arrays of records, which kernels pass on cheaply."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from remanopt.common.compiled import Records, records
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_grid import UNLISTED, GeneralGrid

FAR = 2**60  # later than any time
_BUCKETS_PER_STEP = 4


class Layout(NamedTuple):
    """The second objective is always a cost here: for the energy, the price is 1 throughout.

    `links` lists each operation's predecessors from `before` on, and its successors from `after` to `stop`.
    `breaks` ends each machine's with one that never comes, and sums up what lies before each.
    `hints` say where to begin looking for a time's break or price, one for each 2 ** `shift` steps.
    """

    operations: Records
    options: Records
    machines: Records
    products: Records
    breaks: Records
    prices: Records
    rules: Records
    links: Ints
    changeovers: Ints
    hints: Ints
    kept: Ints  # by start


def layout_of(grid: GeneralGrid, one_order: bool) -> Layout:
    """With `one_order`, every machine must follow the same order of the products."""
    rules, is_priced = grid.rules, grid.objectives.second == "cost"
    operations, links = _operations(grid)
    price_from = grid.price_from[1:] if is_priced else grid.price_from[:0]
    price = grid.price if is_priced else np.ones(1, dtype=np.int64)
    anchors = np.append(price_from[:1] - 1 if len(price_from) else 0, price_from)
    price_shift, price_hints = _hints(price_from)
    hints = [price_hints]
    machines, breaks = _machines(grid, hints)
    kept = np.flatnonzero(grid.kept_start != UNLISTED)
    return Layout(
        operations,
        table(
            machine=grid.machine,
            time=grid.time,
            power=grid.power,
            setup=grid.setup,
            family=grid.option_family,
            row=grid.changeover_row,
            column=grid.changeover_column,
        ),
        machines,
        table(
            first=grid.first_operation[:-1], stop=grid.first_operation[1:], due=grid.due, weight=grid.weight
        ),
        breaks,
        table(
            until=np.append(price_from, FAR), price=price, intercept=_paid(grid, anchors) - price * anchors
        ),
        table(
            one_order=[one_order],
            tardiness=grid.objectives.first == "tardiness",
            is_priced=is_priced,
            on_from_zero=rules.on_from == "zero",
            on_until_makespan=rules.on_until == "makespan",
            first_cycle=rules.first_cycle,
            base_power=grid.base_power,
            moment=grid.moment,
            latest=grid.latest,
            offset=grid.axes.offset,
            shift=price_shift,
            buckets=len(price_hints),
        ),
        links,
        np.array(grid.changeovers),
        np.concatenate(hints),
        kept[np.argsort(grid.kept_start[kept])],
    )


def table(**columns: ArrayLike) -> Records:
    """Records with these fields, as many as the first has entries."""
    rows = records(" ".join(columns), np.size(next(iter(columns.values()))))
    for name, column in columns.items():
        rows[name] = column
    return rows


def _operations(grid: GeneralGrid) -> tuple[Records, Ints]:
    earlier, later = grid.arcs.T
    owner = np.concatenate([2 * later, 2 * earlier + 1])
    ranked = np.argsort(owner, kind="stable")
    firsts = np.searchsorted(owner[ranked], np.arange(2 * grid.operation_count + 1))
    is_kept = grid.kept_start != UNLISTED
    operations = table(
        product=grid.product,
        release=grid.release[grid.product],
        first_option=np.where(is_kept, grid.kept_option, grid.first_option[:-1]),
        option_count=np.where(is_kept, 1, np.diff(grid.first_option)),
        kept_start=grid.kept_start,
        before=firsts[:-1:2],
        after=firsts[1::2],
        stop=firsts[2::2],
    )
    return operations, np.concatenate([earlier, later])[ranked]


def _machines(grid: GeneralGrid, hints: list[Ints]) -> tuple[Records, Records]:
    """The machines and their breaks. Their hints are added to `hints`."""
    machines = table(
        idle_power=grid.idle_power,
        setup_power=grid.setup_power,
        on_time=grid.on_time,
        on_power=grid.on_power,
        off_time=grid.off_time,
        off_power=grid.off_power,
        cycle=grid.cycle,
        least_off=np.maximum(grid.cycle_time, 1) if grid.rules.switching else FAR,
        has_setups=grid.longest_setup > 0,
        first_break=grid.first_break[:-1] + np.arange(grid.machine_count),
        break_count=np.diff(grid.first_break),
        shift=0,
        buckets=0,
        first_hint=0,
    )
    breaks, hint_count = [], len(hints[0])
    for number, machine in enumerate(machines):
        breaks.append(_breaks(grid, machine, *grid.breaks_of(number).T))
        shift, by_time = _hints(breaks[-1]["end"][:-1])
        by_reading = np.searchsorted(breaks[-1]["stop"], np.arange(len(by_time)) << shift, side="right")
        machine["shift"], machine["buckets"], machine["first_hint"] = shift, len(by_time), hint_count
        hints.append(np.column_stack([by_time, by_reading]).ravel() + machine["first_break"])
        hint_count += len(hints[-1])
    return machines, np.concatenate(breaks, dtype=breaks[0].dtype)


def _breaks(grid: GeneralGrid, machine: Records, begin: Ints, end: Ints) -> Records:
    """`stop` is the open time before a break; `closed`, `closed_paid` and `pauses` sum up earlier ones."""
    paid = _paid(grid, end) - _paid(grid, begin)
    off = machine["off_power"] * (_paid(grid, begin + machine["off_time"]) - _paid(grid, begin))
    on = machine["on_power"] * (_paid(grid, end) - _paid(grid, end - machine["on_time"]))
    idle = machine["idle_power"] * paid
    pause = np.where(end - begin >= machine["least_off"], np.minimum(idle, off + on), idle)
    closed, closed_paid, pauses = (np.append(0, np.cumsum(each)) for each in (end - begin, paid, pause))
    stop = np.append(begin - closed[:-1], FAR)
    return table(end=np.append(end, FAR), stop=stop, closed=closed, closed_paid=closed_paid, pauses=pauses)


def _paid(grid: GeneralGrid, times: Ints) -> Ints:
    return grid.price_until(times) if grid.objectives.second == "cost" else times


def _hints(edges: Ints) -> tuple[int, Ints]:
    """A shift, and how many of the rising `edges` lie at or before each multiple of 2 ** shift."""
    span = int(edges.max(initial=0))
    shift = (span // (_BUCKETS_PER_STEP * len(edges) + 1)).bit_length()
    return shift, np.searchsorted(edges, np.arange((span >> shift) + 1) << shift, side="right")
