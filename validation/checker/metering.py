"""The energy and the cost of a general shop's schedule. Energy is the cost at a price of 1."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from remanopt.schedules.rules import Rules
from remanopt.validation.checker.placement import Placement
from remanopt.validation.checker.ticks import NEVER, Bools, Ints


class Stretches(NamedTuple):
    """Stretches of time, each on one machine."""

    machine: Ints
    begin: Ints
    end: Ints


class Bill(NamedTuple):
    """Each machine's amounts, as Python integers. `switching` is that in the gaps alone."""

    working: list[int]
    setup: list[int]
    idle: list[int]
    switching: list[int]
    first_cycle: list[int]


def gaps_and_days(placement: Placement, rules: Rules, makespan: int) -> tuple[Stretches, Stretches]:
    """The gaps, and for each machine with work the time from first being on to last being on."""
    busy = placement.busy
    firsts = np.flatnonzero(np.diff(busy.machine, prepend=-1))
    lasts = np.append(firsts, len(busy.machine))[1:] - 1
    used = busy.machine[firsts]
    on_from = np.zeros_like(used) if rules.on_from == "zero" else busy.begin[firsts]
    on_until = np.full_like(used, makespan) if rules.on_until == "makespan" else busy.end[lasts]
    free_from = np.roll(busy.end, 1)
    free_from[firsts] = on_from
    begin, end = np.concatenate([free_from, busy.end[lasts]]), np.concatenate([busy.begin, on_until])
    lasting = end > begin
    gaps = Stretches(np.concatenate([busy.machine, used])[lasting], begin[lasting], end[lasting])
    return gaps, Stretches(used, on_from, on_until)


class Meter:
    """What a schedule draws, as power × `integral(begin, end)`, and what each gap would draw either way.

    No sum on one machine is more than the largest power times `most`.
    """

    def __init__(
        self, placement: Placement, gaps: Stretches, integral: Callable[[Ints, Ints], Ints], most: int
    ) -> None:
        self._facts, self._busy, self._gaps, self._integral = placement.facts, placement.busy, gaps, integral
        self._type: type = np.int64 if max(self._facts.most_power, 1) * most < NEVER else object
        self.if_idle = self._drawn(self._facts.idle_power[gaps.machine], gaps.begin, gaps.end)
        self.if_off = self._cycle(gaps.machine, gaps.begin, gaps.end)

    def bill(self, off: Bools, days: Stretches, rules: Rules) -> Bill:
        busy, in_gap = self._busy, self._gaps.machine
        drawn = self._drawn(busy.power, busy.begin, busy.end)
        return Bill(
            working=self._by_machine(busy.machine[busy.is_work], drawn[busy.is_work]),
            setup=self._by_machine(busy.machine[~busy.is_work], drawn[~busy.is_work]),
            idle=self._by_machine(in_gap[~off], self.if_idle[~off]),
            switching=self._by_machine(in_gap[off], self.if_off[off]),
            first_cycle=self._by_machine(
                days.machine, self._cycle(days.machine, days.end, days.begin) * int(rules.first_cycle)
            ),
        )

    def _drawn(self, power: Ints, begin: Ints, end: Ints) -> Ints:
        amounts: Ints = power.astype(self._type) * self._integral(begin, end).astype(self._type)
        return amounts

    def _cycle(self, machine: Ints, off_from: Ints, on_by: Ints) -> Ints:
        facts = self._facts
        switching_off = self._drawn(facts.off_power[machine], off_from, off_from + facts.off_time[machine])
        return switching_off + self._drawn(facts.on_power[machine], on_by - facts.on_time[machine], on_by)

    def _by_machine(self, machine: Ints, amounts: Ints) -> list[int]:
        sums: Ints = np.zeros(len(self._facts.idle_power), dtype=self._type)
        np.add.at(sums, machine, amounts)
        return list(sums.tolist())


def switched_off(placement: Placement, gaps: Stretches, energy: Meter, cost: Meter | None) -> Bools:
    """Where it pays: by `cost` if that is given, then by energy. At a tie the machine idles."""
    facts = placement.facts
    pays = energy.if_off < energy.if_idle
    if cost is not None:
        pays = (cost.if_off < cost.if_idle) | ((cost.if_off == cost.if_idle) & pays)
    has_room: Bools = gaps.end - gaps.begin >= (facts.on_time + facts.off_time)[gaps.machine]
    return pays & has_room
