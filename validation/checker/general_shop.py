"""The checker for general shops: is this a schedule, and what are its measures?

It shares no arithmetic with any solver. It is exact for times of up to six decimals, and reads
finer ones to the nearest millionth.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from operator import mul

import numpy as np
from numpy.typing import ArrayLike

from remanopt.instances.general import GeneralShop
from remanopt.schedules.kept import Kept
from remanopt.schedules.objectives import DEFAULT, Objectives
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Audit, Gap, Kind, MachineEnergy, Span, Violation, misshapen
from remanopt.validation.checker.claims import energy_step, false_claim, off_step_notes
from remanopt.validation.checker.general_facts import general_facts_of
from remanopt.validation.checker.general_rules import broken_rules
from remanopt.validation.checker.metering import Meter, gaps_and_days, switched_off
from remanopt.validation.checker.peak_power import overloads
from remanopt.validation.checker.pieces import Pieces, off_flags
from remanopt.validation.checker.placement import Placement
from remanopt.validation.checker.spans import spans_around
from remanopt.validation.checker.ticks import ENERGY_TICKS, TICKS, as_floats

COST_DECIMAL = 1e-6  # costs are stored with at least six decimals


def check_general_schedule(
    shop: GeneralShop,
    start: ArrayLike,
    option: ArrayLike | None,
    rules: Rules,
    objectives: Objectives = DEFAULT,
    *,
    claims: Mapping[str, float | None] | None = None,
    kept: Kept | None = None,
) -> Audit:
    """Audit `start[product][operation]`, NaN after a product's last, with options that count from 0.

    `option` may be None where there is no choice. `claims` are measures to check, by name.
    """
    facts = general_facts_of(shop)
    starts = as_floats(start)
    if option is None and (facts.option_count > 1).any():
        return misshapen("the shop has operations with several options, so a schedule must say which it uses")
    choices = np.zeros(facts.exists.shape) if option is None else as_floats(option)
    if starts is None or choices is None or not starts.shape == choices.shape == facts.exists.shape:
        wanted = "the starts and the options must be {} rows (products) of {} numbers (operations)"
        return misshapen(wanted.format(*facts.exists.shape))
    placement = Placement(shop, starts[facts.exists], choices[facts.exists])
    measures = _Measures(placement, rules, objectives)
    audit, violations = measures.audit(), list(broken_rules(placement, starts, rules, kept))
    violations += overloads(placement, rules, measures.gaps, measures.off, measures.days, measures.makespan)
    off_grid = int(np.count_nonzero(placement.begin % facts.step_ticks))
    if claims and placement.placed.all():
        violations += _false_claims(placement, rules, audit, claims, off_grid)
    return replace(audit, violations=tuple(violations), notes=off_step_notes(off_grid, facts.step))


class _Measures:
    """A schedule's figures, whether it is valid or not."""

    def __init__(self, placement: Placement, rules: Rules, objectives: Objectives) -> None:
        self.placement, self.rules = placement, rules
        facts, busy = placement.facts, placement.busy
        self.completions = np.zeros_like(facts.release)
        np.maximum.at(self.completions, facts.product, placement.end)
        self.makespan = int(self.completions.max())
        self.gaps, self.days = gaps_and_days(placement, rules, self.makespan)
        longest_cycle = int((facts.on_time + facts.off_time).max(initial=0))
        self.reach = max(self.makespan, -int(busy.begin.min(initial=0))) + longest_cycle
        most = 8 * self.reach + 2 * int((busy.end - busy.begin).sum(dtype=float))  # also if they overlap
        self.energy, self.cost = Meter(placement, self.gaps, lambda begin, end: end - begin, most), None
        if facts.tariff:
            integral = partial(facts.tariff.integral, reach=self.reach)
            self.cost = Meter(placement, self.gaps, integral, most * facts.tariff.dearest)
        deciding = self.cost if objectives.second == "cost" else None
        self.off = switched_off(placement, self.gaps, self.energy, deciding) & rules.switching

    def audit(self) -> Audit:
        bill = self.energy.bill(self.off, self.days, self.rules)
        base_power, machines = round(self.rules.base_power * 1000), self.placement.shop.machines
        switch_offs = np.bincount(self.gaps.machine[self.off], minlength=len(machines)).tolist()
        cost, base_cost, costs = self._costs(base_power)
        rows = []
        for row, (working, setup, idle, switching, cycle) in enumerate(zip(*bill, strict=True)):
            kinds = working, idle, switching + cycle, working + setup + idle + switching + cycle, cycle, setup
            energies = [energy / ENERGY_TICKS for energy in kinds]
            rows.append(
                MachineEnergy._make(
                    [machines[row].name, *energies[:4], switch_offs[row], *energies[4:], costs[row]]
                )
            )
        return Audit(
            violations=(),
            makespan=self.makespan / TICKS,
            energy=(sum(map(sum, bill)) + base_power * self.makespan) / ENERGY_TICKS,
            machines=tuple(rows),
            gaps=self.gaps_of,
            tardiness=self._tardiness(),
            cost=cost,
            completions=tuple((self.completions / TICKS).tolist()),
            base_energy=base_power * self.makespan / ENERGY_TICKS,
            base_cost=base_cost,
            timeline=self.spans_of,
            pieces=self.pieces,
        )

    def _costs(self, base_power: int) -> tuple[float | None, float | None, list[float | None]]:
        """The whole cost, that of the base power, and each machine's."""
        tariff = self.placement.facts.tariff
        if tariff is None or self.cost is None:
            return None, None, [None] * len(self.placement.shop.machines)
        own = list(map(sum, zip(*self.cost.bill(self.off, self.days, self.rules), strict=True)))
        base = base_power * int(tariff.integral(np.array([0]), np.array([self.makespan]), self.reach)[0])
        numerator, denominator = tariff.unit.as_integer_ratio()
        whole, of_base, *costs = (
            amount * numerator / denominator for amount in (sum(own) + base, base, *own)
        )
        return whole, of_base, list(costs)

    def _tardiness(self) -> float | None:
        facts = self.placement.facts
        if not facts.is_due:
            return None
        late = np.maximum(self.completions - facts.due, 0)
        return int(sum(map(mul, late.tolist(), facts.weight.tolist()))) / (TICKS * 1000)

    def gaps_of(self, machine: int) -> list[Gap]:
        own = self.gaps.machine == range(len(self.placement.shop.machines))[machine]
        energy = np.where(self.off, self.energy.if_off, self.energy.if_idle)
        columns = (column[own].tolist() for column in (self.gaps.begin, self.gaps.end, self.off, energy))
        return [
            Gap(begin / TICKS, end / TICKS, off, amount / ENERGY_TICKS)
            for begin, end, off, amount in zip(*columns, strict=True)
        ]

    def pieces(self) -> Pieces:
        busy, gaps, count = self.placement.busy, self.gaps, len(self.placement.shop.machines)
        flags = off_flags(busy.machine, busy.begin, gaps.machine[self.off], gaps.end[self.off], count)
        option = self.placement.option[busy.operation]
        return Pieces(busy.machine, option, busy.is_work, busy.begin, busy.end, *flags)

    def spans_of(self, machine: int) -> list[Span]:
        busy, facts, machines = self.placement.busy, self.placement.facts, self.placement.shop.machines
        own = busy.machine == range(len(machines))[machine]
        operation = busy.operation[own]
        columns = busy.begin[own] / TICKS, busy.end[own] / TICKS, busy.power[own] / 1000
        spans = [
            Span("work" if is_work else "setup", *rest)
            for is_work, *rest in zip(
                *(
                    c.tolist()
                    for c in (busy.is_work[own], *columns, facts.product[operation], facts.place[operation])
                ),
                strict=True,
            )
        ]
        return spans_around(spans, self.gaps_of(machine), machines[machine], self.rules)


def _false_claims(
    placement: Placement, rules: Rules, audit: Audit, claims: Mapping[str, float | None], off_grid: int
) -> Iterator[Violation]:
    """Each start off the grid may have been read half a tick away from where the claims have it."""
    facts, tariff = placement.facts, placement.facts.tariff
    tick = bool(off_grid) / TICKS
    blur = tick * (4 * (off_grid + len(audit.machines)) * facts.most_power / 1000 + rules.base_power)
    dearest = float(tariff.dearest * tariff.unit * ENERGY_TICKS) if tariff else 0
    margins: dict[Kind, tuple[float, float]] = {
        "makespan": (facts.step, tick),
        "energy": (energy_step(facts.energy_step, facts.step, rules), blur),
        "tardiness": (facts.tardiness_step, tick * int(facts.weight.sum()) / 1000),
        "cost": (abs(audit.cost or 0) * 1e-12, COST_DECIMAL / 2 + 1e-12 + blur * dearest),
    }
    for kind, (step, own_blur) in margins.items():
        if (true := getattr(audit, kind)) is not None:
            yield from false_claim(kind, claims.get(kind), true, step, own_blur)
