"""The second objective as a function of the first, on the grid."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from remanopt.common.compiled import kernel
from remanopt.instances.grid import Ints
from remanopt.schedules.search import pieces
from remanopt.schedules.search.pieces import END, ENERGY, NEVER, OWNER, SLOPE, START

_MOST_EXPANDED = 200_000
_add = kernel(pieces.add)
_envelope = kernel(pieces.envelope)
_undercut = kernel(pieces.undercut)
_value = kernel(pieces.value)


@dataclass(frozen=True, eq=False)
class Curve:
    """The least energy above the floor at each makespan or less. It never rises, and is NEVER before `first`.

    Under other objectives, tardiness stands in for the makespan and cost for the energy: see `Axes`.

    `rows` starts at makespan 0 and ends flat, in the layout of `pieces`. The *points* of a curve are
    the makespans at which it falls: its non-dominated pairs.
    """

    rows: Ints

    @classmethod
    def of(cls, rows: Ints) -> Curve:
        """A copy of the rows that a kernel left in a buffer."""
        return cls(rows[: int(np.argmax(rows[:, START] == END)) + 1].copy())

    @classmethod
    def never(cls) -> Curve:
        return cls._from_rows([])

    @classmethod
    def stairs(cls, pairs: Iterable[tuple[int, int]]) -> Curve:
        """The staircase of (makespan, avoidable energy) pairs, in any order, dominated ones included."""
        return cls._from_rows([(*pair, 0) for pair in corners_of(pairs)])

    @classmethod
    def through(cls, breakpoints: Iterable[tuple[int, int]]) -> Curve:
        """Straight lines of whole slope between pairs of rising makespan, and flat after the last."""
        pairs = list(breakpoints)
        rows = [(t, e, (next_e - e) // (next_t - t)) for (t, e), (next_t, next_e) in pairwise(pairs)]
        return cls._from_rows([*rows, (*pairs[-1], 0)])

    @classmethod
    def _from_rows(cls, rows: list[tuple[int, int, int]]) -> Curve:
        if not rows or rows[0][START] > 0:
            rows = [(0, NEVER, 0), *rows]
        return cls(np.array([(*row, 0) for row in [*rows, (END, 0, 0)]], dtype=np.int64))

    def at(self, makespan: int) -> int:
        return int(_value(self.rows, makespan)) if makespan >= 0 else NEVER

    def values(self, makespans: ArrayLike) -> Ints:
        makespans = np.asarray(makespans, dtype=np.int64)
        rows = self._rows_at(makespans)
        energies = rows[..., ENERGY] + rows[..., SLOPE] * (makespans - rows[..., START])
        return np.where(makespans < 0, NEVER, energies)

    def owner(self, makespan: int) -> int:
        return int(self._rows_at(makespan)[OWNER])

    def owned_by(self, owner: int) -> Curve:
        rows = self.rows.copy()
        rows[:, OWNER] = np.where(rows[:, ENERGY] < NEVER, owner, 0)
        return Curve(rows)

    @property
    def is_never(self) -> bool:
        return bool(self.rows[-2, ENERGY] >= NEVER)

    @property
    def first(self) -> int:
        """The makespan of the first point."""
        return int(self.rows[np.argmax(self.rows[:, ENERGY] < NEVER), START])

    @property
    def last(self) -> int:
        """The makespan of the last point."""
        return int(self._runs()[1][-1])

    @property
    def least(self) -> int:
        """The energy of the last point."""
        return int(self.rows[-2, ENERGY])

    @property
    def point_count(self) -> int:
        firsts, lasts = self._runs()
        return int((lasts - firsts + 1).sum())

    def lower(self, other: Curve) -> Curve:
        """The lower envelope. Ties keep this curve's owner."""
        out = self._buffer(other)
        _envelope(self.rows, other.rows, 1, 0, END - 1, out)
        return Curve.of(out)

    def upper(self, other: Curve) -> Curve:
        out = self._buffer(other)
        _envelope(self.rows, other.rows, -1, 0, END - 1, out)
        return Curve.of(out)

    def plus(self, other: Curve) -> Curve:
        out = self._buffer(other)
        _add(self.rows, other.rows, 1, 0, END - 1, out)
        return Curve.of(out)

    def under(self, other: Curve, low: int = 0, high: int = END - 1) -> tuple[int, int] | None:
        """The first and last makespan in [low, high] at which this curve is below `other`, if any."""
        first, last, margin = _undercut(self.rows, other.rows, low, high)
        return (first, last) if margin else None

    def as_bound(self, low: int, high: int) -> Curve:
        """What follows for all makespans from this curve being a lower bound on [low, high].

        A shorter schedule costs at least the value at `low`; of a longer one nothing is known.
        """
        inside = [row[:OWNER] for row in self.rows.tolist() if low < row[START] <= high]
        before = [(0, self.at(low), 0)] if low > 0 else []
        at_low = (low, self.at(low), int(self._rows_at(low)[SLOPE]))
        return Curve._from_rows([*before, at_low, *inside, (high + 1, 0, 0)])

    def points(self, most: int | None = None) -> Ints:
        """The makespans of all points, or of `most` that are evenly spread, both ends among them."""
        stride = 1 if most is None else 1 + self.point_count // max(_MOST_EXPANDED, 4 * most)
        runs = [
            np.append(np.arange(first, last, stride), last) for first, last in zip(*self._runs(), strict=True)
        ]
        makespans = np.concatenate([np.empty(0, np.int64), *runs])
        if most is None or len(makespans) <= most:
            return makespans
        energies = self.values(makespans)
        along = (makespans - makespans[0]) / np.ptp(makespans) + (energies[0] - energies) / np.ptp(energies)
        ranks = np.arange(most)
        nearest = np.rint(np.interp(np.linspace(0, 2, most), along, np.arange(len(along)))).astype(np.int64)
        distinct = np.minimum(np.maximum.accumulate(nearest - ranks), len(along) - most) + ranks
        kept: Ints = makespans[distinct]
        return kept

    def corners(self, most: int, tight_at: ArrayLike = ()) -> tuple[Ints, Ints]:
        """The makespans and energies of this bound's points, or of about `most` corners under them.

        Corners meet the bound at the makespans `tight_at`.
        """
        bound = self
        if self.point_count > most:
            cuts = np.union1d(self.points(most), np.asarray(tight_at, dtype=np.int64))
            firsts = np.append(cuts[0], cuts[:-1] + 1)
            bound = Curve.stairs(zip(firsts.tolist(), self.values(cuts).tolist(), strict=True))
        makespans = bound.points()
        return makespans, bound.values(makespans)

    def _rows_at(self, makespans: Ints | int) -> Ints:
        return self.rows[np.maximum(np.searchsorted(self.rows[:, START], makespans, side="right") - 1, 0)]

    def _runs(self) -> tuple[Ints, Ints]:
        """The first and last makespan of each run of consecutive points."""
        starts = self.rows[:-1, START]
        firsts = starts + (self.rows[:-1, ENERGY] >= self.values(starts - 1))
        lasts = np.where(self.rows[:-1, SLOPE] < 0, self.rows[1:, START] - 1, starts)
        return firsts[firsts <= lasts], lasts[firsts <= lasts]

    def _buffer(self, other: Curve) -> Ints:
        return pieces.buffer(2 * (len(self.rows) + len(other.rows)))


def corners_of(pairs: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """The non-dominated pairs, each once, by rising makespan."""
    corners: list[tuple[int, int]] = []
    for pair in sorted(pairs):
        if not corners or pair[1] < corners[-1][1]:
            corners.append(pair)
    return corners
