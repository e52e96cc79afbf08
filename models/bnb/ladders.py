"""Weaker claims for a front that cannot be proved, taken where the certified hypervolume rises most.

A *ladder* raises one part of the bound in *rungs*. Each rung is a proof of its own, and is sized to cost a
few times the last. The next turn goes to the ladder whose rung promises the most area for each turn.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from remanopt.models.bnb.goal import ProofGoal
from remanopt.models.bnb.proving import prove
from remanopt.models.bnb.tree import Forest
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import NEVER

_BANDS = (
    0,
    0.07,
    0.16,
    0.27,
    0.4,
    0.56,
    0.75,
    1,
)  # their edges, as shares of the makespans from the least bound to the last point
_STAIRS_PER_BAND = 16
_SAMPLES = 256
_LEAST_TURN = 0.05
_FIRST_RISE = 0.05
_GROWTH = 3  # of the cost, from one rung to the next
_PATIENCE = 4  # a rung that overruns its cost by this factor is given up for a lower one
_THRIFTY_WEIGHT = 0.1  # the last point's makespan holds no area, but is a figure that users read


class Rung(NamedTuple):
    claim: ProofGoal
    worth: float


class Ladder:
    """`rung_at(rise)` is the claim that closes that share of the ladder's gap, or None if there is none."""

    def __init__(self, forest: Forest, name: str, rung_at: Callable[[float], Rung | None]) -> None:
        self._forest, self._name, self._rung_at = forest, name, rung_at
        self._rise, self._last_turns, self._turns = _FIRST_RISE, 0, 0
        self._begin()

    @property
    def promise(self) -> float:
        """The worth of this rung for each turn that it may take. It is 0 once the gap is closed."""
        turns = max(1, _GROWTH * self._last_turns - self._turns, self._turns / 2)
        return self._rung.worth / turns if self._rung else 0

    def climb(self) -> None:
        before, is_open = self._forest.work, next(self._proof, False)
        self._turns += max(_LEAST_TURN, (self._forest.work - before) / self._forest.steps)
        if not is_open:
            growth = self._turns / max(1, self._last_turns)
            self._rise *= float(np.clip(np.log(_GROWTH) / np.log(max(growth, 1.01)), 0.5, 1.5))
            self._last_turns = self._turns
            self._begin()
        elif self._turns > _PATIENCE * _GROWTH * max(1, self._last_turns):
            lower = self._rung_at(self._rise / 3)
            if lower and self._rung and lower.worth < 0.9 * self._rung.worth:
                self._rise, self._last_turns = self._rise / 3, self._turns / _PATIENCE
                self._begin()

    def _begin(self) -> None:
        self._rise = min(self._rise, 1)
        self._rung, self._turns = self._rung_at(self._rise), 0
        self._proof = prove(self._forest, self._name, self._rung.claim) if self._rung else iter(())


def climb(forest: Forest) -> Iterator[bool]:
    """One turn for each item, until the bound meets the front."""
    archive = forest.search.archive
    while not forest.search.is_over:
        rungs = {"fast": partial(_end_rung, archive, False), "thrifty": partial(_end_rung, archive, True)}
        rungs |= {f"from {band[0]}": partial(_band_rung, archive, *band) for band in pairwise(_BANDS)}
        ladders = [Ladder(forest, f"ladder {name}", rung_at) for name, rung_at in rungs.items()]
        if not any(ladder.promise for ladder in ladders):
            return
        while (best := max(ladders, key=lambda ladder: ladder.promise)).promise:
            best.climb()
            yield True


def open_share(archive: Archive) -> float:
    """About one less the certified hypervolume."""
    return _area_between(archive, archive.bound, archive.curve)


def _area_between(archive: Archive, lower: Curve, upper: Curve) -> float:
    """How much `upper` lies above `lower`, as a share of the bound's hypervolume."""
    curve, bound = archive.curve, archive.bound
    top = curve.at(curve.first)
    top += max(1, (top - curve.least) // 10)
    end = curve.last + max(1, (curve.last - curve.first) // 10)
    makespans = np.unique(np.linspace(bound.first, end - 1, _SAMPLES).astype(np.int64))
    least, low, high = (
        np.minimum(each.values(makespans), top).astype(float) for each in (bound, lower, upper)
    )
    return float(np.maximum(high - low, 0).sum() / (top - least).sum())


def _end_rung(archive: Archive, is_thrifty: bool, rise: float) -> Rung | None:
    """Raise the bound on the least makespan, or on the least at the front's least energy."""
    curve, bound = archive.curve, archive.bound
    energy = curve.least + 1 if is_thrifty else NEVER
    if is_thrifty and curve.first == curve.last:
        return None
    level = Curve.stairs([(0, energy)])
    proved, found = bound.under(level), curve.under(level)
    if not (proved and found and proved[0] < found[0]):
        return None
    steps = max(1, round(rise * (found[0] - proved[0])))
    width = (curve.last - bound.first) * 1.1
    return Rung(
        ProofGoal.corner(proved[0] + steps - 1, energy),
        steps / width * (_THRIFTY_WEIGHT if is_thrifty else 1),
    )


def _band_rung(archive: Archive, start: float, end: float, rise: float) -> Rung | None:
    """Raise the bound on energy in a band of makespans."""
    curve, bound = archive.curve, archive.bound
    if not curve.at(curve.first):
        return None
    low, high = (bound.first + int(share * (curve.last - bound.first)) for share in (start, end))
    edges = np.unique(np.linspace(low, high + 1, _STAIRS_PER_BAND + 1).astype(np.int64))
    ends = edges[1:] - 1
    proved, found = (
        bound.values(ends),
        curve.values(np.maximum(ends + max(0, curve.last - bound.last), curve.first)),
    )
    energies = proved + np.ceil(rise * np.maximum(found - proved, 0)).astype(np.int64)
    stairs = Curve.stairs(zip(edges[:-1].tolist(), energies.tolist(), strict=True)).as_bound(low, high)
    if not (window := bound.under(stairs.lower(curve), low, high)):
        return None
    worth = _area_between(archive, bound, stairs.lower(curve))
    return Rung(ProofGoal(*window, stairs.lower), worth) if worth else None
