"""What is handed to `check` or `gap`: schedules, bare points or orders."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from remanopt.instances.general import AnyShop
from remanopt.schedules.result import Result
from remanopt.validation.checker.audit import Violation
from remanopt.validation.checker.facts import Floats, Ints


class Stated(NamedTuple):
    """A number as someone wrote it. The value that was meant may lie up to `rounding` above or below."""

    value: float
    rounding: float = 0


class ClaimedSchedule(NamedTuple):
    """Starts and options as a `Schedule` lays them out, and what is claimed for them.

    `claims` holds measures by name. `ends` and `durations` are by the operation's place in `start`.
    `label` tells it from the other schedules.
    """

    start: Floats
    option: Floats | Ints | None = None
    claims: Mapping[str, Stated] = {}
    label: str = ""
    violations: tuple[Violation, ...] = ()  # found while reading, and not to be seen in `start`
    ends: Mapping[tuple[int, int], Stated] = {}
    durations: Mapping[tuple[int, int], Stated] = {}


class Labels(NamedTuple):
    """What a file itself says of one of its fronts. Each may be empty."""

    instance: str = ""
    algorithm: str = ""
    run: str = ""
    sheet: str = ""

    def __str__(self) -> str:
        return ", ".join(f"{name} {value}" for name, value in zip(self._fields, self, strict=True) if value)


@dataclass(frozen=True, eq=False)
class Submission:
    """`terms` are the rules and the `objectives` that it brings itself, by keyword.

    Where it has both, `orders[i]` belongs to `points[i]`. `rounding` is by point and objective.
    """

    shop: AnyShop
    file: str | None = None
    terms: Mapping[str, Any] = field(default_factory=dict)
    schedules: tuple[ClaimedSchedule, ...] = ()
    points: Floats = field(default_factory=lambda: np.empty((0, 2)))
    rounding: Floats | float = 0
    orders: tuple[Ints, ...] = ()
    result: Result | None = None
    notes: tuple[str, ...] = ()
    labels: Labels = field(default_factory=Labels)

    @property
    def is_empty(self) -> bool:
        return not (self.schedules or len(self.points) or self.orders or self.result)
