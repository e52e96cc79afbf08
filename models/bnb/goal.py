"""What one tree sets out to prove."""

from collections.abc import Callable
from dataclasses import dataclass

from remanopt.schedules.search.curve import Curve


@dataclass(frozen=True)
class ProofGoal:
    """That no schedule lies under a goal at makespans `low` to `high`.

    The goal is a function of the best curve so far. It is nowhere above that curve, and falls with it.
    """

    low: int
    high: int
    goal: Callable[[Curve], Curve] = lambda best: best

    @classmethod
    def corner(cls, makespan: int, energy: int) -> "ProofGoal":
        """That no schedule within `makespan` costs less than `energy`, or none faster than one that does."""
        level = Curve.stairs([(0, energy)])

        def goal(best: Curve) -> Curve:
            cheaper = best.under(level, 0, makespan)
            return Curve.stairs([(0, energy), (cheaper[0] if cheaper else makespan + 1, 0)])

        return cls(0, makespan, goal)

    def ignores_energy(self, best: Curve) -> bool:
        """Whether any schedule that is fast enough lies under the goal, and no other."""
        goal = self.goal(best).as_bound(self.low, self.high)
        return goal.point_count == 1

    def within(self, low: int, high: int, ceiling: Curve) -> "ProofGoal":
        """The part of this claim that lies between two makespans and under a curve."""
        return ProofGoal(
            max(self.low, low), min(self.high, high), lambda best: self.goal(best).lower(ceiling)
        )

    def from_zero(self) -> "ProofGoal":
        """The same claim, with what it implies for shorter makespans spelt out."""

        def goal(best: Curve) -> Curve:
            curve = self.goal(best)
            return curve.lower(Curve.stairs([(0, curve.at(self.low))]))

        return ProofGoal(0, self.high, goal)
