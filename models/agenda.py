"""Which question the sweep asks next: the two ends, then the middle of the widest hole."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, Generic

import numpy as np

from remanopt.models.question import P, Question
from remanopt.schedules.search.archive import Archive
from remanopt.schedules.search.curve import Curve
from remanopt.schedules.search.pieces import END, ENERGY, NEVER, SLOPE, START


class Agenda(Generic[P]):
    """The open questions follow from the archive. The agenda only remembers how earlier ones went."""

    def __init__(self, points: int | None, most_first: int, joins_stairs: bool = False) -> None:
        self.points, self.most_first, self.joins_stairs = points, most_first, joins_stairs
        self.proved: list[Question[P]] = []
        self.postponed: list[Question[P]] = []
        self.given_up: set[Question[P]] = set()

    def questions(self, archive: Archive[P], running: Sequence[Question[P]]) -> list[Question[P]]:
        """What is open and not being asked, most urgent first. What ran out of time waits its turn."""
        curve: Curve = archive.curve
        bound: Curve = archive.bound
        if curve.is_never:
            any_at_all: Question[P] = Question("makespan", bound.first, self.most_first + 1)
            return [] if running or bound.is_never or any_at_all in self.given_up else [any_at_all]
        covered = [curve.last, *(q.middle for q in (*self.proved, *running) if q.goal == "energy")]

        def urgency(question: Question[Any]) -> tuple[int, bool, int]:
            attempts = sum(question.overlaps(each) for each in self.postponed)
            if question.goal == "makespan" or question.low >= curve.last:
                return attempts, False, 0
            return attempts, True, -min(abs(question.middle - place) for place in covered)

        free: Iterator[Question[Any]] = (
            question
            for question in (*self._ends(curve, bound), *self._segments(curve, bound))
            if question not in self.given_up and not any(question.overlaps(each) for each in running)
        )
        return sorted(free, key=urgency)

    def _ends(self, curve: Curve, bound: Curve) -> Iterator[Question[P]]:
        """The least makespan of all; and the least at the least energy, once that is proved."""
        if bound.first < curve.first:
            yield Question("makespan", bound.first, curve.first)
        if curve.first < curve.last and bound.least == curve.least and bound.last < curve.last:
            yield Question("makespan", bound.last, curve.last, ceiling=curve.least)

    def _segments(self, curve: Curve, bound: Curve) -> Iterator[Question[P]]:
        """The part of each straight piece of the curve that is unproved, and matters to the kept points.

        The last piece is flat and endless: under it lies whatever is thriftier than the whole curve.
        """
        needed = None
        if self.points is not None and curve.point_count > self.points:
            kept = curve.points(self.points)
            needed = np.union1d(kept, kept - 1)
            needed = needed[bound.values(needed) < curve.values(needed)]
        for row, following in pairwise(_joined(curve) if self.joins_stairs else curve.rows.tolist()):
            window = (
                bound.under(curve, row[START], following[START] - 1) if row[START] >= curve.first else None
            )
            if window and following[START] == END:
                window = row[START], max(row[START], self.most_first)
            elif window and needed is not None:
                inside = needed[(window[0] <= needed) & (needed <= window[1])].tolist()
                window = (inside[0], inside[-1]) if inside else None
            if window:
                ceiling = curve.at(window[0])
                yield Question("energy", *window, ceiling, row[SLOPE], least=bound.at(window[1]) - ceiling)


def _joined(curve: Curve) -> list[list[int]]:
    """The curve's rows, where steps one wide and equally high have become one sloping row."""
    rows: list[list[int]] = []
    for row, following in pairwise(curve.rows.tolist()):
        if rows and following[START] == row[START] + 1 and rows[-1][ENERGY] < NEVER:
            last, width = rows[-1], row[START] - rows[-1][START]
            if width == 1 or last[ENERGY] + last[SLOPE] * width == row[ENERGY]:
                last[SLOPE] = (row[ENERGY] - last[ENERGY]) // width
                continue
        rows.append(row)
    return [*rows, curve.rows[-1].tolist()]
