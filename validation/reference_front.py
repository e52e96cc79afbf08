"""What fronts are measured against: a reference front and a lower bound."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from remanopt.instances.shop import Shop
from remanopt.schedules.result import Result
from remanopt.schedules.rules import Rules
from remanopt.validation.checker.facts import Bools, Floats, facts_of
from remanopt.validation.indicators import best_energy, non_dominated


@dataclass(frozen=True, eq=False)
class ReferenceFront:
    """Both arrays are non-dominated, by rising makespan. `source` says where the front came from."""

    shop: Shop
    rules: Rules
    front: Floats
    bound: Floats
    is_exact: bool
    source: str

    @classmethod
    def of(cls, result: Result, source: str = "a result") -> "ReferenceFront":
        front = non_dominated(result.front.objectives)
        bound = front if result.complete else non_dominated(result.bound or [(0, result.energy_floor)])
        return cls(result.shop, result.rules, front, bound, result.complete, source)


def without_noise(shop: Shop, points: ArrayLike) -> Floats:
    """Points with each value that is within float noise of the grid moved onto it."""
    facts, pairs = facts_of(shop), np.asarray(points, dtype=float).reshape(-1, 2)
    steps = np.array([facts.step, facts.energy_step])
    scales = np.rint(1 / steps)
    on_grid = np.rint(pairs * scales) / scales
    noise = np.minimum(1e-9 * np.maximum(np.abs(pairs), steps), steps / 4)
    return np.where(np.abs(pairs - on_grid) <= noise, on_grid, pairs)


def least_energy(shop: Shop, bound: Floats, makespans: Floats) -> Floats:
    """What the bound allows at each makespan, once that is rounded up to the grid."""
    scale = round(1 / facts_of(shop).step)
    nearest = np.rint(makespans * scale)
    return best_energy(bound, (nearest + (nearest / scale < makespans)) / scale)


def beat_bound(shop: Shop, bound: Floats, points: ArrayLike) -> Bools:
    """Which of the points no schedule can have."""
    makespans, energies = without_noise(shop, points).T
    beats: Bools = energies < least_energy(shop, bound, makespans)
    return beats
