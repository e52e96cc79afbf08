"""The steps of a problem's two objectives, and its floor, as the checker works them out."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from remanopt.instances.general import AnyShop
from remanopt.instances.shop import Shop
from remanopt.schedules.objectives import DEFAULT, Objectives
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.claims import energy_step
from remanopt.validation.checker.facts import facts_of
from remanopt.validation.checker.general_facts import general_facts_of
from remanopt.validation.checker.general_shop import COST_DECIMAL
from remanopt.validation.checker.ticks import ENERGY_TICKS, Bools, Floats
from remanopt.validation.indicators import best_energy


@dataclass(frozen=True)
class Scales:
    """Schedules on the grid differ by multiples of `steps`. Costs have no step, but a `tolerance`.

    `cycles` is the first cycle of each machine that no schedule can do without, paid or not. `spare` is how
    much the first objective can rise, beyond rounding up, when a schedule is moved onto the grid.
    """

    steps: tuple[float, float]
    tolerance: float
    spare: float
    floor: float
    cycles: float

    @classmethod
    def of(cls, shop: AnyShop, rules: Rules, objectives: Objectives = DEFAULT) -> "Scales":
        facts = facts_of(shop) if isinstance(shop, Shop) else general_facts_of(shop)
        first, spare = facts.step, 0.0
        if objectives.first == "tardiness" and not isinstance(shop, Shop):
            general = general_facts_of(shop)
            first, spare = general.tardiness_step, general.step * int(general.weight.sum()) / 1000
        is_cost = objectives.second == "cost"
        return cls(
            steps=(first, 0 if is_cost else energy_step(facts.energy_step, facts.step, rules)),
            tolerance=COST_DECIMAL * is_cost,
            spare=spare,
            floor=(facts.least_work + facts.needed_cycles * rules.first_cycle) / ENERGY_TICKS,
            cycles=facts.needed_cycles / ENERGY_TICKS,
        )

    def without_noise(self, points: ArrayLike) -> Floats:
        """Points with each value that is within float noise of the grid moved onto it."""
        pairs, steps = np.asarray(points, dtype=float).reshape(-1, 2), np.array(self.steps)
        parts = np.rint(1 / np.where(steps > 0, steps, 1))
        on_grid = np.rint(pairs * parts) / parts
        noise = np.minimum(1e-9 * np.maximum(np.abs(pairs), steps), steps / 4)
        with np.errstate(invalid="ignore"):  # a bound on the cost may be infinite
            return np.where(np.abs(pairs - on_grid) <= noise, on_grid, pairs)

    def least_second(self, bound: Floats, firsts: Floats) -> Floats:
        """What the bound allows at each value of the first objective, once that is on the grid."""
        parts = round(1 / self.steps[0])
        firsts = np.where(np.rint(firsts * parts) / parts == firsts, firsts, firsts + self.spare)
        nearest = np.rint(firsts * parts)
        return best_energy(bound, (nearest + (nearest / parts < firsts)) / parts)

    def beat(self, bound: Floats, points: ArrayLike) -> Bools:
        """Which of the points no schedule can have."""
        firsts, seconds = self.without_noise(points).T
        margin = self.tolerance * (1 + 1e-6 * np.abs(seconds))
        beats: Bools = seconds + margin < self.least_second(bound, firsts)
        return beats
