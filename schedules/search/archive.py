"""The best front so far and the best bound so far, shared by every method and thread of a run."""

import threading
from typing import Generic, Protocol

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypeVar

from remanopt.instances.grid import Ints
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import OWNER
from remanopt.schedules.search.plan import Plan

P = TypeVar("P", default=Plan)
P_co = TypeVar("P_co", default=Plan, covariant=True)


class Source(Protocol[P_co]):
    """A family of schedules: a single `Plan`, or the `Timing` of an order."""

    @property
    def curve(self) -> Curve: ...

    @property
    def order(self) -> Ints | None:
        """The order that every machine follows, if there is one."""

    def plan_at(self, makespan: int) -> P_co:
        """A plan no longer than `makespan`, and no costlier than the curve there."""


class Archive(Generic[P]):
    """The lower envelope of its sources' curves, above a lower bound.

    Methods never mark points as proved. They offer sources and raise the bound, and a point is proved
    where the two meet.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._offers = 0
        self._state: tuple[Curve, dict[int, Source[P]]] = (Curve.never(), {})
        self._bound = Curve.stairs([(0, 0)])

    @property
    def curve(self) -> Curve:
        return self._state[0]

    @property
    def bound(self) -> Curve:
        """No schedule lies under it. It is never, once it is proved that there is no schedule."""
        return self._bound

    @property
    def sources(self) -> list[Source[P]]:
        """The sources that make up the envelope, fastest first."""
        return list(self._state[1].values())

    def source_at(self, makespan: int) -> Source[P]:
        """The thriftiest source at `makespan`, which must not be less than `curve.first`."""
        curve, sources = self._state
        return sources[curve.owner(makespan)]

    def offer(self, source: Source[P]) -> bool:
        """Keep `source` if it lowers the envelope anywhere."""
        with self._lock:
            curve, sources = self._state
            if source.curve.under(curve) is None:
                return False
            self._offers += 1
            curve = curve.lower(source.curve.owned_by(self._offers))
            known = {**sources, self._offers: source}
            self._state = curve, {owner: known[owner] for owner in curve.rows[:-1, OWNER].tolist() if owner}
            return True

    def raise_bound(self, bound: Curve) -> None:
        """Record a proof that no schedule lies below `bound`."""
        with self._lock:
            self._bound = self.bound.upper(bound.owned_by(0))

    def copy(self) -> "Archive[P]":
        """A snapshot that later offers leave alone."""
        twin = Archive[P]()
        with self._lock:
            twin._offers, twin._state, twin._bound = self._offers, self._state, self.bound
        return twin

    def proved(self, makespans: Ints, energies: Ints) -> NDArray[np.bool_]:
        """Which pairs no schedule dominates: none is cheaper in that time, or as cheap and faster."""
        return (self.bound.values(makespans) >= energies) & (self.bound.values(makespans - 1) > energies)

    def is_settled(self, points: int | None) -> bool:
        """Whether the `points` kept points are proved, and no point is missing beyond or between them.

        Between kept points, that matters only if there is room to keep more.
        """
        curve, bound = self.curve, self.bound
        if bound.under(curve) is None:
            return True
        if curve.is_never or points is None or curve.point_count < points:
            return False
        if bound.first < curve.first or bound.least < curve.least:
            return False
        kept = curve.points(points)
        return bool(self.proved(kept, curve.values(kept)).all())
