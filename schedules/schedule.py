"""A schedule, and a front of them, in the shop's own units."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from remanopt.instances.general import AnyShop
from remanopt.schedules.frames import frame_of, operation_columns
from remanopt.schedules.kept import Kept
from remanopt.schedules.objectives import DEFAULT, Objectives
from remanopt.schedules.rules import Rules

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Schedule:
    """One point of a front.

    Args:
        shop: The shop that it is for.
        rules: The rules that it obeys and is priced by.
        start: For a line shop `start[machine, product]`, NaN where an operation is skipped. For a general
            shop `start[product, operation]`, NaN after a product's last operation.
        makespan: The end of the last operation.
        energy: In the shop's power × time.
        proved: Whether no schedule dominates it.
        option: For a general shop, the option of each operation, from 0; and −1 where `start` is NaN.
        tardiness: Where a product is due.
        cost: Where the shop has prices.
        objectives: Those of its front. With cost among them, a gap is switched off where that costs less.
        constrained: As in its result: `proved` then holds only under the added constraints.
        kept: As in its result: `proved` then holds only with that kept.
    """

    shop: AnyShop = field(repr=False)
    rules: Rules = field(repr=False)
    start: Floats = field(repr=False)
    makespan: float
    energy: float
    proved: bool = False
    option: NDArray[np.int64] | None = field(default=None, repr=False)
    tardiness: float | None = field(default=None, repr=False)
    cost: float | None = field(default=None, repr=False)
    objectives: Objectives = field(default=DEFAULT, repr=False)
    constrained: bool = field(default=False, repr=False)
    kept: Kept | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        for name, kind in (("start", float), ("option", np.int64)):
            if getattr(self, name) is not None:
                values = np.array(getattr(self, name), dtype=kind)
                values.flags.writeable = False
                object.__setattr__(self, name, values)

    def to_frame(self) -> Any:
        """A pandas data frame with a row for each operation: product, line, step, machine, start and end.

        It has `mode` where one is named, and with a start date `starts_at` and `ends_at`.
        """
        return frame_of(operation_columns(self.shop, self.start, self.option))


def avoidable_energy(schedule: Schedule, floor: float) -> float:
    """Its energy above the floor. What the base power draws is no part of that."""
    rest = schedule.energy - floor - schedule.rules.base_power * schedule.makespan
    return max(0, round(rest, 6))


def pair_of(schedule: Schedule) -> tuple[float, float]:
    """The values of a schedule's two objectives."""
    return getattr(schedule, schedule.objectives.first), getattr(schedule, schedule.objectives.second)


class Front(Sequence[Schedule]):
    """Schedules by rising makespan, or tardiness if that is the objective.

    Args:
        points: The schedules, in any order.
    """

    def __init__(self, points: Iterable[Schedule]) -> None:
        self._points = tuple(sorted(points, key=pair_of))

    @property
    def objectives(self) -> Floats:
        """The two objectives, by default makespan and energy, as an (n, 2) array."""
        return np.array([pair_of(point) for point in self], dtype=float).reshape(-1, 2)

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
