"""The independent checker: is this a schedule, and what are its makespan and its energy?

It shares no arithmetic with any solver. It is exact for times of up to six decimals, and reads
finer ones to the nearest millionth.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import ArrayLike

from remanopt.common.numbers import number
from remanopt.instances.shop import Shop
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Audit, Gap, Kind, MachineEnergy, Violation
from remanopt.validation.checker.facts import (
    ENERGY_TICKS,
    LATEST,
    NO_GAP,
    TICKS,
    Bools,
    Facts,
    Floats,
    Ints,
    facts_of,
    to_ticks,
)


@dataclass(frozen=True, eq=False)
class _Timeline:
    """The operations that have a start: by product, and as each machine's sequence."""

    shop: Shop
    facts: Facts
    placed: Bools
    begin: Ints
    end: Ints
    sequence: Ints  # [machine, place] is a product; those without an operation come last
    follows: Bools  # [machine, place] says whether there is an operation at the next place
    busy_until: Ints  # [machine, place] is the latest end up to that place
    gap: Ints  # [machine, place] is the time until the next place starts; negative in an overlap

    @classmethod
    def of(cls, shop: Shop, facts: Facts, start: Floats) -> "_Timeline":
        placed = (facts.time > 0) & (np.abs(start) <= LATEST)
        begin = to_ticks(np.where(placed, start, 0))
        end = begin + facts.time
        sequence = np.argsort(np.where(placed, begin, NO_GAP), axis=1, kind="stable")
        cells = sequence + np.arange(len(start))[:, None] * start.shape[1]
        follows = placed.take(cells[:, 1:])
        busy_until = np.maximum.accumulate(end.take(cells[:, :-1]), axis=1)
        gap = np.where(follows, begin.take(cells[:, 1:]) - busy_until, 0)
        return cls(shop, facts, placed, begin, end, sequence, follows, busy_until, gap)


def check_schedule(
    shop: Shop, start: ArrayLike, rules: Rules, *, makespan: float | None = None, energy: float | None = None
) -> Audit:
    """Audit `start[machine][product]`, in the shop's unit and NaN or None for a skipped operation.

    `makespan` and `energy` are claims to check.
    """
    facts = facts_of(shop)
    starts = _as_table(start)
    if starts is None or starts.shape != facts.time.shape:
        wanted = "the starts must be {} rows (machines) of {} numbers (products)".format(*facts.time.shape)
        return Audit((Violation("shape", wanted),), math.nan, math.nan)
    timeline = _Timeline.of(shop, facts, starts)
    violations = [*_bad_starts(timeline, starts), *_overlaps(timeline), *_broken_precedences(timeline)]
    if rules.sequencing == "permutation":
        violations += _broken_order(timeline)
    off = (timeline.gap >= facts.shortest_off[:, None]) & rules.switching
    machines, true_energy = _energies(timeline, off)
    true_makespan = int(timeline.end.max(where=timeline.placed, initial=0)) / TICKS
    off_grid = int(np.count_nonzero(timeline.begin % facts.step_ticks))
    if np.array_equal(timeline.placed, facts.time > 0):
        # Each end of a gap may have been read half a tick away from where the claim has it.
        blur = off_grid * max(facts.idle_power) / ENERGY_TICKS
        violations += _false_claim("makespan", makespan, true_makespan, facts.step, bool(off_grid) / TICKS)
        violations += _false_claim("energy", energy, true_energy, facts.energy_step, blur)
    notes = (f"starts off the grid of step {number(facts.step)}: {off_grid}",) if off_grid else ()
    return Audit(
        tuple(violations), true_makespan, true_energy, notes, machines, partial(_gaps, timeline, off)
    )


