"""The checker for line shops: is this a schedule, and what are its makespan and its energy?

It shares no arithmetic with any solver. It is exact for times of up to six decimals, and reads
finer ones to the nearest millionth.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from remanopt.instances.shop import Shop
from remanopt.schedules.kept import Kept
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Audit, Gap, Kind, MachineEnergy, Span, Violation, misshapen
from remanopt.validation.checker.claims import energy_step, false_claim, off_step_notes
from remanopt.validation.checker.common_order import broken_order
from remanopt.validation.checker.facts import Facts, facts_of
from remanopt.validation.checker.keeping import not_kept
from remanopt.validation.checker.pieces import Pieces, off_flags
from remanopt.validation.checker.spans import spans_around
from remanopt.validation.checker.ticks import (
    ENERGY_TICKS,
    LATEST,
    NEVER,
    TICKS,
    Bools,
    Floats,
    Ints,
    as_floats,
    time_text,
    to_ticks,
)


@dataclass(frozen=True, eq=False)
class _Placement:
    """The operations that have a start: by product, and as each machine's sequence."""

    shop: Shop
    facts: Facts
    placed: Bools
    begin: Ints
    end: Ints
    sequence: Ints  # [machine, place] is a product; those without an operation come last
    busy_until: Ints  # [machine, place] is the latest end up to that place
    gap: Ints  # [machine, place] is the time until the next place starts; negative in an overlap

    @classmethod
    def of(cls, shop: Shop, facts: Facts, start: Floats) -> "_Placement":
        placed = (facts.time > 0) & (np.abs(start) <= LATEST)
        begin = to_ticks(np.where(placed, start, 0))
        end = begin + facts.time
        sequence = np.argsort(np.where(placed, begin, NEVER), axis=1, kind="stable")
        cells = sequence + np.arange(len(start))[:, None] * start.shape[1]
        follows = placed.take(cells[:, 1:])
        busy_until = np.maximum.accumulate(end.take(cells[:, :-1]), axis=1)
        gap = np.where(follows, begin.take(cells[:, 1:]) - busy_until, 0)
        return cls(shop, facts, placed, begin, end, sequence, busy_until, gap)


class _Gaps(NamedTuple):
    """Indexed by machine, then place. Only a length above 0 is a gap."""

    start: Ints
    length: Ints
    off: Bools


def check_schedule(
    shop: Shop,
    start: ArrayLike,
    rules: Rules,
    *,
    makespan: float | None = None,
    energy: float | None = None,
    kept: Kept | None = None,
) -> Audit:
    """Audit `start[machine][product]`, in the shop's unit and NaN or None for a skipped operation.

    `makespan` and `energy` are claims to check.
    """
    facts = facts_of(shop)
    starts = as_floats(start)
    if starts is None or starts.shape != facts.time.shape:
        wanted = "the starts must be {} rows (machines) of {} numbers (products)"
        return misshapen(wanted.format(*facts.time.shape))
    placement = _Placement.of(shop, facts, starts)
    violations = [*_bad_starts(placement, starts), *_overlaps(placement), *_broken_precedences(placement)]
    if rules.sequencing == "permutation":
        violations += _broken_order(placement)
    if kept:
        violations += _not_kept(placement, kept)
    completions = placement.end.max(axis=0, where=placement.placed, initial=0)
    last_end = int(completions.max())
    gaps = _gaps_under(rules, placement, last_end)
    machines, energy_ticks = _energies(placement, gaps, rules)
    base = round(rules.base_power * 1000) * last_end
    true_makespan, true_energy = last_end / TICKS, (energy_ticks + base) / ENERGY_TICKS
    off_grid = int(np.count_nonzero(placement.begin % facts.step_ticks))
    if np.array_equal(placement.placed, facts.time > 0):
        # Each end of a gap may have been read half a tick away from where the claim has it.
        blur = off_grid and (off_grid + len(machines)) * max(facts.idle_power) / ENERGY_TICKS
        blur += bool(off_grid) * rules.base_power / TICKS
        violations += false_claim("makespan", makespan, true_makespan, facts.step, bool(off_grid) / TICKS)
        step = energy_step(facts.energy_step, facts.step, rules)
        violations += false_claim("energy", energy, true_energy, step, blur)
    return Audit(
        tuple(violations),
        true_makespan,
        true_energy,
        off_step_notes(off_grid, facts.step),
        machines,
        partial(_gaps_of, facts, gaps),
        completions=tuple((completions / TICKS).tolist()),
        base_energy=base / ENERGY_TICKS,
        timeline=partial(_spans_of, placement, gaps, rules),
        pieces=partial(_pieces, placement, gaps),
    )


def _violation(shop: Shop, kind: Kind, machine: int, product: int, cause: str) -> Violation:
    product_name, machine_name = shop.products[product], shop.machines[machine].name
    return Violation(kind, f"{product_name} on {machine_name} {cause}", product_name, machine_name)


def _bad_starts(placement: _Placement, start: Floats) -> Iterator[Violation]:
    works, given = placement.facts.time > 0, ~np.isnan(start)
    faults: list[tuple[Kind, Bools, str]] = [
        ("missing", works & ~given, "is missing: the operation has no start"),
        ("extra", ~works & given, "starts at {:.15g}, but the product skips that machine"),
        ("start", placement.begin < 0, "has a negative start, {:.15g}"),
        ("start", works & given & ~placement.placed, "starts at {:.15g}, which is out of range"),
    ]
    for kind, where, cause in faults:
        for machine, product in _cells(where):
            yield _violation(placement.shop, kind, machine, product, cause.format(start[machine, product]))


