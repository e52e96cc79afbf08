"""What the sweep asks of a model, and what it gets back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, Literal

from typing_extensions import TypeVar

from remanopt.common.budget import Budget
from remanopt.instances.grid import Ints
from remanopt.schedules.search.general_plan import GeneralPlan
from remanopt.schedules.search.plan import Plan

P = TypeVar("P", Plan, GeneralPlan, default=Plan)


@dataclass(frozen=True)
class Question(Generic[P]):
    """Can the known schedule be beaten, with a first objective T in [low, high] and a second under a ceiling?

    "Makespan" and "energy" stand for the two objectives, on the curve's axes, and a schedule counts for every
    T at or above its own. The ceiling is the line `ceiling + slope × (T − low)`, if there is one. A model
    minimises the *excess*: T − high if the goal is the makespan, and energy − ceiling if it is the energy.
    `known` has an excess of 0, so a least excess of 0 means no. Where no schedule is known yet, `high` lies
    beyond all that matter, and 0 means that there is none. No excess is under `least`, by earlier proofs.
    """

    goal: Literal["makespan", "energy"]
    low: int
    high: int
    ceiling: int | None = None
    slope: int = 0
    known: P | None = field(default=None, compare=False, repr=False)
    least: int | None = field(default=None, compare=False, repr=False)

    @property
    def middle(self) -> int:
        return (self.low + self.high) // 2

    def overlaps(self, other: "Question[Any]") -> bool:
        return self.goal == other.goal and self.low <= other.high and other.low <= self.high

    def ceiling_at(self, makespan: int) -> int:
        assert self.ceiling is not None
        return self.ceiling + self.slope * (makespan - self.low)

    def excess(self, plan: P) -> int:
        """The model's objective, for a plan that it could have found."""
        first, second = plan.point
        first = max(first, self.low)
        return first - self.high if self.goal == "makespan" else second - self.ceiling_at(first)


@dataclass(frozen=True)
class Answer:
    """A schedule of negative excess, if one was found, and a proved lower bound on the excess, up to 0.

    On a general grid, `start` and `option` are by operation, as in a `GeneralPlan`.
    """

    start: Ints | None = None
    bound: int | None = None
    timed_out: bool = False
    option: Ints | None = None


Backend = Callable[[Question[P], Budget], Answer]
"""Called from several threads at once. It returns soon after its budget ends."""


class OutOfTimeError(Exception):
    """The budget ended while a model was being built."""