def _as_table(start: ArrayLike) -> Floats | None:
    try:
        return np.asarray(start, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return None


def _violation(shop: Shop, kind: Kind, machine: int, product: int, cause: str) -> Violation:
    product_name, machine_name = shop.products[product], shop.machines[machine].name
    return Violation(kind, f"{product_name} on {machine_name} {cause}", product_name, machine_name)


def _time(ticks: int) -> str:
    return number(int(ticks) / TICKS)


def _bad_starts(timeline: _Timeline, start: Floats) -> Iterator[Violation]:
    works, given = timeline.facts.time > 0, ~np.isnan(start)
    faults: list[tuple[Kind, Bools, str]] = [
        ("missing", works & ~given, "is missing: the operation has no start"),
        ("extra", ~works & given, "starts at {:.15g}, but the product skips that machine"),
        ("start", timeline.begin < 0, "has a negative start, {:.15g}"),
        ("start", works & given & ~timeline.placed, "starts at {:.15g}, which is out of range"),
    ]
    for kind, where, cause in faults:
        for machine, product in _cells(where):
            yield _violation(timeline.shop, kind, machine, product, cause.format(start[machine, product]))


def _cells(where: Bools) -> list[list[int]]:
    cells: list[list[int]] = np.argwhere(where).tolist() if where.any() else []
    return cells


def _overlaps(timeline: _Timeline) -> Iterator[Violation]:
    for machine, place in _cells(timeline.gap < 0):
        earlier, product = timeline.sequence[machine, : place + 1], timeline.sequence[machine, place + 1]
        other = earlier[np.argmax(timeline.end[machine, earlier])]
        cause = (
            f"starts at {_time(timeline.begin[machine, product])} and overlaps"
            f" {timeline.shop.products[other]}, which runs until {_time(timeline.end[machine, other])}"
        )
        yield _violation(timeline.shop, "overlap", machine, product, cause)


def _broken_precedences(timeline: _Timeline) -> Iterator[Violation]:
    shop, (before, after) = timeline.shop, timeline.facts.arcs
    early = timeline.begin.take(after) < timeline.end.take(before)
    for first, second in zip(before[early].tolist(), after[early].tolist(), strict=True):
        if timeline.placed.flat[first] and timeline.placed.flat[second]:
            machine, product = divmod(second, len(shop.products))
            earlier = shop.machines[first // len(shop.products)].name
            cause = (
                f"breaks precedence: it starts at {_time(timeline.begin.flat[second])},"
                f" before its operation on {earlier} ends at {_time(timeline.end.flat[first])}"
            )
            yield _violation(shop, "precedence", machine, product, cause)


def _broken_order(timeline: _Timeline) -> Iterator[Violation]:
    """One order holds on every machine exactly if their sequences, taken together, have no cycle."""
    shop, sequence = timeline.shop, timeline.sequence
    count = len(shop.products)
    codes = (sequence[:, :-1] * count + sequence[:, 1:])[timeline.follows]
    graph: TopologicalSorter[int] = TopologicalSorter()
    for code in set(codes.tolist()):
        graph.add(code % count, code // count)
    try:
        graph.prepare()
    except CycleError as error:
        links = _explain_cycle(timeline, error.args[1])
        story = ", ".join(
            f"{shop.products[first]} precedes {shop.products[second]} on {shop.machines[machine].name}"
            for first, second, machine in links
        )
        product, _, machine = links[-1]
        message = f"the common order is broken: {story}; only free sequencing allows that"
        yield Violation("order", message, shop.products[product], shop.machines[machine].name)


def _explain_cycle(timeline: _Timeline, cycle: list[int]) -> list[tuple[int, int, int]]:
    """Links (product, later product, machine) that close a cycle: just two, if a pair is swapped."""
    place = np.argsort(timeline.sequence, axis=1)

    def machines_with(first: int, second: int) -> list[int]:
        both = timeline.placed[:, first] & timeline.placed[:, second]
        return np.flatnonzero(both & (place[:, first] < place[:, second])).tolist()

    links = [(first, second, machines_with(first, second)[0]) for first, second in pairwise(cycle)]
    for first, second, machine in links:
        if reverse := machines_with(second, first):
            return sorted([(first, second, machine), (second, first, reverse[0])], key=lambda link: link[2])
    runs = [list(run) for _, run in groupby(links, key=lambda link: link[2])]
    return [(run[0][0], run[-1][1], run[0][2]) for run in runs]


def _energies(timeline: _Timeline, off: Bools) -> tuple[tuple[MachineEnergy, ...], float]:
    facts = timeline.facts
    idle_times = timeline.gap.sum(axis=1, where=(timeline.gap > 0) & ~off).tolist()
    rows, total = [], 0
    for row, (machine, switch_offs) in enumerate(
        zip(timeline.shop.machines, off.sum(axis=1).tolist(), strict=True)
    ):
        kinds = (
            facts.working[row],
            facts.idle_power[row] * idle_times[row],
            facts.cycle[row] * (1 + switch_offs),
        )
        working, idle, switching, own_total = (energy / ENERGY_TICKS for energy in (*kinds, sum(kinds)))
        cycle = facts.cycle[row] / ENERGY_TICKS
        rows.append(MachineEnergy(machine.name, working, idle, switching, own_total, switch_offs, cycle))
        total += sum(kinds)
    return tuple(rows), total / ENERGY_TICKS


def _gaps(timeline: _Timeline, off: Bools, machine: int) -> list[Gap]:
    facts, gaps = timeline.facts, []
    for place in np.flatnonzero(timeline.gap[machine] > 0):
        start, length = int(timeline.busy_until[machine, place]), int(timeline.gap[machine, place])
        energy = facts.cycle[machine] if off[machine, place] else facts.idle_power[machine] * length
        gaps.append(
            Gap(start / TICKS, (start + length) / TICKS, bool(off[machine, place]), energy / ENERGY_TICKS)
        )
    return gaps


def _false_claim(
    kind: Kind, claimed: float | None, true: float, step: float, blur: float
) -> Iterator[Violation]:
    """Float noise in a claim is forgiven, but never as much as a step."""
    if claimed is not None and not abs(claimed - true) <= blur + min(1e-9 * max(true, step), step / 4):
        yield Violation(
            kind, f"the {kind} is misreported: {claimed:.15g} is claimed, but it is {number(true)}"
        )