def _cells(where: Bools) -> list[list[int]]:
    cells: list[list[int]] = np.argwhere(where).tolist() if where.any() else []
    return cells


def _overlaps(placement: _Placement) -> Iterator[Violation]:
    for machine, place in _cells(placement.gap < 0):
        earlier, product = placement.sequence[machine, : place + 1], placement.sequence[machine, place + 1]
        other = earlier[np.argmax(placement.end[machine, earlier])]
        cause = (
            f"starts at {time_text(placement.begin[machine, product])} and overlaps"
            f" {placement.shop.products[other]}, which runs until {time_text(placement.end[machine, other])}"
        )
        yield _violation(placement.shop, "overlap", machine, product, cause)


def _broken_precedences(placement: _Placement) -> Iterator[Violation]:
    shop, (before, after) = placement.shop, placement.facts.arcs
    early = placement.begin.take(after) < placement.end.take(before)
    for first, second in zip(before[early].tolist(), after[early].tolist(), strict=True):
        if placement.placed.flat[first] and placement.placed.flat[second]:
            machine, product = divmod(second, len(shop.products))
            earlier = shop.machines[first // len(shop.products)].name
            cause = (
                f"breaks precedence: it starts at {time_text(placement.begin.flat[second])},"
                f" before its operation on {earlier} ends at {time_text(placement.end.flat[first])}"
            )
            yield _violation(shop, "precedence", machine, product, cause)


def _broken_order(placement: _Placement) -> Iterator[Violation]:
    counts = np.count_nonzero(placement.placed, axis=1)
    products = placement.sequence[np.arange(placement.placed.shape[1]) < counts[:, None]]
    return broken_order(placement.shop, np.repeat(np.arange(len(counts)), counts), products)


def _not_kept(placement: _Placement, kept: Kept) -> Iterator[Violation]:
    products, machines = np.nonzero(placement.facts.time.T)
    begin = placement.begin[machines, products]

    def violation(kind: Kind, operation: int, cause: str) -> Violation:
        return _violation(placement.shop, kind, int(machines[operation]), int(products[operation]), cause)

    first_operation = np.searchsorted(products, np.arange(len(placement.shop.products) + 1))
    return not_kept(kept, first_operation, np.zeros_like(begin), begin, begin, violation)


def _gaps_under(rules: Rules, placement: _Placement, makespan: int) -> _Gaps:
    start, length, placed = placement.busy_until, placement.gap, placement.placed
    if rules.on_from == "zero":
        first = placement.begin.min(axis=1, where=placed, initial=NEVER, keepdims=True)
        start = np.hstack([np.zeros_like(first), start])
        length = np.hstack([np.where(first < NEVER, first, 0), length])
    if rules.on_until == "makespan":
        last = placement.end.max(axis=1, where=placed, initial=0, keepdims=True)
        start = np.hstack([start, last])
        length = np.hstack([length, np.where(last > 0, makespan - last, 0)])
    return _Gaps(start, length, (length >= placement.facts.shortest_off[:, None]) & rules.switching)


def _energies(placement: _Placement, gaps: _Gaps, rules: Rules) -> tuple[tuple[MachineEnergy, ...], int]:
    facts = placement.facts
    idle_times = gaps.length.sum(axis=1, where=(gaps.length > 0) & ~gaps.off).tolist()
    rows, total = [], 0
    for row, (machine, switch_offs) in enumerate(
        zip(placement.shop.machines, gaps.off.sum(axis=1).tolist(), strict=True)
    ):
        first_cycle = facts.cycle[row] * rules.first_cycle
        kinds = (
            facts.working[row],
            facts.idle_power[row] * idle_times[row],
            first_cycle + facts.cycle[row] * switch_offs,
        )
        working, idle, switching, own_total = (energy / ENERGY_TICKS for energy in (*kinds, sum(kinds)))
        cycle = first_cycle / ENERGY_TICKS
        rows.append(MachineEnergy(machine.name, working, idle, switching, own_total, switch_offs, cycle))
        total += sum(kinds)
    return tuple(rows), total


def _gaps_of(facts: Facts, gaps: _Gaps, machine: int) -> list[Gap]:
    found = []
    for start, length, off in zip(*(column[machine].tolist() for column in gaps), strict=True):
        if length > 0:
            energy = facts.cycle[machine] if off else facts.idle_power[machine] * length
            found.append(Gap(start / TICKS, (start + length) / TICKS, off, energy / ENERGY_TICKS))
    return found


def _pieces(placement: _Placement, gaps: _Gaps) -> Pieces:
    count, products = placement.placed.shape
    cells = placement.sequence + np.arange(count)[:, None] * products
    cells = cells[placement.placed.take(cells)]
    machine, begin, end = cells // products, placement.begin.take(cells), placement.end.take(cells)
    flags = off_flags(machine, begin, np.nonzero(gaps.off)[0], (gaps.start + gaps.length)[gaps.off], count)
    return Pieces(machine, cells, np.ones(len(cells), dtype=bool), begin, end, *flags)


def _spans_of(placement: _Placement, gaps: _Gaps, rules: Rules, row: int) -> list[Span]:
    machine, begin, end = (
        placement.shop.machines[row],
        placement.begin[row].tolist(),
        placement.end[row].tolist(),
    )
    work = [
        Span("work", begin[product] / TICKS, end[product] / TICKS, machine.power[product], product)
        for product in placement.sequence[row, : np.count_nonzero(placement.placed[row])].tolist()
    ]
    return spans_around(work, _gaps_of(placement.facts, gaps, row), machine, rules)
