"""What the checker finds out about one schedule."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Kind = Literal[
    "shape", "missing", "extra", "start", "overlap", "precedence", "order", "makespan", "energy", "claim"
]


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
    """The time between two operations of one machine, and what it costs."""

    start: float
    end: float
    switched_off: bool
    energy: float


class MachineEnergy(NamedTuple):
    """One machine's energy by kind. `switching` is one `cycle`, and one more for each switch-off."""

    machine: str
    working: float
    idle: float
    switching: float
    total: float
    switch_offs: int
    cycle: float


@dataclass(frozen=True, eq=False)
class Audit:
    """The verdict on a schedule. Its figures are recomputed, and cover the operations that have a start."""

    violations: tuple[Violation, ...]
    makespan: float
    energy: float
    notes: tuple[str, ...] = ()
    machines: tuple[MachineEnergy, ...] = field(default=(), repr=False)
    gaps: Callable[[int], list[Gap]] = field(default=lambda machine: [], repr=False)
    """`gaps(row)` lists the gaps of `shop.machines[row]`, earliest first."""

    @property
    def ok(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.ok

    @property
    def energy_by_kind(self) -> dict[str, float]:
        """Working, idle and switching energy over all machines."""
        kinds = ("working", "idle", "switching")
        return {kind: round(sum(getattr(row, kind) for row in self.machines), 9) for kind in kinds}
