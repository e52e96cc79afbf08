"""What a solve returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from remanopt.instances.shop import Shop
from remanopt.schedules.rules import Rules
from remanopt.schedules.schedule import Front


@dataclass(frozen=True, eq=False)
class Result:
    """A front, what is proved about it, and how it was made."""

    shop: Shop
    rules: Rules
    front: Front
    bound: tuple[tuple[float, float], ...]
    complete: bool
    method: str
    seed: int
    seconds: float
    stopped: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    versions: Mapping[str, str] = field(default_factory=dict)

    @property
    def energy_floor(self) -> float:
        """The energy that every schedule pays."""
        return self.shop.grid.to_energy(0)
