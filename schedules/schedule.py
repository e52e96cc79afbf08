"""A schedule, and a front of them, in the shop's own units."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import overload

import numpy as np
from numpy.typing import NDArray

from remanopt.instances.shop import Shop
from remanopt.schedules.rules import Rules

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Schedule:
    """One point of a front. `start[machine, product]` is NaN for a skipped operation."""

    shop: Shop = field(repr=False)
    rules: Rules = field(repr=False)
    start: Floats = field(repr=False)
    makespan: float
    energy: float
    proved: bool = False

    def __post_init__(self) -> None:
        start = np.array(self.start, dtype=float)
        start.flags.writeable = False
        object.__setattr__(self, "start", start)


class Front(Sequence[Schedule]):
    """Schedules by rising makespan."""

    def __init__(self, points: Iterable[Schedule]) -> None:
        self._points = tuple(sorted(points, key=lambda point: (point.makespan, point.energy)))

    @property
    def objectives(self) -> Floats:
        """Makespan and energy, as an (n, 2) array."""
        return np.array([(point.makespan, point.energy) for point in self], dtype=float).reshape(-1, 2)

    @overload
    def __getitem__(self, index: int) -> Schedule: ...
    @overload
    def __getitem__(self, index: slice) -> "Front": ...
    def __getitem__(self, index: int | slice) -> "Schedule | Front":
        return Front(self._points[index]) if isinstance(index, slice) else self._points[index]

    def __len__(self) -> int:
        return len(self._points)

    def __repr__(self) -> str:
        return f"Front({len(self)} points)"
