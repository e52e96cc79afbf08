"""What is handed to `check` or `gap`: schedules, bare points or orders."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from remanopt.instances.shop import Shop
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.audit import Violation
from remanopt.validation.checker.facts import Floats, Ints


class ClaimedSchedule(NamedTuple):
    """Start times, and the objectives claimed for them. `label` tells it from the other schedules."""

    start: Floats
    makespan: float | None = None
    energy: float | None = None
    label: str = ""
    violations: tuple[Violation, ...] = ()  # found while reading, and not to be seen in `start`


@dataclass(frozen=True, eq=False)
class Submission:
    """`rules` are those that it brings itself. Where it has both, `orders[i]` belongs to `points[i]`."""

    shop: Shop
    file: str | None = None
    rules: Rules | None = None
    schedules: tuple[ClaimedSchedule, ...] = ()
    points: Floats = field(default_factory=lambda: np.empty((0, 2)))
    orders: tuple[Ints, ...] = ()
    result: Result | None = None
    notes: tuple[str, ...] = ()

    @property
    def is_empty(self) -> bool:
        return not (self.schedules or len(self.points) or self.orders)
