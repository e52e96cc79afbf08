"""Quality indicators of a front. Points are (makespan, energy) pairs in any order; none is changed.

Duplicates and dominated points count for nothing. `step` is the grid's step: an objective's *range*
is the reference's, or one step of time or one unit of energy if that is more.
"""

import moocore
import numpy as np
from numpy.typing import ArrayLike

from remanopt.validation.checker.ticks import Floats


def non_dominated(points: ArrayLike) -> Floats:
    """The distinct non-dominated points by rising makespan, as an (n, 2) array."""
    pairs = np.asarray(points, dtype=float).reshape(-1, 2)
    pairs = pairs[np.lexsort((pairs[:, 1], pairs[:, 0]))]
    best_before = np.minimum.accumulate(np.append(np.inf, pairs[:, 1]))[:-1]
    front: Floats = pairs[pairs[:, 1] < best_before]
    return front


def best_energy(front: Floats, makespans: Floats) -> Floats:
    """The least energy of a non-dominated front at each makespan or less; infinite before its first."""
    return np.append(np.inf, front[:, 1])[np.searchsorted(front[:, 0], makespans, side="right")]


def hypervolume_ratio(points: ArrayLike, reference: ArrayLike, step: float = 1) -> float:
    """Hypervolume over the reference's, from its worst corner pushed out by a tenth of each range."""
    front, best = non_dominated(points), non_dominated(reference)
    worst, margin = best.max(axis=0), np.maximum(np.ptp(best, axis=0) / 10, (step, 1))
    volumes = [moocore.hypervolume(pairs - worst, ref=margin) if len(pairs) else 0 for pairs in (front, best)]
    return float(volumes[0] / volumes[1])


def igd_plus(points: ArrayLike, reference: ArrayLike, step: float = 1) -> float:
    """The mean distance, in ranges, by which the nearest point falls short of a reference point."""
    front, best = _in_ranges(points, reference, step)
    return float(moocore.igd_plus(front, ref=best)) if len(front) else np.inf


def additive_epsilon(points: ArrayLike, reference: ArrayLike, step: float = 1) -> float:
    """The least shift of both objectives, in ranges, after which the points cover the reference."""
    front, best = _in_ranges(points, reference, step)
    return float(moocore.epsilon_additive(front, ref=best)) if len(front) else np.inf


def coverage(points: ArrayLike, reference: ArrayLike) -> float:
    """The share of the reference's points that one of `points` equals or dominates."""
    best = non_dominated(reference)
    return float(np.mean(best_energy(non_dominated(points), best[:, 0]) <= best[:, 1]))


def solution_count(points: ArrayLike) -> int:
    """The paper's NS: the number of distinct non-dominated points."""
    return len(non_dominated(points))


def spacing(points: ArrayLike) -> float:
    """The paper's SP: the sum of crowding over the non-dominated points, without the two ends."""
    front = non_dominated(points)
    return float((np.abs(front[2:] - front[:-2]) / np.ptp(front, axis=0)).sum()) if len(front) > 2 else 0.0


def energy_excess(points: ArrayLike, reference: ArrayLike) -> float | None:
    """The mean energy above the reference's best at the same makespan or less.

    Points faster than the whole reference are left out. It is None if that leaves none.
    """
    front = non_dominated(points)
    excess = front[:, 1] - best_energy(non_dominated(reference), front[:, 0])
    return float(excess[np.isfinite(excess)].mean()) if np.isfinite(excess).any() else None


def _in_ranges(points: ArrayLike, reference: ArrayLike, step: float) -> tuple[Floats, Floats]:
    front, best = non_dominated(points), non_dominated(reference)
    least, ranges = best.min(axis=0), np.maximum(np.ptp(best, axis=0), (step, 1))
    return (front - least) / ranges, (best - least) / ranges
