"""What the sweep asks of a model, and what it gets back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from remanopt.common.budget import Budget
from remanopt.instances.grid import Ints
from remanopt.schedules.search.plan import Plan


@dataclass(frozen=True)
class Question:
    """Can the known schedule be beaten, with a makespan T in [low, high] and energy under a ceiling?

    The ceiling on avoidable energy is the line `ceiling + slope × (T − low)`, if there is one. A model
    minimises the *excess*: T − high if the goal is the makespan, and energy − ceiling if it is the energy.
    `known` ends by `high` and keeps to the ceiling, so the least excess is at most 0, and 0 means no.
    """

    goal: Literal["makespan", "energy"]
    low: int
    high: int
    ceiling: int | None = None
    slope: int = 0
    known: Plan | None = field(default=None, compare=False, repr=False)

    @property
    def middle(self) -> int:
        return (self.low + self.high) // 2

    def overlaps(self, other: "Question") -> bool:
        return self.goal == other.goal and self.low <= other.high and other.low <= self.high

    def ceiling_at(self, makespan: int) -> int:
        assert self.ceiling is not None
        return self.ceiling + self.slope * (makespan - self.low)

    def excess(self, plan: Plan) -> int:
        """The model's objective, for a plan that it could have found."""
        if self.goal == "makespan":
            return max(plan.makespan, self.low) - self.high
        return plan.avoidable - self.ceiling_at(max(plan.makespan, self.low))


@dataclass(frozen=True)
class Answer:
    """Start times of negative excess, if any were found, and a proved lower bound on the excess."""

    start: Ints | None = None
    bound: int | None = None
    timed_out: bool = False


Backend = Callable[[Question, Budget], Answer]
"""Called from several threads at once. It returns soon after its budget ends."""


class OutOfTimeError(Exception):
    """The budget ended while a model was being built."""
