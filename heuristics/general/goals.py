"""Where on the front a bee works, and what its finds add to it."""

import numpy as np

from remanopt.heuristics.general.finds import Finds
from remanopt.heuristics.general.hive import Elite, Hive
from remanopt.heuristics.general.pricing import Goal
from remanopt.heuristics.imoabc.hive import Rng, log_uniform
from remanopt.schedules.search.curve import Curve

_FAST_SHARE, _FIRST_POINT_SHARE, _THRIFTY_SHARE = 0.12, 0.08, 0.1
_HOLDING = 4  # times as steep a goal keeps a bee at the first point
_MARGIN = 0.1  # of each range, by which the hypervolume's corner lies beyond the front


def spans(hive: Hive, curve: Curve) -> tuple[float, float]:
    """The front's extent in each objective, or what one operation is worth if that is more."""
    first = max(curve.last - curve.first, hive.mean_time * hive.first_unit)
    return first, max(curve.at(curve.first) - curve.least, hive.mean_time * hive.rate)


def _fastest_goal(hive: Hive, elite: Elite, rng: Rng) -> Goal:
    """The first objective, with the second to break ties."""
    curve = elite.curve
    if curve.is_never:
        return Goal(0, 30 * hive.rate, 30 * hive.rate, 9 * hive.rate)
    width, height = spans(hive, curve)
    steep = max(height / width, hive.rate / hive.first_unit) * log_uniform(rng, 3, 50)
    return Goal(curve.first, steep, steep, 0.3 * steep)


def any_goal(hive: Hive, elite: Elite, rng: Rng) -> Goal:
    """An end of the front, unless it is proved, or a place between them, more often near the first."""
    curve, draw = elite.curve, rng.random()
    if curve.is_never or not hive.has_trade_off:
        return _fastest_goal(hive, elite, rng)
    if draw < _FAST_SHARE and curve.first > elite.shared.bound.first:
        return _fastest_goal(hive, elite, rng)
    width, height = spans(hive, curve)
    if draw > 1 - _THRIFTY_SHARE and curve.least > elite.shared.bound.least:
        slope = height / width * log_uniform(rng, 0.01, 0.3)
        return Goal(curve.last + int(width * log_uniform(rng, 0.02, 2)), slope, slope / 10, slope / 3)
    if draw < _FAST_SHARE + _FIRST_POINT_SHARE:
        target = curve.first
    elif rng.random() < 0.5:
        target = curve.first + int((curve.last - curve.first + 1) * rng.random() ** 2)
    else:
        target = max(curve.first, int(rng.choice(curve.points(64))) - int(rng.integers(2)))
    low, high = max(curve.first, target - int(width / 8) - 1), target + int(width / 8) + 1
    slope = max((curve.at(low) - curve.at(high)) / (high - low), height / width / 8)
    steep = slope * log_uniform(rng, 1.2, 8) * (_HOLDING if target == curve.first else 1)
    return Goal(target, steep, slope * rng.uniform(0, 0.9), slope)


def gain(hive: Hive, curve: Curve, finds: Finds) -> float:
    """About the share of hypervolume that the finds add to the curve."""
    if curve.is_never:
        return 0.0
    (width, height), (first, second) = spans(hive, curve), finds.points.T
    right = max(curve.last, int(first[-1])) + _MARGIN * width
    edges = np.union1d(curve.rows[:-1, 0], first)
    edges = edges[edges >= first[0]]
    ceiling = max(curve.at(curve.first), int(second[0])) + _MARGIN * height
    drop = np.minimum(curve.values(edges), ceiling) - second[np.searchsorted(first, edges, side="right") - 1]
    return float(np.maximum(drop, 0) @ np.maximum(np.diff(edges, append=right), 0)) / (width * height)
