"""What fronts are measured against: a reference front and a lower bound."""

import math
from dataclasses import dataclass
from functools import cached_property

from remanopt.instances.general import AnyShop
from remanopt.schedules.objectives import DEFAULT, Objectives
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.ticks import Floats
from remanopt.validation.indicators import non_dominated
from remanopt.validation.scales import Scales


@dataclass(frozen=True, eq=False)
class ReferenceFront:
    """Both arrays are non-dominated, by the rising first objective. `source` says where the front came from.

    An empty bound says that no schedule exists.
    """

    shop: AnyShop
    rules: Rules
    front: Floats
    bound: Floats
    is_exact: bool
    source: str
    objectives: Objectives = DEFAULT
    result: Result | None = None  # where it came from one, for its schedules

    @classmethod
    def of(cls, result: Result, source: str = "a result") -> "ReferenceFront":
        """Those of a constrained result, or of one with kept operations, hold only for that."""
        front = non_dominated(result.front.objectives)
        is_exact = result.complete or (result.stopped == "infeasible" and not len(front))
        least = -math.inf
        if result.objectives.second == "energy":
            least = Scales.of(result.shop, result.rules).floor
        bound = front if is_exact else non_dominated(result.bound or [(0, least)])
        return cls(result.shop, result.rules, front, bound, is_exact, source, result.objectives, result)

    @cached_property
    def scales(self) -> Scales:
        return Scales.of(self.shop, self.rules, self.objectives)
