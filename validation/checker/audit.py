"""What the checker finds out about one schedule."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from remanopt.validation.checker.pieces import Pieces

Kind = Literal[
    "shape",
    "missing",
    "extra",
    "option",
    "start",
    "release",
    "break",
    "setup",
    "overlap",
    "precedence",
    "order",
    "horizon",
    "peak_power",
    "kept",
    "end",
    "makespan",
    "energy",
    "tardiness",
    "cost",
    "claim",
]
SpanKind = Literal["work", "setup", "idle", "switching_on", "switching_off", "off"]


@dataclass(frozen=True)
class Violation:
    """One broken rule or false claim, with the product and the machine where it has them."""

    kind: Kind
    message: str
    product: str | None = None
    machine: str | None = None

    def __str__(self) -> str:
        return self.message


class Gap(NamedTuple):
    """The time between two busy moments of one machine, and its energy."""

    start: float
    end: float
    switched_off: bool
    energy: float


class Span(NamedTuple):
    """What a machine does for a while. Work and setups have a product, and in a general shop an operation."""

    kind: SpanKind
    start: float
    end: float
    power: float
    product: int | None = None
    operation: int | None = None


class MachineEnergy(NamedTuple):
    """One machine's energy by kind, and its `cost` where the shop has prices.

    `switching` is the first `cycle`, which is 0 where the rules make it free, and one for each switch-off.
    """

    machine: str
    working: float
    idle: float
    switching: float
    total: float
    switch_offs: int
    cycle: float
    setup: float = 0
    cost: float | None = None


@dataclass(frozen=True, eq=False)
class Audit:
    """The verdict on a schedule. Its figures are recomputed, and cover the operations that have a start.

    Args:
        violations: Every broken rule and false claim.
        makespan: The end of the last operation.
        energy: That of the machines, and `base_energy`.
        notes: What is worth knowing but breaks no rule.
        machines: Each machine's energy by kind, in the shop's order.
        gaps: `gaps(row)` lists the gaps of `shop.machines[row]`, earliest first.
        tardiness: Where a product is due.
        cost: Where the shop has prices: that of the machines, and `base_cost`.
        completions: The end of each product's last operation, or 0 if it has none.
        base_energy: What the plant's base power draws until the makespan.
        base_cost: What that costs, where the shop has prices.
        timeline: `timeline(row)` lists that machine's `Span`s, from switching on to its last switching off.
        pieces: `pieces()` gives the busy parts of all timelines as arrays, for a valid schedule.
    """

    violations: tuple[Violation, ...]
    makespan: float
    energy: float
    notes: tuple[str, ...] = ()
    machines: tuple[MachineEnergy, ...] = field(default=(), repr=False)
    gaps: Callable[[int], list[Gap]] = field(default=lambda machine: [], repr=False)
    tardiness: float | None = field(default=None, repr=False)
    cost: float | None = field(default=None, repr=False)
    completions: tuple[float, ...] = field(default=(), repr=False)
    base_energy: float = field(default=0, repr=False)
    base_cost: float | None = field(default=None, repr=False)
    timeline: Callable[[int], list[Span]] = field(default=lambda machine: [], repr=False)
    pieces: Callable[[], Pieces] | None = field(default=None, repr=False)

    @property
    def ok(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok

    @property
    def energy_by_kind(self) -> dict[str, float]:
        """Working, idle and switching energy over all machines; and setup and base, if there is any."""
        kinds = ("working", "idle", "switching", "setup")
        sums = {kind: round(sum(getattr(row, kind) for row in self.machines), 9) for kind in kinds}
        sums["base"] = self.base_energy
        return {kind: energy for kind, energy in sums.items() if energy or kind in kinds[:3]}


def misshapen(wanted: str) -> Audit:
    """The verdict on something that cannot be read as a schedule of the shop."""
    return Audit((Violation("shape", wanted),), math.nan, math.nan)
