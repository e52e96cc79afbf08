"""Weaker claims for a front that cannot be proved, taken where the certified hypervolume rises most.

A *ladder* raises one part of the bound in *rungs*. Each rung is a proof of its own, and is sized to cost a
few times the last. The next turn goes to the ladder whose rung promises the most area for its work.
"""

import math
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
from remanopt.schedules.search.proofs import Climb, OpenProof, Proofs

# The edges of the bands, as shares of the makespans from the bound's first point to the front's last.
_BANDS = (0, 0.07, 0.16, 0.27, 0.4, 0.56, 0.75, 1)
_STAIRS_PER_BAND = 16
_SAMPLES = 256
_FIRST_RISE = 0.05
_GROWTH = 3  # of the cost, from one rung to the next
_PATIENCE = 4  # a rung that overruns its cost by this factor is given up for a lower one
_CHEAP = 0.2  # of a turn: rungs under this say nothing of how fast the cost grows
_THRIFTY_WEIGHT = 0.1  # the last point's makespan holds no area, but is a figure that users read


class Rung(NamedTuple):
    claim: ProofGoal
    worth: float


class Ladder:
    """`rung_at(rise)` is the claim that closes that share of the ladder's gap, or None if there is none."""

    def __init__(self, forest: Forest, name: str, rung_at: Callable[[float], Rung | None]) -> None:
        self._forest, self._name, self._rung_at = forest, name, rung_at
        self._proofs = forest.search.proofs or Proofs()
        self._rise, self._last_work, work = self._proofs.climbs.get(name, Climb(_FIRST_RISE, 0, 0))
        self._begin(self._proofs.open.get(name) if work else None)
        self._work = work

    @property
    def promise(self) -> float:
        """The worth of this rung for the work that it may still take. It is 0 if there is no rung."""
        work = max(_GROWTH * self._last_cost - self._work, self._work / 2)
        return self._rung.worth / work if self._rung else 0

    def climb(self) -> bool:
        """Take a turn. Returns whether that finished a rung."""
        before, is_open = self._forest.work, next(self._proof, False)
        self._work += self._forest.work - before
        if not is_open:
            growth = max(1.01, self._work / self._last_cost)
            self._rise = min(1, self._rise * min(1.3, max(0.5, math.log(_GROWTH) / math.log(growth))))
            self._last_work = max(self._work, self._last_work // 2)
            self._begin()
        elif self._work > _PATIENCE * _GROWTH * self._last_cost:
            lower = self._rung_at(self._rise / 3)
            if lower and self._rung and lower.worth < self._rung.worth / 1.5:
                self._rise, self._last_work = self._rise / 3, self._work // _PATIENCE
                self._begin()
        self._proofs.climbs[self._name] = Climb(self._rise, self._last_work, self._work)
        return not is_open

    def refresh(self) -> None:
        """Fit a rung that is not yet begun to the bound and the front as they are now."""
        if not self._work:
            self._begin()

    @property
    def _last_cost(self) -> float:
        return max(self._last_work, _CHEAP * self._forest.steps)

    def _begin(self, kept: OpenProof | None = None) -> None:
        """Take the next rung, or no more of it than an earlier run had begun."""
        self._rung, self._work = self._rung_at(self._rise), 0
        if self._rung and kept:
            self._rung = self._rung._replace(claim=self._rung.claim.within(kept.low, kept.high, kept.cleared))
        self._proof = prove(self._forest, self._name, self._rung.claim) if self._rung else iter(())


def climb(forest: Forest) -> Iterator[bool]:
    """One turn for each item, which says whether there was a rung to work on."""
    archive = forest.search.archive
    rungs = {"fast": partial(_end_rung, archive, False), "thrifty": partial(_end_rung, archive, True)}
    rungs |= {f"from {band[0]}": partial(_band_rung, archive, *band) for band in pairwise(_BANDS)}
    ladders = [Ladder(forest, f"ladder {name}", rung_at) for name, rung_at in rungs.items()]
    while True:
        best = max(ladders, key=lambda ladder: ladder.promise)
        has_rung = best.promise > 0
        if not has_rung or best.climb():
            for ladder in ladders:
                ladder.refresh()
        yield has_rung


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
    weight = _THRIFTY_WEIGHT if is_thrifty else 1
    return Rung(ProofGoal.corner(proved[0] + steps - 1, energy), weight * steps / width)


def _band_rung(archive: Archive, start: float, end: float, rise: float) -> Rung | None:
    """Raise the bound on energy in a band of makespans."""
    curve, bound = archive.curve, archive.bound
    if not curve.at(curve.first):
        return None
    low, high = (bound.first + int(share * (curve.last - bound.first)) for share in (start, end))
    edges = np.unique(np.linspace(low, high + 1, _STAIRS_PER_BAND + 1).astype(np.int64))
    ends = edges[1:] - 1
    # Aim at the front moved left to end where the bound does, or every band would have to prove that end.
    proved, lag = bound.values(ends), max(0, curve.last - bound.last)
    found = curve.values(np.maximum(ends + lag, curve.first))
    energies = proved + np.ceil(rise * np.maximum(found - proved, 0)).astype(np.int64)
    stairs = Curve.stairs(zip(edges[:-1].tolist(), energies.tolist(), strict=True)).as_bound(low, high)
    if not (window := bound.under(stairs.lower(curve), low, high)):
        return None
    worth = _area_between(archive, bound, stairs.lower(curve))
    return Rung(ProofGoal(*window, stairs.lower), worth) if worth else None
